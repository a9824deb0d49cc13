"""Putting a draft's rows back as they were before a save, from their history."""

from functools import partial
from itertools import groupby
from typing import Any

from django.db import connection
from django.db.models import Subquery

from common.database.turns import in_turns, one_turn, small_batches
from runcards.models import Revision, UnfinishedSave
from runcards.rows.sections import SECTIONS

MODELS = [section.model for top in SECTIONS.values() for section in (top, *top.children)]


def begin_save(draft: Revision, *, is_new: bool) -> UnfinishedSave:
    """Record how far each history has come, so that whatever follows can be undone."""
    newest = {
        model._meta.model_name: Subquery(model.history.order_by("-history_id").values("history_id")[:1])
        for model in MODELS
    }
    marks = Revision.objects.filter(pk=draft.pk).values_list(*newest.values()).get()
    return UnfinishedSave.objects.create(revision=draft, is_new=is_new, marks=dict(zip(newest, marks, strict=True)))


def undo(save: UnfinishedSave) -> None:
    """Remove every trace of the save from the rows and their history. If this is cut short too, it can be run again."""
    # Between two turns an alarm may be back before its call type is.
    with connection.constraint_checks_disabled():
        for model in MODELS:
            if model._meta.model_name in save.marks:
                mark = save.marks[model._meta.model_name] or 0
                since = model.history.filter(revision_id=save.revision_id, history_id__gt=mark).order_by("-history_id")
                in_turns(partial(_undo_changes, model), small_batches(list(since.values_list("history_id", flat=True))))
    with one_turn():
        revision_id = save.revision_id
        save.delete()
        if save.is_new:
            Revision.objects.filter(pk=revision_id).delete()
            Revision.history.filter(id=revision_id).delete()


def _undo_changes(model: Any, history_ids: list[int]) -> None:
    """Reverse these history records, newest first, and then delete them."""
    records = model.history.filter(history_id__in=history_ids).order_by("-history_id")
    for kind, same_kind in groupby(list(records), key=lambda record: record.history_type):
        if kind == "+":
            # `delete()` would write more history.
            model.objects.filter(pk__in=[record.id for record in same_kind])._raw_delete(connection.alias)
        elif kind == "-":
            model.objects.bulk_create(model(**_values(model, record)) for record in same_kind)
        else:
            for record in same_kind:
                earlier = model.history.filter(id=record.id, history_id__lt=record.history_id)
                # Every row has a record of its creation, unless it was written behind Runcards' back.
                if before := earlier.order_by("history_id").last():
                    model.objects.filter(pk=record.id).update(**_values(model, before))
    records.delete()


def _values(model: Any, record: Any) -> dict[str, Any]:
    return {field.attname: getattr(record, field.attname) for field in model._meta.concrete_fields}
