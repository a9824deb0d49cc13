"""Speed targets, each a ratio of two measurements. Every module here with a `run` function is a benchmark."""
