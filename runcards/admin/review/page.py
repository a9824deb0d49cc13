"""One page with all that a signer needs: impact, changes, findings, scenarios, comments, and the decision."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from common.seals import check_seal
from departments.admin.base import site
from runcards.admin.review.changes import changes_context
from runcards.admin.review.findings import findings_context
from runcards.admin.review.forms import DECISIONS, CommentForm, StepForm
from runcards.admin.review.impact import impact_context
from runcards.admin.review.moves import moves_context
from runcards.admin.review.neighbours import neighbours_context
from runcards.admin.revision.header import revision_context, revision_or_404
from runcards.admin.revision.offers import AvailableSteps
from runcards.admin.rows.scenarios import scenarios_context
from runcards.lifecycle import lenders, standing
from runcards.lifecycle.independence import REMEDY
from runcards.models import Revision, RevisionEvent


@require_safe
def review(request: HttpRequest, revision_id: int) -> HttpResponse:
    return render_review(request, revision_or_404(request, revision_id))


def render_review(
    request: HttpRequest, revision: Revision, refused: StepForm | None = None, status: int = 200
) -> HttpResponse:
    """Render the review page. `refused` is a form that was just turned down, shown again with what was typed."""
    header = revision_context(request, revision)
    offers: AvailableSteps = header["header"]["offers"]
    # The forms note what they have seen before the rows are read, so that an edit in between cannot pass as seen.
    decisions = [_form(request, step, offers, refused) for step in DECISIONS if getattr(offers, step.name)]
    comment = _form(request, CommentForm, offers, refused)
    shown = [item["form"] for item in [*decisions, comment]]
    before = offers.latest if offers.is_open else revision.base
    context = {
        **impact_context(request, before, revision),
        **moves_context(before, revision),
        **changes_context(request, before, revision),
        **findings_context(request, revision),
        **scenarios_context(request, revision),
        **header,
        "on_review": True,
        **_approval(request, offers),
        "title": "Review",
        "subtitle": str(revision),
        "offers": offers,
        "baseline": before,
        "baseline_is_scheduled": bool(before and before.effective_at and before.effective_at > timezone.now()),
        "out_of_date": standing.why_stale(revision) if offers.is_stale else "",
        "sent_back": _sent_back(revision),
        "events": revision.events.all(),
        "decisions": decisions,
        "comment": comment,
        "refusals": _refusals(refused) if refused else [],
        "unsent": refused.typed() if refused and refused not in shown else [],
    }
    return site.render(request, "admin/runcards/review/page.html", context, status)


def _sent_back(revision: Revision) -> RevisionEvent | None:
    """Return the step by which a signer or a neighbour last sent this draft back."""
    if revision.status != Revision.Status.DRAFT:
        return None
    return revision.events.filter(kind__in=(RevisionEvent.Kind.RETURNED, RevisionEvent.Kind.DECLINED)).last()


def _form(
    request: HttpRequest, step: type[StepForm], offers: AvailableSteps, refused: StepForm | None
) -> dict[str, Any]:
    """Return a step's form with its URL and hidden values. The refused form is reused, so that it keeps its errors."""
    form = refused if isinstance(refused, step) else step(offers.revision)
    form.fit(request)
    url = reverse(f"admin:runcards_{step.name}", args=[offers.revision.pk])
    if at_fault := next((field for field in form.visible_fields() if field.errors), None):
        at_fault.field.widget.attrs["autofocus"] = True
    return {"form": form, "url": url, "seen": form.seen(offers)}


def _refusals(form: StepForm) -> list[str]:
    """Return the messages that say why the form was turned down."""
    if any(field.errors for field in form.hidden_fields()):
        return ["Nothing was done, because the form was incomplete. Look the page over and try again."]
    return [str(message) for messages in form.errors.values() for message in messages]


def _approval(request: Any, offers: AvailableSteps) -> dict[str, Any]:
    """Return the context for the signatures and neighbours' answers so far, and for any that are still needed."""
    revision = offers.revision
    submission = offers.submission
    context: dict[str, Any] = {
        "submission": submission,
        "signatures": [
            {
                "signature": signature,
                "roles": standing.role_words(signature.roles, "and"),
                "seal": check_seal(signature.sealed_facts(), signature.seal),
            }
            for signature in offers.signatures
        ],
    }
    authors: set[int] = set()
    if offers.is_open:
        terms = submission or standing.signing_rule(revision.department)
        authors = set(submission.author_ids) if submission else standing.author_ids(revision)
        if offers.submit:
            authors.add(request.user.pk)
        context |= {
            "still_needed": lenders.still_needed(submission) if submission else standing.still_needed(terms, []),
            "shortage": standing.signer_shortage(revision.department, terms, authors, offers.signatures, revision),
            "remedy": REMEDY,
            "own_warnings": standing.warnings_for(request.user, submission) if submission and offers.sign else [],
            "start_has_passed": bool(
                submission and submission.starts_at and revision.base_id and submission.starts_at < timezone.now()
            ),
        }
    return context | neighbours_context(offers, authors)
