"""Start-up: sets Celery's default app, and has migrations lift and reinstall the triggers."""

from celery import current_app
from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from common.database import triggers


class DepartmentsConfig(AppConfig):
    name = "departments"

    def ready(self) -> None:
        # Celery's current app is per thread. Any other thread would make a blank one, with no broker of ours.
        current_app.set_default()
        pre_migrate.connect(triggers.before_migrations, sender=self)
        post_migrate.connect(triggers.after_migrations, sender=self)
