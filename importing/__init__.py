"""What every import shares: a preview by row, questions, kept mappings, and saving all of it or none."""
