"""Where a Celery worker finds the task that beat schedules."""

from celery import shared_task
from django.utils import timezone

from operations.sweep import sweep


# Queues hold tasks by name, so each task keeps the one that it was released with, wherever it moves.
@shared_task(name="config.tasks.run_sweep")
def run_sweep() -> None:
    sweep(timezone.now())
