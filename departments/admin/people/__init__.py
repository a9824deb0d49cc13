"""Accounts, the roles that they hold, and the stations that officers answer for."""

from departments.admin.people import accounts, confirming, roles

__all__ = ["accounts", "confirming", "roles"]
