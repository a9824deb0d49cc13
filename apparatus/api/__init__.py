"""The fleet, as the API lists it."""
