"""Street centerlines and address points. Only `importers` uses the database, so a folder can be read without one."""
