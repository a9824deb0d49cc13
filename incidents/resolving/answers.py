"""Answering a request as plain data, which the API, the admin and the terminal all present."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from departments.models import Department
from incidents.resolving.calls import read_call
from incidents.resolving.duplicates import OpenCall, possible_duplicates
from incidents.resolving.resolve import DispatchState, Resolution, read_dispatch_state
from runcards.engine.fleet import Position
from runcards.engine.notation import in_words
from runcards.engine.requirements import Requirements, tally, tally_key
from runcards.engine.resources import UNQUALIFIED, Qualifiers
from runcards.engine.selection import Pick
from runcards.engine.warnings import warnings_json
from runcards.policies import CompiledRevision


@dataclass(slots=True)
class LoadedState:
    """A dispatch state, with what its source adds to any answer from it."""

    state: DispatchState
    # The open incidents that the call may be a second report of.
    open_calls: Sequence[OpenCall] = ()
    # About the source itself, such as that its data is old.
    warnings: Sequence[str] = ()
    # Further keys for the answer: `degraded` or `offline`.
    extra_fields: Mapping[str, Any] = field(default_factory=dict)


def read_and_answer(
    department: Department, body: Any, load_state: Callable[[datetime], LoadedState], *, now: datetime
) -> dict[str, Any]:
    """Read a body of `POST resolve/` into a call, and answer it from `load_state(the call's time)`.

    The callers differ only in where the state comes from: the database (`answer_request`), the database or else the
    last reading (`standby`), or a bundle or file (`offline`).
    Raises DRF's ValidationError if the body is malformed, or Refused.
    """
    call, warnings = read_call(department, body, now)
    loaded = load_state(call.at)
    resolution = loaded.state.resolve(call)
    warnings += loaded.warnings
    if loaded.open_calls:
        city = loaded.state.revision.policy.settings.city
        warnings += possible_duplicates(loaded.open_calls, call.address, resolution.answer.facts.point, city)
    answer = answer_json(resolution, warnings)
    answer.update(loaded.extra_fields)
    return answer


def answer_request(
    department: Department, body: Any, *, now: datetime, compiled: CompiledRevision | None = None
) -> dict[str, Any]:
    """Answer a body of `POST resolve/` from the database, for the admin and the terminal.

    `compiled` is a revision to try in place of the one in force. Unlike the API, this does not look for duplicates.
    """

    def load_state(at: datetime) -> LoadedState:
        return LoadedState(read_dispatch_state(department, at, compiled))

    return read_and_answer(department, body, load_state, now=now)


def answer_json(resolution: Resolution, request_warnings: Iterable[str] = ()) -> dict[str, Any]:
    """Return an answer as the API's JSON, with `request_warnings` ahead of the engine's own."""
    answer = resolution.answer
    facts, card, selection = answer.facts, answer.card, answer.selection
    skips = {skip.unit: skip for skip in selection.skipped}
    for skip in answer.move_ups.skipped:
        skips.setdefault(skip.unit, skip)
    return {
        "revision": {"number": resolution.revision.number, "sha256": resolution.revision.sha256},
        "call_type": card.call_type,
        "alarm": card.alarm,
        "alarm_name": card.alarm_name or None,
        "response_type": card.response_type.value,
        "assignment": in_words(card.requirements, answer.catalog),
        "no_units": card.no_units.value if card.no_units else None,
        "requirements": _requirements_json(answer.requirements),
        "location": location_json(facts.position),
        "units": [_pick_json(pick, card.response_type) for pick in selection.picks],
        "move_ups": [
            {"unit": pick.unit, "station": pick.covers, "agency": pick.agency or None, "reason": pick.reason}
            for pick in answer.move_ups.picks
        ],
        "head_count": selection.head_count,
        "unknown_crews": list(selection.unknown_crews),
        "shortfalls": [
            {"resource": shortfall.resource, "count": shortfall.count, "reason": shortfall.reason}
            | qualifiers_json(shortfall.qualifiers)
            for shortfall in selection.shortfalls
        ],
        "skipped": [{"unit": skipped.unit, "reason": skipped.reason} for skipped in skips.values()],
        "surplus": list(selection.surplus),
        "notify": [{"who": notice.who, "rule": notice.rule, "about": notice.about} for notice in card.notify],
        "notes": list(card.notes),
        "understood": {
            "sites": [site.key for site in facts.sites],
            "site_tags": list(facts.site_tags),
            "zones": list(facts.zones),
            "occupancies": list(facts.occupancies),
            "conditions": list(facts.conditions),
            "modes": list(facts.modes),
        },
        "trace": [{"rule": step.rule, "applied": step.applied, "text": step.text} for step in card.trace],
        **({} if answer.closer is None else {"closer": list(map(asdict, answer.closer))}),
        **warnings_json([*request_warnings, *answer.warnings]),
    }


def location_json(position: Position | None) -> dict[str, Any] | None:
    if position is None:
        return None
    return {"latitude": position.point.latitude, "longitude": position.point.longitude, "source": position.source.value}


def qualifiers_json(qualifiers: Qualifiers) -> dict[str, Any]:
    """Return the fields for what a place says beyond its resource. A plain place has none."""
    if qualifiers is UNQUALIFIED:
        return {}
    fields = {
        "from_agencies": list(qualifiers.agencies),
        "from_stations": list(qualifiers.stations),
        "different_stations": qualifiers.apart,
        "carrying": list(qualifiers.carrying),
        "within_seconds": qualifiers.within_seconds,
        "role": qualifiers.role,
        "response_type": qualifiers.response_type,
    }
    return {name: value for name, value in fields.items() if value}


def _requirements_json(requirements: Requirements) -> list[dict[str, Any]]:
    places = {tally_key(requirement): requirement for requirement in requirements}
    return [
        {"resource": places[key].resource, "count": count, "optional": places[key].optional}
        | qualifiers_json(places[key].qualifiers)
        for key, count in tally(requirements).items()
    ]


def _pick_json(pick: Pick, response_type: str) -> dict[str, Any]:
    return {
        "unit": pick.unit,
        "fills": pick.fills,
        "due": pick.due,
        "role": pick.role or None,
        "response_type": str(pick.response_type or response_type),
        "crew": pick.crew,
        "ems_only": pick.ems_only,
        "eta_seconds": pick.eta_seconds,
        "ranked_by": pick.basis.value,
        "travel": pick.trip.way.value if pick.trip and pick.trip.way else None,
        "substitute_for": pick.substitute_for or None,
        "agency": pick.agency or None,
        "carries": list(pick.carries),
        "reason": pick.reason,
    }
