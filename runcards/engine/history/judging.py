"""A past call's first dispatch against its card."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from runcards.engine.calls import Facts
from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import Card, look_up
from runcards.engine.cards.matrix import shorthand
from runcards.engine.document.alarm_names import alarm_title
from runcards.engine.fleet import Unit
from runcards.engine.history.closer import Whereabouts
from runcards.engine.history.comparing import Comparison, Eligibility, compare
from runcards.engine.history.records import CadNames, NotJudged, PastCall, alarm_of
from runcards.engine.policy import Policy
from runcards.engine.resources import NoUnits
from runcards.engine.selection.line_up import LineUp
from runcards.engine.selection.solving.running_order import due_positions
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.travel import TripsTo


class AuditResult(StrEnum):
    """How a first dispatch compares with its card. WRONG_TYPE is both short and over."""

    AS_WRITTEN = "as written"
    SHORT = "short"
    OVER = "over"
    WRONG_TYPE = "wrong type"
    NOT_JUDGED = "not judged"


@dataclass(frozen=True, slots=True)
class Judgement:
    """The audit of one past call."""

    result: AuditResult
    call_type: str
    station: str
    sent: str
    card: str = ""
    detail: str = ""
    # Why it could not be judged, without the particulars.
    reason: str = ""
    # None where positions and busy times do not allow the question. Blank where no closer unit was free.
    closer: str | None = None


class Auditor:
    """Judges past calls against their cards. Give it the calls in order of time: it follows which units are busy."""

    def __init__(self, names: CadNames) -> None:
        self._names = names
        self._whereabouts = Whereabouts()
        # The same units answer the same card often.
        self._compare = lru_cache(maxsize=20_000)(compare)

    def judge(
        self, past: PastCall, policy: Policy | None, modes: tuple[str, ...] = (), closures: Sequence[Closure] = ()
    ) -> Judgement:
        """Return how the call's first dispatch compares with its card, or NOT_JUDGED with the reason."""
        known = [(run, unit) for run in past.runs if isinstance(unit := self._names.unit(run.unit, run.kind), Unit)]
        station = past.station or next((unit.station for _, unit in known if unit.station), "")
        blank = Judgement(
            AuditResult.NOT_JUDGED, past.call_type, station, " ".join(run.unit for run in past.first_dispatch)
        )
        try:
            return self._judge(blank, past, policy, modes, closures)
        except NotJudged as error:
            return replace(blank, reason=error.reason, detail=": ".join(filter(None, error.args)) + ".")
        finally:
            self._whereabouts.note(past.at, known)

    def _judge(
        self,
        blank: Judgement,
        past: PastCall,
        policy: Policy | None,
        modes: tuple[str, ...],
        closures: Sequence[Closure],
    ) -> Judgement:
        if policy is None:
            raise NotJudged("No revision was in force")
        facts = read_call(policy, self._names.call(policy, past, modes))
        cards = _possible_cards(policy, facts, past)
        sent = self._sent(past)
        if not (sent or cards[0].no_units is NoUnits.NO_RESPONSE):
            raise NotJudged("The export names no unit")
        if not _has_set_units(cards[0]):
            raise NotJudged("The card asks for no set number of units", cards[0].call_type)
        lineup = LineUp(policy, facts.zones, sent, past.at, closures)
        position = facts.position
        trips = lineup.travel.to(position.point, is_building=position.is_building) if position else None
        fits = [(card, self._fit(policy, card, lineup, trips)) for card in cards if _has_set_units(card)]
        card, comparison = min(fits, key=lambda fit: fit[1].faults)
        self._check_known_well_enough(comparison, sent)
        level = [f"Judged at {alarm_title(card.alarm, [card.alarm_name])}."] if card.alarm > 1 else []
        return replace(
            blank,
            result=_result_of(comparison),
            call_type=card.call_type,
            station=past.station or next(iter(lineup.station_order), blank.station),
            card=shorthand(card.places, policy.catalog),
            detail=" ".join([*comparison.sentences, *level]),
            closer=self._whereabouts.passed_over(policy, lineup, facts.point, comparison.places, trips),
        )

    def _fit(self, policy: Policy, card: Card, lineup: LineUp, trips: TripsTo | None) -> Comparison:
        """Return how the line-up's units fit the card. Of two that could be its cover, the one due later is."""
        units = tuple(lineup.units)
        if any(place.is_cover for place in card.requirements):
            fleet = lineup.index((), {}, trips.scene if trips else None, None, card.automatic_aid, {}, trips=trips)
            due = due_positions(lineup.running_order, fleet, policy.catalog)
            units = tuple(sorted(fleet.units, key=lambda unit: due.get(fleet.ranks[unit.code], math.inf)))
        eligibility = Eligibility(card.automatic_aid, tuple(lineup.running_order.items()))
        return self._compare(card.requirements, units, policy.catalog, eligibility)

    def _sent(self, past: PastCall) -> tuple[Unit, ...]:
        """Return the units of the first dispatch, by code. Raises NotJudged if one is unknown."""
        units = {run.unit: self._names.unit(run.unit, run.kind) for run in past.first_dispatch}
        if unknown := [name for name, unit in units.items() if not unit]:
            raise NotJudged("A unit is not in the fleet", ", ".join(unknown[:5]))
        sent = {unit.code: unit for unit in units.values() if isinstance(unit, Unit)}
        return tuple(sent[code] for code in sorted(sent))

    def _check_known_well_enough(self, comparison: Comparison, sent: Sequence[Unit]) -> None:
        """Raise NotJudged if a unit that is known only by its type might be what an empty place asks for."""
        wanted = {code for place in comparison.missing if place.qualifiers.limit_the_units for code in place.options}
        doubtful = (unit for unit in sent if unit.code in comparison.extra and unit.type in wanted)
        if unknown := [unit.code for unit in doubtful if not self._names.is_in_fleet(unit)]:
            raise NotJudged("A unit's station, agency and equipment are not known", ", ".join(unknown[:5]))


def _possible_cards(policy: Policy, facts: Facts, past: PastCall) -> list[Card]:
    """Return the card at the export's alarm. If units were added later, those of the alarms below it come first."""
    alarm = alarm_of(policy, facts, past)
    if alarm == 1:
        return [look_up(policy, facts)]
    last = look_up(policy, replace(facts, alarm=alarm))
    lower = range(1, last.alarm) if past.has_later_units else ()
    return [*(look_up(policy, replace(facts, alarm=number)) for number in lower), last]


def _has_set_units(card: Card) -> bool:
    if not card.requirements:
        return card.no_units is NoUnits.NO_RESPONSE
    return not any(requirement.is_everything for requirement in card.requirements)


def _result_of(comparison: Comparison) -> AuditResult:
    if comparison.missing:
        return AuditResult.WRONG_TYPE if comparison.extra else AuditResult.SHORT
    return AuditResult.OVER if comparison.extra else AuditResult.AS_WRITTEN
