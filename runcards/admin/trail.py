"""What revisions add to the audit trail."""

from typing import Any

from django.db.models import QuerySet

from departments.models import Department
from departments.trail import Entry, Log, fold_additions, register_log
from departments.trail.related import RelatedRows
from runcards.admin.revision.links import revision_url
from runcards.models import Revision, RevisionEvent


class StepLog(Log):
    kind, name, about = "runcards.revisionevent", "review step", Revision
    at_field, actor_field = "at", "actor"

    def rows(self, department: Department) -> QuerySet[Any]:
        return RevisionEvent.objects.filter(revision__department=department)

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        return [
            Entry(
                log=self,
                number=event.pk,
                at=event.at,
                actor=event.actor,
                action=event.kind,
                record=str(event.revision),
                reason=event.text,
                url=revision_url(event.revision),
            )
            for event in rows.select_related("revision")
        ]


register_log(StepLog())
fold_additions("Copied into a new draft")
fold_additions("Loaded from a department file")
