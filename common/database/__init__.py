"""The two database backends, with limits on their waits, and the ways to write without holding dispatch up."""
