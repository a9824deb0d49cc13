"""Accounts: their roles, passwords and password links, who else could get into them, and telling their owners."""
