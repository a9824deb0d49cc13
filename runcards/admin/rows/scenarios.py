"""Scenarios: their own pages, and their part of the review page."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils import timezone
from django.utils.html import format_html

from common.actors import Actor
from departments.admin.base import badge
from runcards.admin.base import PolicyRowAdmin
from runcards.admin.base.forms import PolicyForm
from runcards.admin.revision.contents import Contents, contents_of
from runcards.admin.revision.header import may_edit
from runcards.admin.revision.links import list_url, return_url_of, row_url, with_return_url
from runcards.engine import document
from runcards.engine.cards.scenario_times import ScenarioError, next_time, normalise_when, parse_dated, parse_when
from runcards.engine.cards.scenarios import ScenarioResult, run_scenario
from runcards.engine.document.patterns import read_code
from runcards.engine.names import name_key
from runcards.engine.notation import NotationError
from runcards.models import Revision, Scenario
from runcards.rows.reading import entry_of
from runcards.scenarios import accept_card


def scenarios_context(request: HttpRequest, revision: Revision) -> dict[str, Any]:
    """Return the context for includes/scenarios.html, whose one key is `scenarios`."""
    entries = contents_of(revision).entries("scenarios")
    outcomes = [outcome for entry in entries if (outcome := _run(revision, entry))]
    results = [_result_context(request, revision, outcome) for outcome in outcomes]
    summary = {
        "count": len(entries),
        "failed": [result for result in results if not result["outcome"].passed],
        "passed": [result for result in results if result["outcome"].passed],
        "blocks": revision.is_draft,
        "url": list_url(revision, Scenario),
    }
    return {"scenarios": summary}


def try_url(revision: Revision, scenario: document.Scenario) -> str:
    """Return the address of its call on "Try a call": on its date, or when its weekday and time next come round."""
    department = revision.department
    names = ("call_type", "address", "latitude", "longitude", "zones", "occupancy", "conditions", "modes", "alarm")
    query = {name: value for name in names if (value := getattr(scenario, name)) not in (None, "")}
    try:
        at = parse_dated(scenario.when) or next_time(parse_when(scenario.when), timezone.now(), department.tzinfo)
        query["at"] = f"{at:%Y-%m-%dT%H:%M}"
    except ScenarioError:
        query["at"] = scenario.when
    query = {"department": department.slug, "draft": revision.pk, **query}
    return f"{reverse('admin:try_call')}?{urlencode(query, doseq=True)}"


def _run(revision: Revision, scenario: document.Scenario) -> ScenarioResult | None:
    """Return the scenario's result, or None if the draft has faults."""
    policy = contents_of(revision).policy
    return run_scenario(policy, scenario) if policy else None


def _result_context(request: HttpRequest, revision: Revision, outcome: ScenarioResult) -> dict[str, Any]:
    name = outcome.scenario.name
    pk = contents_of(revision).ids("scenarios")[name]
    accept_url = ""
    if outcome.card and not outcome.passed and may_edit(request, revision):
        accept_url = with_return_url(reverse("admin:runcards_scenario_accept", args=[pk]), request)
    return {
        "outcome": outcome,
        "url": with_return_url(row_url(revision, "scenarios", name), request),
        "try_url": try_url(revision, outcome.scenario),
        "accept_url": accept_url,
    }


class ScenarioForm(PolicyForm):
    def clean_when(self) -> str:
        try:
            return normalise_when(self.cleaned_data["when"])
        except ScenarioError as error:
            raise ValidationError(str(error)) from error

    def clean_expects(self) -> str:
        """Return the card with any class spelled out as units. By name, it would never notice the class change."""
        try:
            return self.contents.without_classes(self.cleaned_data["expects"])
        except NotationError as error:
            raise ValidationError(f"A class here has a fault of its own. {error}") from error

    def _offer_names(self, name: str, section: str, own: str) -> None:
        if section != "call_types":
            return super()._offer_names(name, section, own)
        # An alias is a choice of its own, since it may imply zones and conditions.
        labels: dict[str, str] = {}
        for entry in self.contents.entries(section):
            labels |= {entry.name: entry.name} | {alias.label: f"{alias.label} (alias)" for alias in entry.aliases}
        glossary = self.contents.glossary(section)
        # A determinant code stays as typed, so that the scenario notices if it comes to mean another call type.
        code = self.initial.get(name) or ""
        if read_code(code) and code not in labels and (call_type := glossary.find(code)):
            labels[code] = f"{code} (a code of {call_type})"
        by_key = {name_key(label): label for label in labels}
        return self._offer(name, labels, lambda spelling: by_key.get(name_key(spelling)) or glossary.named(spelling))


@admin.register(Scenario)
class ScenarioAdmin(PolicyRowAdmin):
    nav_order = 190
    introduction = "Calls, and the cards that they must get. The quick way to add one is from Try a call."
    form = ScenarioForm
    change_form_template = "admin/runcards/scenario_form.html"
    list_display = ["name", "call", "expects", "result", "try_it"]
    search_fields = ["name", "call_type", "address", "expects"]
    fieldsets = [
        (None, {"fields": ["name"]}),
        ("The call", {"fields": ["call_type", "when", "alarm", "address", "latitude", "longitude"]}),
        ("What CAD adds", {"fields": ["zones", "occupancy", "conditions", "modes"]}),
        ("What it must get", {"fields": ["expects", "in_order", "response_type"]}),
        ("Notes", {"fields": ["note", "assumption"]}),
    ]

    def get_urls(self) -> list[Any]:
        accept = self.admin_site.admin_view(self.accept_view)
        return [path("<path:object_id>/accept/", accept, name="runcards_scenario_accept"), *super().get_urls()]

    def accept_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        """Make the scenario expect the card that it gets now."""
        scenario = self.get_row(request, object_id)
        if request.method != "POST":
            return HttpResponseNotAllowed(["POST"])
        seen = request.POST.get("seen", "")
        accept_card(scenario=scenario, seen=seen, actor=Actor.of(request.user))
        messages.success(request, f"“{scenario}” now expects {seen}.")
        return redirect(return_url_of(request) or list_url(scenario.revision, Scenario))

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "note":
            kwargs["help_text"] = "Why this call matters."
        elif db_field.name == "response_type":
            kwargs["help_text"] = "Leave it empty to accept either."
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def in_words(self, row: Any, contents: Contents) -> str:
        if contents.policy is None:
            return f"{row} cannot be run until the faults in this draft are fixed"
        outcome = run_scenario(contents.policy, entry_of(row))
        if outcome.passed:
            return f"{row} passes: the call gets {outcome.actual}"
        return f"{row} fails. {outcome.problem.removesuffix('.')}"

    def render_change_form(
        self, request: Any, context: Any, add: bool = False, change: bool = False, form_url: str = "", obj: Any = None
    ) -> HttpResponse:
        if obj is not None and not context["errors"]:
            outcome = _run(obj.revision, entry_of(obj))
            if outcome:
                context["result"] = _result_context(request, obj.revision, outcome)
        return super().render_change_form(request, context, add, change, form_url, obj)

    def call(self, row: Scenario) -> str:
        alarm = f"alarm {row.alarm}" if row.alarm > 1 else ""
        facts = [row.when, row.address, *row.zones, row.occupancy, *row.conditions, *row.modes, alarm]
        return format_html('{}<div class="quiet">{}</div>', row.call_type, " · ".join(filter(None, facts)))

    def result(self, row: Scenario) -> str:
        if (outcome := _run(row.revision, entry_of(row))) is None:
            return format_html("{}<div>{}</div>", badge("Not run", "warning"), "The draft has faults to fix first.")
        if outcome.passed:
            return badge("Passes", "ok")
        return format_html("{}<div>{}</div>", badge("Fails", "error"), outcome.problem)

    @admin.display(description="try")
    def try_it(self, row: Scenario) -> str:
        return format_html('<a class="nowrap" href="{}">Try it</a>', try_url(row.revision, entry_of(row)))
