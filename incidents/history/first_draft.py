"""A fleet and run cards proposed from history, for a department that has no table."""

import re
from dataclasses import asdict, replace
from datetime import datetime
from typing import Any

from common.actors import Actor
from common.errors import Conflict
from departments.changes import changing
from departments.roles import ADMINISTRATORS, EDITORS, require_role
from incidents.history.reading import StudyInputs, inputs_hash
from incidents.models import Study
from runcards.department_file.shape import TypeEntry, UnitEntry
from runcards.engine.document import CallType, Document, Settings
from runcards.engine.document.glossary import glossaries
from runcards.engine.fleet import Unit
from runcards.engine.history.habits import Habit, Habits
from runcards.engine.history.records import IGNORE, UNIT_TYPE, with_priority
from runcards.engine.names import name_key
from runcards.engine.notation import in_words, print_assignment
from runcards.engine.notation.terms import MAX_COUNT
from runcards.engine.resources import Assignment, Kind, Requirement
from runcards.engine.streets.street_map import StreetMap
from runcards.engine.streets.travel import Travel
from runcards.fleet import read_fleet, write_fleet
from runcards.imports.fleet_plan import FleetPlan
from runcards.lifecycle.drafts import change_draft
from runcards.models import PolicySettings, Revision
from runcards.rows.saving import holding_drafts
from runcards.stored_maps import stored_map

OUTDATED = "The history, fleet or policy has changed since this was proposed. Propose it again."
# A contractor's ambulance fills the same place on a card as the department's own.
CONTRACTED = re.compile(r"(private|contract(ed|or)?)( (ambulance|ems|medic))?", re.IGNORECASE)
AMBULANCES = ("medic", "ambulance")


def propose(reading: StudyInputs) -> dict[str, Any]:
    """Return the types and units that the fleet lacks, and for each call type the card that CAD most often sent."""
    plan = FleetPlan(reading.fleet)
    habits = Habits({station.number: station.point for station in reading.fleet.stations}, _travel(reading))
    for past, _ in reading.calls("Reading the calls"):
        habits.note(past)
    remarks: dict[str, None] = {}
    # Contractors last, so that the type that they join is there.
    units = sorted(habits.kinds, key=lambda unit: (bool(CONTRACTED.fullmatch(habits.kind_of(unit))), unit))
    types = {unit: _type_of(unit, habits, plan, reading, remarks) for unit in units}
    cards = [_card(habit, plan) for habit in habits.usual(types.__getitem__)]
    plain = {card["call_type"]: card["assignment"] for card in cards if not card["priority"]}
    for card in cards:
        if card["priority"] and card["assignment"] == plain[card["call_type"]]:
            card["name"] = card["call_type"]
    known = {entry.code for part in (reading.fleet.types, reading.fleet.units) for entry in part}
    return {
        "types": [asdict(entry) for entry in plan.fleet.types if entry.code not in known],
        "units": [asdict(entry) for entry in plan.fleet.units if entry.code not in known],
        "cards": cards,
        "matched": sum(card["supporting"] for card in cards),
        "counted": sum(card["calls"] for card in cards),
        "remarks": list(remarks),
    }


def adopt_proposal(*, study: Study, actor: Actor, now: datetime) -> Revision:
    """Add the proposed units to the fleet, and to a draft the call types that it lacks. Return the draft.

    Raises Conflict if the history, fleet or policy has changed since the study.
    """
    department, proposal = study.department, study.summary
    require_role(actor, department, ADMINISTRATORS if proposal.get("units") else EDITORS, "adopt this proposal")
    fleet = read_fleet(department)
    reason = "Proposed from CAD history"

    def add_call_types(document: Document) -> Document:
        known = glossaries(document)["call_types"]
        cards: dict[str, list[dict[str, Any]]] = {}
        for card in proposal["cards"]:
            if not (known.find(card["name"]) or known.find(card["call_type"])):
                cards.setdefault(name_key(card["name"]), []).append(card)
        return replace(document, call_types=(*document.call_types, *map(_call_type, cards.values())))

    def add_units() -> None:
        types = (TypeEntry(**_tupled(entry)) for entry in proposal["types"])
        units = (UnitEntry(**_tupled(entry)) for entry in proposal["units"])
        with changing(department, actor, reason):
            if read_fleet(department) != fleet:
                raise Conflict(OUTDATED)
            write_fleet(department, fleet, replace(fleet, types=(*fleet.types, *types), units=(*fleet.units, *units)))

    with holding_drafts(department):
        if study.mark != inputs_hash(study):
            raise Conflict(OUTDATED)
        draft = department.revisions.filter(status=Revision.Status.DRAFT).first()
        return change_draft(
            department=department,
            draft=draft,
            change=add_call_types,
            with_it=add_units,
            actor=actor,
            reason=reason,
            now=now,
        )


def _travel(reading: StudyInputs) -> Travel:
    """Return travel on the newest revision's map. Only its settings are read, since it may have no cards yet."""
    standing = reading.department.revisions.exclude(status__in=[Revision.Status.WITHDRAWN, Revision.Status.CANCELLED])
    rows = PolicySettings.objects.filter(revision=reading.study.revision or standing.first())
    values = rows.values("city", "state", "detour_factor", "street_map", "address_points").first()
    settings = Settings(**values) if values else Settings()
    return Travel(settings, StreetMap(settings, stored_map) if settings.maps else None)


def _type_of(name: str, habits: Habits, plan: FleetPlan, reading: StudyInputs, remarks: dict[str, None]) -> str:
    """Return a unit's type code, or "" if it is to be ignored. If the fleet lacks the unit, add it to the plan."""
    kind = habits.kind_of(name)
    known = reading.names.unit(name, kind)
    if known == IGNORE or (isinstance(known, Unit) and known.code in plan.parts["units"]):
        return known.type if isinstance(known, Unit) else ""
    found = plan.find(known.type if isinstance(known, Unit) else kind, Kind.TYPE)
    if not found and CONTRACTED.fullmatch(kind) and not reading.names.meaning(UNIT_TYPE, kind):
        found = next(filter(None, (plan.find(word, Kind.TYPE) for word in AMBULANCES)), None)
        if found:
            remarks[f"Units that CAD calls {kind} are counted as {found.name.lower()}s."] = None
    code = found.code if found else plan.new_type(kind if name_key(kind) else "Other")
    station = habits.station_of(name)
    assumption = f"From CAD history, which calls it {kind}."
    if station:
        assumption += " Its station is inferred from its calls."
    unit = UnitEntry(code=plan.free_code(name), name=name, type=code, station=station, assumption=assumption)
    plan.put("units", unit)
    return code


def _card(habit: Habit, plan: FleetPlan) -> dict[str, Any]:
    requirements = tuple(Requirement((code,), min(count, MAX_COUNT)) for code, count in habit.complement)
    return asdict(habit) | {
        "name": with_priority(habit.call_type[:150], habit.priority) if habit.priority else habit.call_type,
        "assignment": print_assignment(Assignment((), requirements), plan.catalog),
        "words": in_words(requirements, plan.catalog),
    }


def _call_type(cards: list[dict[str, Any]]) -> CallType:
    supporting, calls = (sum(card[name] for card in cards) for name in ("supporting", "calls"))
    share = (
        f"CAD sent this to {supporting:,} of {calls:,} such calls." if calls else "The commonest over all priorities."
    )
    return CallType(
        name=cards[0]["name"], assignment=cards[0]["assignment"], assumption=f"Proposed from history. {share}"
    )


def _tupled(values: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
