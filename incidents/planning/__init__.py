"""Coverage and station planning, as jobs."""
