from django.apps import AppConfig
from django.db.models.signals import post_save


class IncidentsConfig(AppConfig):
    name = "incidents"

    def ready(self) -> None:
        from incidents.mode_groups import after_revision_event

        # A signal, because the revisions' app cannot import this one.
        post_save.connect(after_revision_event, sender="runcards.RevisionEvent")
