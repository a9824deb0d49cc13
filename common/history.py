"""Row history through django-simple-history, with the actor and reason set by `actors.acting`."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.db import models
from simple_history.models import HistoricalRecords
from simple_history.utils import bulk_create_with_history

from common.actors import current_actor_name, current_reason, current_user

Row = TypeVar("Row", bound=models.Model)


class ActorField(models.Model):
    """The base of every history model. It stores the actor's name, since API keys and commands have no user."""

    history_actor = models.CharField("by", max_length=200, default=current_actor_name)

    class Meta:
        abstract = True


class History(HistoricalRecords):
    """The `history` attribute of an audited model."""

    def __init__(self, **options: Any) -> None:
        super().__init__(bases=[ActorField], get_user=current_user, **options)

    def get_change_reason_for_object(self, instance: models.Model, history_type: str, using: str) -> str:
        return current_reason()


def create_with_history(rows: Sequence[Row]) -> list[Row]:
    """Insert rows of one model in bulk, each with a history record. `bulk_create` alone would leave none."""
    if not rows:
        return []
    return bulk_create_with_history(rows, type(rows[0]), batch_size=500, default_change_reason=current_reason())
