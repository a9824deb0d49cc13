"""Named members: their shifts, riding assignments, leave and details."""
