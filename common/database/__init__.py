"""The two database backends, with limits on their waits, and ways to write without holding dispatch up."""
