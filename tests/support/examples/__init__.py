"""Helpers and tables for checking each example against its department's policy."""
