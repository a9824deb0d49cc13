"""Commands for accounts and API keys, and what other apps' commands share."""
