"""Reading what one cell holds: a position, a time, a count or a list."""
