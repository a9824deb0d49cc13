"""Try a call: the API's answer, on a page. It is all in the query, so a try can be linked."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import DepartmentCache
from departments.models import Department
from departments.site.scope import chosen_department, departments_of
from incidents.admin.comparing import Comparison
from incidents.admin.forms import CallForm, SaveForm
from incidents.resolving.answers import answer_request
from runcards.admin.revision.header import may_edit, revisions_of
from runcards.admin.revision.links import list_url, row_url, with_return_url
from runcards.admin.revision.states import STATES
from runcards.engine.cards.scenarios import ScenarioError, scenario_for
from runcards.engine.document import Scenario
from runcards.models import Scenario as ScenarioRow
from runcards.policies import compiled_in_force, frozen_policy
from runcards.scenarios import save_scenario

TITLE = "Try a call"
COMING = ("draft", "in_review", "scheduled")
MAX_FAULTS_TOLD = 10
site: Any = admin.site


@require_safe
def try_call(request: HttpRequest) -> HttpResponse:
    """Show the form and its answer, beside a draft's answer if one is chosen."""
    departments = departments_of(request)
    context: dict[str, Any] = {"title": TITLE, "departments": departments}
    draft = _chosen_draft(request)
    department = draft.department if draft else chosen_department(request, request.GET.get("department", ""))
    if department:
        timezone.activate(department.tzinfo)
        now = timezone.now()
        comparison = Comparison(draft, now) if draft else None
        context |= _answer_context(department, CallForm(request.GET), now, comparison)
        context["drafts"] = [
            (revision, STATES[revision.state][0])
            for revision in revisions_of(request)
            if revision.department == department and (revision.state in COMING or revision == draft)
        ]
        if comparison:
            context |= _comparison_context(request, comparison)
    return site.render(request, "admin/incidents/try_call.html", context)


@require_POST
def save_call(request: HttpRequest) -> HttpResponse:
    """Save a tried call as a scenario of the draft.

    The call is in the query, as it was when it was tried. The body has its name, and the card that was shown.
    """
    draft = _chosen_draft(request)
    if draft is None:
        raise Http404("Choose a draft to save the call in.")
    comparison = Comparison(draft, timezone.now())
    form = SaveForm(request.POST)
    CallForm(request.GET).answer(comparison.ask)
    if not form.is_valid():
        raise Refused(f"Nothing was saved. {form.faults()}")
    scenario = replace(_scenario(comparison), **form.cleaned_data)
    save_scenario(draft=draft, scenario=scenario, actor=Actor.of(request.user))
    messages.success(request, f"Saved “{scenario.name}” as a scenario of {str(draft).lower()}.")
    return redirect(f"{reverse('admin:try_call')}?{request.GET.urlencode()}")


def _chosen_draft(request: HttpRequest) -> Any:
    if not (named := request.GET.get("draft")):
        return None
    for revision in revisions_of(request):
        if str(revision.pk) == named and request.GET.get("department", "") in ("", revision.department.slug):
            return revision
    raise Http404("There is no such revision.")


def _answer_context(
    department: Department, form: CallForm, now: datetime, comparison: Comparison | None
) -> dict[str, Any]:
    answer = form.answer(comparison.ask if comparison else lambda body: answer_request(department, body, now=now))
    live = comparison.live.answer if comparison else answer
    policy = frozen_policy(live["revision"]["sha256"]) if live else None
    with suppress(Conflict):
        policy = policy or compiled_in_force(DepartmentCache.of(department), now).policy
    drafted = comparison.compiled.policy if comparison and comparison.compiled else None
    form.offer(*filter(None, [drafted, policy]))
    context = {"department": department, "form": form, "answer": answer, "has_policy": policy is not None}
    if live:
        answering = department.revisions.get(number=live["revision"]["number"])
        context["map_url"] = reverse("admin:map", args=[answering.pk], query=form.data)
    return context


def _comparison_context(request: HttpRequest, comparison: Comparison) -> dict[str, Any]:
    draft = comparison.revision
    context: dict[str, Any] = {
        "comparison": comparison,
        "draft_map_url": reverse("admin:map", args=[draft.pk], query=request.GET),
        "faults": [
            (fault.message, with_return_url(row_url(draft, fault.section, fault.key), request))
            for fault in comparison.faults[:MAX_FAULTS_TOLD]
        ],
        "more_faults": len(comparison.faults[MAX_FAULTS_TOLD:]),
    }
    if comparison.draft.answer and may_edit(request, draft):
        context["scenarios_url"] = list_url(draft, ScenarioRow)
        try:
            context["save_form"] = SaveForm.of(_scenario(comparison))
        except Refused as refusal:
            context["cannot_save"] = refusal.message
    return context


def _scenario(comparison: Comparison) -> Scenario:
    if not (comparison.compiled and comparison.call):
        raise Refused(f"{comparison.revision} cannot answer this call, so it cannot be saved.")
    try:
        return scenario_for(comparison.compiled.policy, comparison.call, name="")
    except ScenarioError as error:
        raise Refused(f"This call cannot be saved. {error}") from error


site.add_page("try/save/", save_call, name="try_call_save")
site.add_page("try/", try_call, name="try_call", title=TITLE, nav_section="Dispatch", nav_order=10)
