"""The list of incidents, an incident's timeline, and its decisions."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest

from departments.admin.base import ReadOnlyAdmin, badge
from departments.admin.filters import choice_filter
from incidents.dispatch.places import open_places
from incidents.models import Decision, Incident, IncidentEvent
from incidents.record.packing import readable
from incidents.record.replaying import Verdict, replay
from runcards.admin.header import review_url
from runcards.engine.names import listed
from runcards.models import Signature

Kind = IncidentEvent.Kind
BY_OFFICERS = (Kind.SELF_ASSIGNED, Kind.DIVERTED, Kind.DEVIATION, Kind.REDUCED, Kind.EXTRA)
STATES = {
    "Open": Q(closed_at=None),
    "Short of units": ~Q(open_places=[]),
    "Closed": Q(closed_at__isnull=False),
    "Changed by an officer": Q(pk__in=IncidentEvent.objects.filter(kind__in=BY_OFFICERS).values("incident")),
}
TONES = {
    Verdict.SAME: "ok",
    Verdict.ENGINE_CHANGED: "warning",
    Verdict.UNKNOWN_KEY: "warning",
    Verdict.ALTERED: "error",
}


@admin.register(Incident)
class IncidentAdmin(ReadOnlyAdmin):
    nav_section, nav_order = "Dispatch", 20
    introduction = "Each incident that CAD opened, with what was recommended and what officers changed."
    change_form_template = "admin/incidents/incident.html"
    list_display = ["cad_id", "opened_at", "call_type", "alarm", "address", "units", "state"]
    list_filter = [choice_filter("state", STATES), "opened_at", "alarm", "call_type"]
    search_fields = ["cad_id", "address", "call_type", "=commitments__code"]
    fields = ["cad_id"]
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("commitments")

    def units(self, incident: Incident) -> str:
        return " ".join(dict.fromkeys(each.code for each in incident.commitments.all()))

    def state(self, incident: Incident) -> str:
        if incident.closed_at:
            return badge("Closed")
        return badge("Short of units", "error") if incident.open_places else badge("Open", "warning")

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        incident = context["original"]
        events = incident.events.select_related("decision__revision")
        context["timeline"] = [
            (event, event.decision and readable(event.decision.answer), event.kind in BY_OFFICERS) for event in events
        ]
        context |= {"short": open_places(incident), "state": self.state(incident)}
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(Decision)
class DecisionAdmin(ReadOnlyAdmin):
    """Reached from a timeline. Opening one replays it."""

    change_form_template = "admin/incidents/decision.html"
    list_display = ["id", "incident", "at", "revision"]
    search_fields = ["incident__cad_id"]
    fields = ["engine"]
    show_full_result_count = False

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        decision = context["original"]
        result, revision = replay(decision), decision.revision
        signatures = Signature.objects.filter(submission=revision.submissions.last())
        context |= {
            "replay": result,
            "tone": TONES[result.verdict],
            "answer": readable(decision.answer),
            "given": readable(decision.given),
            "signers": listed(signature.name for signature in signatures),
            "review_url": review_url(revision),
        }
        return super().render_change_form(request, context, *args, **kwargs)
