"""The staffing routes."""
