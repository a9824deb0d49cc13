"""Helpers for the staffing tests."""
