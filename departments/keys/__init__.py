"""API keys: issuing them, and checking the one on a request."""
