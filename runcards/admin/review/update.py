"""The page on which a stale draft is brought up to date."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from common.actors import Actor
from common.errors import NotAllowed, Refused
from departments.admin.base import site
from runcards.admin.base.wording import DisplayValue, Wording, label
from runcards.admin.review.changes import ChangeListing, compare_url
from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.header import revision_context, revision_or_404
from runcards.admin.revision.links import revision_url, row_url, with_return_url
from runcards.checks import faults_in
from runcards.engine.document import Rule
from runcards.engine.editing.merging import Clash, Side, with_numbers
from runcards.lifecycle.standing import is_stale
from runcards.lifecycle.updating import plan_update, update_draft
from runcards.models import Revision
from runcards.rows import read_document
from runcards.rows.labels import clash_section, clash_title

CHOICE = "choice-"


@require_http_methods(["GET", "HEAD", "POST"])
def update(request: HttpRequest, revision_id: int) -> HttpResponse:
    """Show what bringing a draft up to date would change, and do it on POST with a choice for each clash."""
    revision = revision_or_404(request, revision_id)
    choices = {name.removeprefix(CHOICE): side for name, side in request.POST.dict().items() if name.startswith(CHOICE)}
    seen = request.POST.get("seen", "")
    problem = ""
    if request.method == "POST":
        try:
            done = update_draft(
                revision=revision, choices=choices, seen=seen, actor=Actor.of(request.user), now=timezone.now()
            )
        except NotAllowed:
            raise
        except Refused as refusal:
            problem = refusal.message
        else:
            messages.success(request, f"{revision} is up to date.")
            faults = faults_in(done.merge.document, contents_of(revision).catalog)
            return redirect(request.path if faults else revision_url(revision))
    context = {"title": "Bring up to date", "problem": problem, **revision_context(request, revision)}
    if revision.is_draft and is_stale(revision):
        context |= _plan(revision, choices, seen)
    elif revision.is_draft:
        faults = faults_in(read_document(revision), contents_of(revision).catalog)
        context["faults"] = [
            (fault, with_return_url(row_url(revision, fault.section, fault.key), request)) for fault in faults
        ]
    context["is_stale"] = is_stale(revision)
    return site.render(request, "admin/runcards/update.html", context)


def _plan(revision: Revision, choices: Mapping[str, Any], seen: str) -> dict[str, Any]:
    """Return the context for a stale draft: the incoming changes, the clashes and the faults that would result."""
    plan = plan_update(revision)
    base = revision.base
    catalog = contents_of(revision).catalog
    was, ours, theirs = (Wording(revision, document, catalog) for document in (plan.base, plan.ours, plan.theirs))
    incoming = ChangeListing(
        Wording(revision, with_numbers(plan.ours, plan.merge.renumbered), catalog),
        Wording(plan.latest or revision, plan.merge.document, catalog),
    )
    # A choice that was made about other values has to be made again.
    choices = choices if seen == plan.seen else {}
    approved = Revision.objects.approved(revision.department)
    # A cancelled base is not on the timeline, so count from the last of its ancestors that is.
    ancestor = base
    while ancestor and ancestor.status != Revision.Status.APPROVED:
        ancestor = ancestor.base
    return {
        "plan": plan,
        "since": approved.filter(effective_at__gt=ancestor.effective_at) if ancestor else approved,
        "compare_url": compare_url(base, plan.latest) if plan.latest else "",
        "changes": incoming.context(),
        "faults": [(fault, "") for fault in faults_in(plan.merge.document, catalog)],
        "clashes": [
            {
                "name": f"{CHOICE}{clash.id}",
                "title": clash_title(clash),
                "was": _version(clash, clash.base, was),
                "chosen": choices.get(clash.id),
                "sides": [
                    (Side.OURS, "Keep yours", _version(clash, clash.ours, ours)),
                    (Side.THEIRS, f"Take theirs ({plan.latest})", _version(clash, clash.theirs, theirs)),
                ],
            }
            for clash in plan.merge.clashes
        ],
    }


def _version(clash: Clash, value: Any, wording: Wording) -> list[tuple[str, DisplayValue]]:
    """Return one side of a clash as labels and values. `value` is None where that side lacks the entry."""
    section = clash_section(clash)
    if value is None:
        return [("", DisplayValue("Removed" if clash.base else "Not there"))]
    if clash.is_order:
        return [("", DisplayValue(", ".join(value)))]
    if not clash.fields:
        return list(wording.whole(section, value)) or [("", DisplayValue("Listed"))]
    values = [(label(section, name), wording.value(section, value, name)) for name in clash.fields]
    return [*values, ("Rule", DisplayValue(wording.sentence(value)))] if isinstance(value, Rule) else values


site.add_page("update/<int:revision_id>/", update, name="runcards_update")
