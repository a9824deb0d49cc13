"""What every import shares: a preview by row, questions, saved column mappings, and saving all rows or none."""
