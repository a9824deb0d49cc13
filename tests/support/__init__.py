"""Helpers that tests share, by subject. Shared fixtures are in tests/conftest.py."""
