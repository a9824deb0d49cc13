"""The Planning pages: coverage, and what if the stations changed."""

from incidents.admin.planning import pages

__all__ = ["pages"]
