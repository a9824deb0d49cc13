"""The bases that scope and audit every admin page, and the pages for departments, stations, people and keys."""

from departments.admin import authenticator, departments, keys, mail, people, sending, stations, sweep, trail

__all__ = ["authenticator", "departments", "keys", "mail", "people", "sending", "stations", "sweep", "trail"]
