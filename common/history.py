"""django-simple-history, recording the actor and reason of `actors.acting`."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.db import models
from simple_history.models import HistoricalRecords
from simple_history.utils import bulk_create_with_history

from common.actors import current_actor_name, current_reason, current_user

Row = TypeVar("Row", bound=models.Model)


class ActorField(models.Model):
    history_actor = models.CharField("by", max_length=200, default=current_actor_name)

    class Meta:
        abstract = True


class History(HistoricalRecords):
    def __init__(self, **options: Any) -> None:
        super().__init__(bases=[ActorField], get_user=current_user, **options)

    def get_change_reason_for_object(self, instance: models.Model, history_type: str, using: str) -> str:
        return current_reason()


def create_with_history(rows: Sequence[Row]) -> list[Row]:
    """`bulk_create`, which by itself would leave no history."""
    if not rows:
        return []
    return bulk_create_with_history(rows, type(rows[0]), batch_size=500, default_change_reason=current_reason())
