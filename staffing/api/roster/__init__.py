"""The routes of the named roster."""
