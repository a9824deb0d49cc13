"""Where a Celery worker looks for this app's tasks."""

from incidents.webhooks.sending import deliver_webhook

__all__ = ["deliver_webhook"]
