"""The map page: its live layers, closures, and trying a call."""

# Each module registers its pages as it is imported.
# ruff: noqa: F401

from incidents.admin.map import calls, closures, live, page
