"""Telling CAD that something has taken effect, in the Standard Webhooks format."""
