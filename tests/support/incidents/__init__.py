"""Helpers for driving incidents as a CAD does."""
