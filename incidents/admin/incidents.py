"""The list of incidents, an incident's timeline, and its decisions."""

import zlib
from contextlib import suppress
from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html

from departments.admin.base import ReadOnlyAdmin, badge
from departments.admin.base.filters import choice_filter
from incidents.admin.ledger import alarm_of, cover_rows, first_alarm_name, hazard_sites, place_rows
from incidents.dispatch.ledgers import ledger_of, units_that_went
from incidents.dispatch.places import open_places
from incidents.dispatch.silence import response_limit, silent
from incidents.models import Decision, Incident, IncidentEvent
from incidents.record.packing import unpack_or_none
from incidents.record.replaying import ReplayVerdict, replay
from runcards.admin.revision.header import review_url
from runcards.engine.names import listed
from runcards.fleet import read_fleet
from runcards.models import Signature
from runcards.policies import DamagedSnapshotError, compiled_revision

Kind = IncidentEvent.Kind
BY_OFFICERS = (Kind.CANCELLED, Kind.SELF_ASSIGNED, Kind.DIVERTED, Kind.DEVIATION, Kind.REDUCED, Kind.EXTRA)
STATES = {
    "Open": Q(closed_at=None),
    "Short of units": ~Q(open_places=[]),
    "Closed": Q(closed_at__isnull=False),
    "Changed by an officer": Q(pk__in=IncidentEvent.objects.filter(kind__in=BY_OFFICERS).values("incident")),
}
DAMAGE = (DamagedSnapshotError, Decision.DoesNotExist, ValueError, IndexError, zlib.error)
TONES = {
    ReplayVerdict.SAME: "ok",
    ReplayVerdict.ENGINE_CHANGED: "warning",
    ReplayVerdict.UNKNOWN_KEY: "warning",
    ReplayVerdict.ALTERED: "error",
}


@admin.register(Incident)
class IncidentAdmin(ReadOnlyAdmin):
    nav_section, nav_order = "Dispatch", 20
    introduction = "Each incident that CAD opened, with what was recommended and what officers changed."
    change_form_template = "admin/incidents/incident.html"
    list_display = ["cad_id", "opened_at", "call_type", "alarm_level", "address", "units", "state"]
    list_filter = [choice_filter("state", STATES), "kind", "opened_at", "alarm", "call_type"]
    search_fields = ["cad_id", "address", "call_type", "=commitments__code"]
    fields = ["cad_id"]
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("commitments")

    @admin.display(description="alarm", ordering="alarm")
    def alarm_level(self, incident: Incident) -> str:
        return alarm_of(incident).removeprefix("alarm ")

    def units(self, incident: Incident) -> str:
        return " ".join(units_that_went(incident))

    def state(self, incident: Incident) -> str:
        if incident.closed_at:
            state = badge("Closed")
        else:
            state = badge("Short of units", "error") if incident.open_places else badge("Open", "warning")
        return state if incident.is_live else format_html("{} {}", badge(incident.get_kind_display(), "info"), state)

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        incident = context["original"]
        events = incident.events.select_related("decision__revision")
        context["timeline"] = [
            (event, unpack_or_none(event.decision.answer) if event.decision else None, event.kind in BY_OFFICERS)
            for event in events
        ]
        now = timezone.now()
        last = incident.decisions.select_related("revision").last()
        context |= {
            "short": open_places(incident),
            "state": self.state(incident),
            "alarm": alarm_of(incident),
            "silent": silent(incident.commitments.all(), response_limit(incident.department, now), now),
        }
        # A record that has been tampered with must still show its timeline.
        policy = None
        with suppress(*DAMAGE):
            policy = compiled_revision(last.revision).policy if last else None
            context["sites"] = hazard_sites(incident, policy) if policy else ()
        with suppress(*DAMAGE):
            ledger = ledger_of(incident)
            first_name = first_alarm_name(ledger, policy) if policy else ""
            context |= {
                "ledger": ledger,
                "places": place_rows(ledger, read_fleet(incident.department).catalog(), first_name),
                "covers": cover_rows(ledger, first_name),
            }
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(Decision)
class DecisionAdmin(ReadOnlyAdmin):
    """A decision's page, reached from a timeline. Opening it replays the decision."""

    change_form_template = "admin/incidents/decision.html"
    list_display = ["id", "incident", "at", "revision"]
    search_fields = ["incident__cad_id"]
    fields = ["engine"]
    show_full_result_count = False

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        decision = context["original"]
        result = replay(decision)
        revision = decision.revision
        signatures = Signature.objects.filter(submission=revision.submissions.last())
        context |= {
            "replay": result,
            "tone": TONES[result.verdict],
            "answer": unpack_or_none(decision.answer),
            "given": unpack_or_none(decision.given),
            "signers": listed(signature.name for signature in signatures),
            "signatures_with_cautions": [signature for signature in signatures if signature.warnings],
            "review_url": review_url(revision),
        }
        return super().render_change_form(request, context, *args, **kwargs)
