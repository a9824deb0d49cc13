"""The map page: its live layers, closures, and trying a call."""
