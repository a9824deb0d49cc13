"""A whole database in one file that either kind of database, and any later release, can restore."""
