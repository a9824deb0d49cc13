"""Saved calls, each run against the card that it must get."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from runcards.engine.calls import Call, Facts
from runcards.engine.cards.almanac import with_switch
from runcards.engine.cards.differences import order_words, reordered, surplus
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, Escalation, look_up
from runcards.engine.cards.scenario_times import ScenarioError, moment_of, parse_dated, when_for
from runcards.engine.conditions.hours import DARKNESS
from runcards.engine.document import ResponseType, Scenario
from runcards.engine.document.alarm_names import UnknownAlarmError
from runcards.engine.fleet import Point
from runcards.engine.notation import NotationError, in_words, print_assignment
from runcards.engine.notation.assignments import ParsedAssignment
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, in_order
from runcards.engine.resources import UNQUALIFIED, Assignment, Catalog, NoUnits
from runcards.engine.streets.stored import MapError
from runcards.engine.warnings import WarningCode, code_of

ANY_DATE = datetime(2001, 1, 1, tzinfo=UTC)
# The qualifiers that a failure names, if nothing else differs.
DETAILS = {
    "the job": ("role",),
    "the source": ("agencies", "stations", "apart"),
    "the time limit": ("within_seconds",),
    "the driving": ("response_type",),
    "the equipment": ("carrying",),
}


@dataclass(frozen=True, slots=True)
class ScenarioResult:
    """What happened when a scenario was run."""

    scenario: Scenario
    # Why it fails, in sentences that do not name the scenario. Blank if it passes.
    problem: str
    # The cards in words. `actual` is blank, and `card` None, if the call could not be made.
    expected: str
    actual: str = ""
    card: Card | None = None

    @property
    def passed(self) -> bool:
        return not self.problem


def run_scenarios(policy: Policy) -> list[ScenarioResult]:
    return [run_scenario(policy, scenario) for scenario in policy.document.scenarios]


def run_scenario(policy: Policy, scenario: Scenario) -> ScenarioResult:
    """Return whether the call gets the expected card. A scenario that cannot be run fails, and does not raise."""
    problems = []
    try:
        wanted = policy.assignments.read(scenario.expects, bare_classes=True)
        expected = _card_words(wanted.places, wanted.no_units, scenario.response_type, policy.catalog)
    except NotationError as error:
        # A snapshot knows only the named units on its cards, so no card of it could match this one either.
        wanted = None
        expected = scenario.expects
        problems.append(f"No card can match the expected “{scenario.expects}”. {error}")
    try:
        card = card_for(policy, scenario)
    except ScenarioError as error:
        return ScenarioResult(scenario, " ".join([str(error), *problems]), expected)
    if wanted and (problem := _card_problem(card, wanted, scenario.in_order, policy.catalog)):
        problems.append(problem)
    if scenario.response_type not in (None, card.response_type):
        problems.append(f"The response is {card.response_type}, but should be {scenario.response_type}.")
    if problems and scenario.address:
        warnings = _facts_of(policy, scenario).warnings
        problems += [text for text in warnings if code_of(text) == WarningCode.ADDRESS_NOT_FOUND]
    actual = _card_words(card.places, card.no_units, card.response_type, policy.catalog)
    return ScenarioResult(scenario, " ".join(problems), expected, actual, card)


def _card_problem(card: Card, wanted: ParsedAssignment, order_counts: bool, catalog: Catalog) -> str:
    """Return how the card differs from the expected one, or "". A bare NONE accepts either meaning."""
    extra, missing = surplus(card.places, wanted.places), surplus(wanted.places, card.places)
    for detail, fields in DETAILS.items() if extra and missing else ():
        got, want = (_without(fields, places) for places in (extra, missing))
        if not (surplus(got, want) or surplus(want, got)):
            return (
                f"Only {detail} differs: the call gets {in_words(extra, catalog)}, "
                f"but should get {in_words(missing, catalog)}."
            )
    if extra or missing or wanted.no_units not in (None, card.no_units):
        gets = _card_words(card.places, card.no_units, None, catalog)
        return f"The call gets {gets}, but should get {_card_words(wanted.places, wanted.no_units, None, catalog)}."
    if order_counts and (stretches := reordered(card.places, wanted.places)):
        has, should_have = (order_words(stretch, catalog) for stretch in stretches)
        return f"Only the order differs: the card has {has}, but should have {should_have}."
    return ""


def _without(fields: Iterable[str], places: Requirements) -> Requirements:
    """Return the places as if they said nothing of these qualifiers."""
    blank = {name: getattr(UNQUALIFIED, name) for name in fields}
    return tuple(replace(place, qualifiers=replace(place.qualifiers, **blank)) for place in places)


def card_for(policy: Policy, scenario: Scenario) -> Card:
    """Return the card that the scenario's call gets.

    An unknown name or alarm raises ScenarioError. CAD would only be warned, but a scenario would be testing another
    call. The card is that of a greater alarm if a rule starts the call there.
    """
    facts = _facts_of(policy, scenario)
    card = look_up(policy, facts)
    if card.alarm < scenario.alarm:
        raise ScenarioError(f"{scenario.call_type} has no alarm {scenario.alarm}. Its last is alarm {card.alarm}.")
    return card


def _facts_of(policy: Policy, scenario: Scenario) -> Facts:
    moment = moment_of(scenario.when)
    named = {
        "call_types": [scenario.call_type],
        "zones": scenario.zones,
        "occupancies": [scenario.occupancy] if scenario.occupancy else [],
        "conditions": scenario.conditions,
        "modes": scenario.modes,
    }
    for section, spellings in named.items():
        glossary = policy.glossaries[section]
        if unknown := [spelling for spelling in spellings if glossary.find(spelling) is None]:
            raise ScenarioError(glossary.unknown(unknown[0]))
    dated = parse_dated(scenario.when)
    latitude, longitude = scenario.latitude, scenario.longitude
    call = Call(
        call_type=scenario.call_type,
        at=dated.replace(tzinfo=policy.time_zone) if dated and policy.switches else ANY_DATE,
        address=scenario.address,
        point=None if latitude is None or longitude is None else Point(latitude, longitude),
        zones=scenario.zones,
        conditions=scenario.conditions,
        modes=scenario.modes,
        occupancy=scenario.occupancy,
        alarm=scenario.alarm,
    )
    try:
        read = read_call(policy, call)
    except MapError as error:
        raise ScenarioError(f"Its address cannot be placed. {error}") from error
    except OverflowError as error:
        raise ScenarioError(f"The sun cannot be worked out for {scenario.when}.") from error
    # The time is set as it is written, so that no change to or from daylight saving can move it.
    facts = replace(read, minute=moment.minute, times=moment.times, almanac_lines=read.almanac_lines if dated else ())
    if dated:
        for switch in policy.switches:
            facts = with_switch(facts, switch, read.time_on(switch) == 1)
    if DARKNESS in policy.switches and not (dated and facts.point):
        _refuse_if_the_sun_decides(policy, facts)
    return facts


def _refuse_if_the_sun_decides(policy: Policy, facts: Facts) -> None:
    by_day, by_night = (look_up(policy, with_switch(facts, DARKNESS, is_dark)) for is_dark in (False, True))
    if len({(card.places, card.no_units, card.response_type) for card in (by_day, by_night)}) > 1:
        raise ScenarioError(
            "Its card depends on whether the sun is up, so it needs a latitude and longitude, and a date "
            "like “2026-07-04 22:00”."
        )


def scenario_for(policy: Policy, call: Call, name: str) -> Scenario:
    """Return a scenario for this call, expecting the card that it gets now, in its order."""
    scenario = Scenario(
        name=name,
        call_type=call.call_type,
        when=when_for(policy, call.at),
        address=call.address,
        latitude=call.point.latitude if call.point else None,
        longitude=call.point.longitude if call.point else None,
        zones=call.zones,
        occupancy=call.occupancy,
        conditions=call.conditions,
        modes=call.modes or (),
        alarm=call.alarm,
        expects="",
        in_order=True,
    )
    if call.alarm_name:
        try:
            alarm, _ = Escalation(policy, _facts_of(policy, scenario)).read_alarm(call.alarm, call.alarm_name)
        except UnknownAlarmError as error:
            raise ScenarioError(str(error)) from error
        scenario = replace(scenario, alarm=alarm)
    card = card_for(policy, scenario)
    expects = as_units(card.places, policy.catalog, card.no_units)
    return replace(scenario, expects=expects, response_type=card.response_type)


def as_units(requirements: Requirements, catalog: Catalog, no_units: NoUnits | None = None) -> str:
    """Return notation that names no class, so that it stays as it is when a class changes. It keeps the order."""
    places = in_order(replace(requirement, stands_for=(), backups=()) for requirement in requirements)
    return print_assignment(Assignment(requirements=places, no_units=no_units), catalog)


def _card_words(
    places: Requirements, no_units: NoUnits | None, response_type: ResponseType | None, catalog: Catalog
) -> str:
    remarks = ", ".join(filter(None, [no_units, response_type]))
    return in_words(places, catalog) + (f" ({remarks})" if remarks else "")
