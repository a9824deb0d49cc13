"""Helpers for the engine's tests, which need no database."""
