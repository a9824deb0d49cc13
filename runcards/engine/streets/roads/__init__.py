"""The streets as a network that can be driven."""
