"""The readers of each format, and what they share."""
