"""The decision record."""
