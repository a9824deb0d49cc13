"""What revisions add to the audit trail."""

from typing import Any

from django.db.models import QuerySet

from apparatus.models import SharedUnit
from departments.models import Department
from departments.trail import Entry, Log, fold_additions, register_log
from departments.trail.related import RelatedRows
from runcards.admin.revision.links import revision_url
from runcards.engine.names import listed
from runcards.lifecycle.drafts import COPIED
from runcards.lifecycle.lender_notices import request_url
from runcards.loading import LOADED
from runcards.models import ConsentAnswer, ConsentRequest, Revision, RevisionEvent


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


class RequestLog(Log):
    """Neighbours' requests, in the lender's trail. The borrower's has them as review steps."""

    kind = "runcards.consentrequest"
    name = "neighbour's request"
    about = SharedUnit
    at_field = "asked_at"
    actor_field = "submission__revision__department__name"

    def rows(self, department: Department) -> QuerySet[Any]:
        return ConsentRequest.objects.filter(lender=department, accepted_before=None)

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        return [
            Entry(
                log=self,
                number=request.pk,
                at=request.asked_at,
                actor=request.borrower.name,
                action="asked",
                record=_about(request),
                url=request_url(request),
            )
            for request in rows.select_related("submission__revision__department").defer("lines")
        ]


class AnswerLog(Log):
    """A lender's answers, in its own trail."""

    kind = "runcards.consentanswer"
    name = "answer to a neighbour"
    about = SharedUnit
    at_field = "answered_at"
    actor_field = "name"

    def rows(self, department: Department) -> QuerySet[Any]:
        return ConsentAnswer.objects.filter(request__lender=department)

    def entries(self, rows: QuerySet[Any], related: RelatedRows) -> list[Entry]:
        return [
            Entry(
                log=self,
                number=answer.pk,
                at=answer.answered_at,
                actor=answer.name,
                action="accepted" if answer.accepted else "declined",
                record=_about(answer.request),
                reason=answer.reason,
                url=request_url(answer.request),
            )
            for answer in rows.select_related("request__submission__revision__department").defer("request__lines")
        ]


def _about(request: ConsentRequest) -> str:
    return f"{listed(request.units)} on the cards of {request.borrower}"


register_log(StepLog())
register_log(RequestLog())
register_log(AnswerLog())
fold_additions(COPIED)
fold_additions(LOADED)
