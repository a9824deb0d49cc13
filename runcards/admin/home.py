"""The home page's policy panel: what is in force, what waits for me, and what a new department does next."""

from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from apparatus.models import ApparatusType, Unit
from departments.admin.base import departments_of, local_time, site, within
from departments.models import ApiKey, Department, Membership, Station
from departments.roles import ADMINISTRATORS, EDITORS, Role, has_role
from runcards.admin.revision.states import IN_FORCE, with_state
from runcards.lifecycle import lenders, standing
from runcards.models import Revision, RevisionEvent

OTHER_PEOPLE = Membership.objects.exclude(role=Role.ADMINISTRATOR)
# What to do, its page, the rows that show it is done, and who can do it if not that page's editors.
FIRST_STEPS: list[tuple[str, Any, QuerySet[Any], tuple[Role, ...] | None]] = [
    ("Add the stations", Station, Station.objects.all(), None),
    ("Add the apparatus types", ApparatusType, ApparatusType.objects.all(), None),
    ("Add the units", Unit, Unit.objects.all(), None),
    ("Add the people who will edit and sign", User, OTHER_PEOPLE, ADMINISTRATORS),
    ("Issue a key for CAD", ApiKey, ApiKey.objects.filter(revoked_at=None), None),
    ("Start the first draft", Revision, Revision.objects.exclude(status=Revision.Status.WITHDRAWN), EDITORS),
]


@dataclass
class DepartmentPanel:
    """What the home page shows one user of one department's revisions."""

    department: Department
    edits: bool
    in_force: Any = None
    to_sign: list[Any] = field(default_factory=list)
    # Neighbours' requests for its units.
    to_answer: list[Any] = field(default_factory=list)
    my_drafts: list[Any] = field(default_factory=list)
    other_drafts: list[Any] = field(default_factory=list)
    in_review: list[Any] = field(default_factory=list)
    scheduled: list[Any] = field(default_factory=list)
    steps: list[dict[str, Any]] = field(default_factory=list)


def policy_panel(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    """Return the panel's template and context, or None for a user with no department."""
    if not (departments := departments_of(request)):
        return None
    desks = {
        department.pk: DepartmentPanel(department, has_role(request.user, department.pk, EDITORS))
        for department in departments
    }
    revisions = list(_current_revisions(departments, request.user))
    timeline = sorted(
        (revision for revision in revisions if revision.state in (IN_FORCE, "scheduled")),
        key=lambda revision: revision.effective_at,
    )
    latest = {revision.department_id: revision.pk for revision in timeline}
    awaited = lenders.awaited(submission__revision__in=[each for each in revisions if each.state == "in_review"])
    for revision in revisions:
        revision.awaited = awaited
        revision.stale = revision not in timeline and revision.base_id != latest.get(revision.department_id)
        _add_to_desk(revision, desks[revision.department_id], request.user)
    for asked in _waiting_requests(departments):
        asked.can_answer = not lenders.why_not_answer(request.user, asked)
        if asked.can_answer or has_role(request.user, asked.lender_id, ADMINISTRATORS):
            desks[asked.lender_id].to_answer.append(asked)
    _add_first_steps({pk: desk for pk, desk in desks.items() if not desk.in_force}, request.user)
    urgent_first = sorted(desks.values(), key=lambda desk: not (desk.to_sign or desk.to_answer))
    return "admin/runcards/home_panel.html", {"desks": urgent_first}


def _waiting_requests(departments: list[Department]) -> list[Any]:
    """Return the neighbours' requests that these departments have yet to answer."""
    unanswered = lenders.awaited(lender__in=departments, submission__revision__status=Revision.Status.IN_REVIEW)
    return [asked for asked in unanswered if lenders.state_of(asked) is lenders.State.WAITING]


def _current_revisions(departments: list[Department], user: Any) -> QuerySet[Any]:
    """Return the open, scheduled and in-force revisions. `mine` marks the drafts that the user has worked on."""
    steps = RevisionEvent.objects.filter(revision=OuterRef("pk"))
    mine = Q(Exists(steps.filter(user=user, kind__in=standing.AUTHORING_STEPS)))
    for model in standing.policy_row_models():
        mine |= Q(Exists(model.history.filter(revision_id=OuterRef("pk"), history_user=user)))
    returns = RevisionEvent.objects.filter(kind__in=(RevisionEvent.Kind.RETURNED, RevisionEvent.Kind.DECLINED))
    return (
        with_state(within(Revision.objects.order_by("number"), departments), timezone.now())
        .filter(state__in=("draft", "in_review", "scheduled", IN_FORCE))
        .annotate(mine=Q(status=Revision.Status.DRAFT) & mine)
        .prefetch_related("submissions__signatures", Prefetch("events", returns, to_attr="returns"))
    )


def _add_to_desk(revision: Any, desk: DepartmentPanel, user: Any) -> None:
    """Add the revision to the desk's list for its state."""
    if revision.state == "draft":
        if revision.mine:
            desk.my_drafts.append(revision)
        elif desk.edits:
            desk.other_drafts.append(revision)
    elif revision.state == "in_review":
        can_sign = _note_review(revision, desk.department, user)
        if can_sign and not revision.stale:
            desk.to_sign.append(revision)
        else:
            desk.in_review.append(revision)
    else:
        revision.starts = local_time(revision.effective_at, desk.department)
        if revision.state == IN_FORCE:
            desk.in_force = revision
        else:
            desk.scheduled = sorted([*desk.scheduled, revision], key=lambda other: other.effective_at)


def _note_review(revision: Any, department: Department, user: Any) -> bool:
    """Set the revision's signing progress for the template, and return whether the user's signature would help."""
    if not (submission := max(revision.submissions.all(), key=lambda submission: submission.pk, default=None)):
        return False
    signatures = list(submission.signatures.all())
    revision.submitted = f"{submission.submitted_by} on {local_time(submission.submitted_at, department)}"
    revision.needed = lenders.still_needed(submission, revision.awaited)
    revision.signed = any(signature.user_id == user.pk for signature in signatures)
    lacks_signatures = bool(standing.still_needed(submission, signatures))
    return lacks_signatures and not revision.signed and not standing.why_not_sign(user, submission)


def _add_first_steps(desks: dict[int, DepartmentPanel], user: Any) -> None:
    """Give each desk the checklist for setting up a department, with links to the pages that the user may use."""
    checks = [Exists(rows.filter(department=OuterRef("pk"))) for _, _, rows, _ in FIRST_STEPS]
    for pk, *are_done in Department.objects.filter(pk__in=desks).values_list("pk", *checks):
        for (title, model, _, roles), done in zip(FIRST_STEPS, are_done, strict=True):
            page: Any = site.get_model_admin(model)
            url = ""
            if has_role(user, pk, roles or page.edit_roles):
                name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
                adding = "admin:runcards_start_draft" if model is Revision else f"{name}_add"
                url = reverse(f"{name}_changelist" if done else adding)
            desks[pk].steps.append({"title": title, "done": done, "url": url})


site.add_panel(policy_panel, order=10)
