"""What revisions add to the audit trail."""

from typing import Any

from django.db.models import QuerySet

from departments.models import Department
from departments.trail import Entry, Log, fold_additions, register_log
from departments.trail.related import RelatedRows
from runcards.admin.revision.links import revision_url
from runcards.lifecycle.drafts import COPIED
from runcards.loading import LOADED
from runcards.models import Revision, RevisionEvent


class StepLog(Log):
    """The steps and comments of revisions, as entries of the audit trail."""

    kind = "runcards.revisionevent"
    name = "review step"
    about = Revision
    at_field = "at"
    actor_field = "actor"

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
fold_additions(COPIED)
fold_additions(LOADED)
