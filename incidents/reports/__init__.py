"""Taking units' statuses and positions from CAD."""
