"""Where a Celery worker looks for this app's tasks."""

from incidents.history.studies import run_study
from incidents.webhooks.sending import deliver_webhook

__all__ = ["deliver_webhook", "run_study"]
