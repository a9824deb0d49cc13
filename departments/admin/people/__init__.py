"""Accounts, the roles that they hold, and the stations that officers answer for."""

from departments.admin.people import accounts, roles

__all__ = ["accounts", "roles"]
