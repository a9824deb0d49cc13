"""Where a Celery worker looks for this app's tasks."""

from importing.uploads import work_on_upload

__all__ = ["work_on_upload"]
