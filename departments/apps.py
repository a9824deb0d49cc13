from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from departments import triggers


class DepartmentsConfig(AppConfig):
    name = "departments"

    def ready(self) -> None:
        pre_migrate.connect(triggers.before_migrations, sender=self)
        post_migrate.connect(triggers.after_migrations, sender=self)
