"""Where a Celery worker looks for this app's tasks."""

from departments.importing.uploads import work_on_upload
from departments.mail import deliver_mail

__all__ = ["deliver_mail", "work_on_upload"]
