"""What every app may use, and what knows nothing of fire departments."""
