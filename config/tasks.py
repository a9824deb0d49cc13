"""Where a Celery worker finds the task that beat schedules."""

from celery import shared_task
from django.utils import timezone

from config.sweep import sweep


@shared_task
def run_sweep() -> None:
    sweep(timezone.now())
