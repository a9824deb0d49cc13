"""Where a Celery worker looks for this app's tasks."""

from departments.accounts.notices import deliver_private_mail
from departments.accounts.password_links import mail_requested_link
from departments.mail.messages import deliver_mail

__all__ = ["deliver_mail", "deliver_private_mail", "mail_requested_link"]
