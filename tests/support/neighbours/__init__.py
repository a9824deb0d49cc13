"""Departments that lend each other units."""
