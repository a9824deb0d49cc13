"""What follows for a borrower's revisions when a unit is shared, linked or taken back."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models.signals import post_delete, post_save, pre_save
from django.dispatch import receiver
from django.utils import timezone

from apparatus.models import BorrowedUnit, SharedUnit
from common.actors import SYSTEM
from common.errors import Conflict
from departments.models import Department
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.lender_notices import send_existing_cards
from runcards.lifecycle.lenders import CardLine, Lent
from runcards.lifecycle.signing import advance
from runcards.lifecycle.steps import taking_step
from runcards.models import ConsentAnswer, Revision
from runcards.policies import frozen_policy


def advance_reviews(department: Department, now: datetime) -> None:
    """Bring the department's revisions in review up to date with what is shared now.

    A lender whose unit was linked since is asked. A revision is approved if it waited only for a share that has ended.
    The lock is taken only when there is something to record.
    """
    for revision in department.revisions.filter(status=Revision.Status.IN_REVIEW).order_by("number"):
        submission = standing.open_submission(revision)
        if submission is None or standing.is_stale(revision):
            continue
        questions = lenders.questions_for(revision)
        if lenders.still_needed(submission) and not lenders.unasked(questions, lenders.requests_of(submission)):
            continue
        with taking_step(revision, SYSTEM, "Shared units changed"):
            is_open = revision.status == Revision.Status.IN_REVIEW and standing.open_submission(revision) == submission
            if is_open and not standing.is_stale(revision):
                advance(submission, questions, SYSTEM, now)


@receiver(pre_save, sender=BorrowedUnit)
def _refuse_declined_cards(instance: BorrowedUnit, raw: bool, **_: Any) -> None:
    """Refuse a link that would put a unit on approved cards for which its lender last said no."""
    code = instance.lenders_code
    answers = ConsentAnswer.objects.filter(
        request__submission__revision__department=instance.department_id, request__lender__slug=instance.lender
    )
    if raw or not answers.filter(accepted=False).exists():
        return
    last_answers = {
        line["key"]: answer
        for answer in answers.select_related("request")
        for line in answer.request.lines
        if code in line["units"]
    }
    declined = {key for key, answer in last_answers.items() if not answer.accepted}
    if not declined:
        return
    lender = Department.objects.get(slug=instance.lender)
    for line in _approved_lines(instance.department, instance.unit.code, Lent(lender, code)):
        if line["key"] in declined:
            raise Conflict(
                f"{lender} declined to have {code} on {line['title']}, and your approved cards have "
                f"{instance.unit.code} there. Take it off that card first, then link it and ask again."
            )


@receiver([post_save, post_delete], sender=SharedUnit)
@receiver([post_save, post_delete], sender=BorrowedUnit)
def _sharing_changed(instance: SharedUnit | BorrowedUnit, raw: bool = False, created: bool = False, **_: Any) -> None:
    """Follow a changed share or link once it is committed, and so once the lock that it was made under is free."""
    if raw:
        return
    if isinstance(instance, SharedUnit):
        borrower, lender, code = instance.shared_with, instance.department.slug, instance.unit.code
    else:
        borrower, lender, code = instance.department.slug, instance.lender, instance.lenders_code

    def follow_change() -> None:
        if department := Department.objects.filter(slug=borrower).first():
            if created:
                _tell_of_approved_cards(department, lender, code)
            advance_reviews(department, timezone.now())

    transaction.on_commit(follow_change, robust=True)


def _tell_of_approved_cards(borrower: Department, lender_slug: str, code: str) -> None:
    """Tell the lender of the approved cards that call on a unit which has just become a loan."""
    for own_code, lent in lenders.loans(borrower).items():
        if (lent.lender.slug, lent.code) != (lender_slug, code):
            continue
        if lines := _approved_lines(borrower, own_code, lent):
            with transaction.atomic():
                send_existing_cards(lent.lender, borrower, lines)


def _approved_lines(borrower: Department, own_code: str, lent: Lent) -> list[CardLine]:
    """Return the lines, in force or scheduled, that call on the borrower's outside unit."""
    now = timezone.now()
    scheduled = Revision.objects.approved(borrower).filter(effective_at__gt=now)
    lines: list[CardLine] = []
    for revision in filter(None, [Revision.objects.in_force(borrower, now), *scheduled]):
        found = lenders.lines_by_lender(borrower, {own_code: lent}, None, frozen_policy(revision.sha256))
        lines += lenders.lines_beyond(found.get(lent.lender, []), lines)
    return lines
