"""The signed policy, as the API lists it."""
