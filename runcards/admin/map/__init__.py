"""The map that pages share, and editing a draft on it."""
