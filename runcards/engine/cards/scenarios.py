"""Saved calls, each run against the card that it must get."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from runcards.engine.calls import Call, Facts
from runcards.engine.cards.almanac import with_switch
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, look_up
from runcards.engine.cards.scenario_times import ScenarioError, moment_of, parse_dated, when_for
from runcards.engine.conditions.hours import DARKNESS
from runcards.engine.document import ResponseType, Scenario
from runcards.engine.fleet import Point
from runcards.engine.notation import NotationError, in_words, print_assignment
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, tally, total
from runcards.engine.resources import Assignment, Catalog

ANY_DATE = datetime(2001, 1, 1, tzinfo=UTC)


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
        wanted = policy.assignments.read(scenario.expects, bare_classes=True).requirements
        expected = _card_words(wanted, scenario.response_type, policy.catalog)
    except NotationError as error:
        # A snapshot knows only the named units on its cards, so no card of it could match this one either.
        wanted = None
        expected = scenario.expects
        problems.append(f"No card can match the expected “{scenario.expects}”. {error}")
    try:
        card = card_for(policy, scenario)
    except ScenarioError as error:
        return ScenarioResult(scenario, " ".join([str(error), *problems]), expected)
    if wanted is not None and tally(wanted) != tally(card.requirements):
        got, want = in_words(card.requirements, policy.catalog), in_words(wanted, policy.catalog)
        problems.append(f"The call gets {got}, but should get {want}.")
    if scenario.response_type not in (None, card.response_type):
        problems.append(f"The response is {card.response_type}, but should be {scenario.response_type}.")
    actual = _card_words(card.requirements, card.response_type, policy.catalog)
    return ScenarioResult(scenario, " ".join(problems), expected, actual, card)


def card_for(policy: Policy, scenario: Scenario) -> Card:
    """Return the card that the scenario's call gets.

    An unknown name or alarm raises ScenarioError. CAD would only be warned, but a scenario would be testing another
    call.
    """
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
    except OverflowError as error:
        raise ScenarioError(f"The sun cannot be worked out for {scenario.when}.") from error
    # The time is set as it is written, so that no change to or from daylight saving can move it.
    facts = replace(read, minute=moment.minute, times=moment.times, almanac_lines=read.almanac_lines if dated else ())
    if dated:
        for switch in policy.switches:
            facts = with_switch(facts, switch, read.time_on(switch) == 1)
    if DARKNESS in policy.switches and not (dated and facts.point):
        _refuse_if_the_sun_decides(policy, facts)
    card = look_up(policy, facts)
    if card.alarm != scenario.alarm:
        raise ScenarioError(f"{scenario.call_type} has no alarm {scenario.alarm}. Its last is alarm {card.alarm}.")
    return card


def _refuse_if_the_sun_decides(policy: Policy, facts: Facts) -> None:
    by_day, by_night = (look_up(policy, with_switch(facts, DARKNESS, is_dark)) for is_dark in (False, True))
    if (by_day.requirements, by_day.response_type) != (by_night.requirements, by_night.response_type):
        raise ScenarioError(
            "Its card depends on whether the sun is up, so it needs a latitude and longitude, and a date "
            "like “2026-07-04 22:00”."
        )


def scenario_for(policy: Policy, call: Call, name: str) -> Scenario:
    """Return a scenario for this call, expecting the card that it gets now."""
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
    )
    card = card_for(policy, scenario)
    return replace(scenario, expects=as_units(card.requirements, policy.catalog), response_type=card.response_type)


def as_units(requirements: Requirements, catalog: Catalog) -> str:
    """Return notation that names no class, so that it stays as it is when a class changes."""
    plain = total(replace(requirement, stands_for=(), backups=()) for requirement in requirements)
    return print_assignment(Assignment(requirements=plain), catalog)


def _card_words(requirements: Requirements, response_type: ResponseType | None, catalog: Catalog) -> str:
    return in_words(requirements, catalog) + (f" ({response_type})" if response_type else "")
