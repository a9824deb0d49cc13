"""The page on which a stale draft is brought up to date."""

from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from common.actors import Actor
from common.errors import NotAllowed, Refused
from departments.admin.base import site
from runcards.admin.base.wording import Value, Wording, label
from runcards.admin.review.changes import Listing, compare_url
from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.header import revision_context, revisions_of
from runcards.admin.revision.links import returning, revision_url, row_url
from runcards.engine.document import Document, Rule
from runcards.engine.editing.merging import Clash, Side, with_numbers
from runcards.engine.findings import Finding, PolicyError
from runcards.engine.policy.validation import validate
from runcards.lifecycle.standing import is_stale
from runcards.lifecycle.updating import plan_update, update_draft
from runcards.models import Revision
from runcards.rows import read_document
from runcards.rows.labels import clash_section, clash_title

CHOICE = "choice-"


@require_http_methods(["GET", "HEAD", "POST"])
def update(request: HttpRequest, revision_id: int) -> HttpResponse:
    if not (revision := next((each for each in revisions_of(request) if each.pk == revision_id), None)):
        raise Http404("There is no such revision.")
    timezone.activate(revision.department.tzinfo)
    choices = {name.removeprefix(CHOICE): side for name, side in request.POST.dict().items() if name.startswith(CHOICE)}
    seen, problem = request.POST.get("seen", ""), ""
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
            return redirect(request.path if _faults(revision, done.merge.document) else revision_url(revision))
    context = {"title": "Bring up to date", "problem": problem, **revision_context(request, revision)}
    if revision.is_draft and is_stale(revision):
        context |= _plan(revision, choices, seen)
    elif revision.is_draft:
        faults = _faults(revision, read_document(revision))
        context["faults"] = [(each, returning(row_url(revision, each.section, each.key), request)) for each in faults]
    context["is_stale"] = is_stale(revision)
    return site.render(request, "admin/runcards/update.html", context)


def _plan(revision: Revision, choices: Mapping[str, Any], seen: str) -> dict[str, Any]:
    plan, base = plan_update(revision), revision.base
    catalog = contents_of(revision).catalog
    was, ours, theirs = (Wording(revision, each, catalog) for each in (plan.base, plan.ours, plan.theirs))
    incoming = Listing(
        Wording(revision, with_numbers(plan.ours, plan.merge.renumbered), catalog),
        Wording(plan.latest or revision, plan.merge.document, catalog),
    )
    # A choice that was made about other values has to be made again.
    choices = choices if seen == plan.seen else {}
    approved = Revision.objects.approved(revision.department)
    # A cancelled base is not on the timeline, so count from the last of its forebears that is.
    forebear = base
    while forebear and forebear.status != Revision.Status.APPROVED:
        forebear = forebear.base
    return {
        "plan": plan,
        "since": approved.filter(effective_at__gt=forebear.effective_at) if forebear else approved,
        "compare_url": compare_url(base, plan.latest) if plan.latest else "",
        "changes": incoming.context(),
        "faults": [(each, "") for each in _faults(revision, plan.merge.document)],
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


def _version(clash: Clash, held: Any, wording: Wording) -> list[tuple[str, Value]]:
    section = clash_section(clash)
    if held is None:
        return [("", Value("Removed" if clash.base else "Not there"))]
    if clash.is_order:
        return [("", Value(", ".join(held)))]
    if not clash.fields:
        return list(wording.whole(section, held)) or [("", Value("Listed"))]
    values = [(label(section, name), wording.value(section, held, name)) for name in clash.fields]
    return [*values, ("Rule", Value(wording.sentence(held)))] if isinstance(held, Rule) else values


def _faults(revision: Revision, document: Document) -> tuple[Finding, ...]:
    try:
        validate(document, contents_of(revision).catalog)
    except PolicyError as error:
        return error.findings
    return ()


site.add_page("update/<int:revision_id>/", update, name="runcards_update")
