"""Outgoing mail, and the outbox that mail and webhooks share."""
