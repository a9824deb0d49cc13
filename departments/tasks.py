"""Where a Celery worker looks for this app's tasks."""

from departments.mail import deliver_mail

__all__ = ["deliver_mail"]
