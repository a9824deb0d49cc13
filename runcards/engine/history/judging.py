"""A first dispatch against its card. The units that went are matched to places just as dispatch matches them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

from runcards.engine.cards.facts import read_call
from runcards.engine.cards.lookup import look_up
from runcards.engine.cards.matrix import shorthand
from runcards.engine.fleet import Unit
from runcards.engine.history.closer import Whereabouts
from runcards.engine.history.records import CadNames, NotJudged, PastCall
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements
from runcards.engine.resources import Catalog
from runcards.engine.selection import Selection, select
from runcards.engine.selection.ranking import Basis, Candidate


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
        self._compare = lru_cache(maxsize=20_000)(_compare)

    def judge(self, past: PastCall, policy: Policy | None, modes: tuple[str, ...] = ()) -> Judgement:
        """Return how the call's first dispatch compares with its card, or NOT_JUDGED with the reason."""
        known = [(run, unit) for run in past.runs if isinstance(unit := self._names.unit(run.unit, run.kind), Unit)]
        station = past.station or next((unit.station for _, unit in known if unit.station), "")
        blank = Judgement(
            AuditResult.NOT_JUDGED, past.call_type, station, " ".join(run.unit for run in past.first_dispatch)
        )
        try:
            return self._judge(blank, past, policy, modes)
        except NotJudged as error:
            return replace(blank, reason=error.reason, detail=": ".join(filter(None, error.args)) + ".")
        finally:
            self._whereabouts.note(past.at, known)

    def _judge(self, blank: Judgement, past: PastCall, policy: Policy | None, modes: tuple[str, ...]) -> Judgement:
        if policy is None:
            raise NotJudged("No revision was in force")
        facts = read_call(policy, self._names.call(policy, past, modes))
        card = look_up(policy, facts)
        sent = self._sent(past)
        if not card.requirements or any(requirement.is_everything for requirement in card.requirements):
            raise NotJudged("The card asks for no set number of units", card.call_type)
        result, detail, roles = self._compare(card.requirements, sent, policy.catalog, card.automatic_aid)
        order = next(filter(None, (policy.zones.by_name[name].station_order for name in facts.zones)), ())
        return replace(
            blank,
            result=result,
            call_type=card.call_type,
            station=past.station or (order[0] if order else blank.station),
            card=shorthand(card.requirements, policy.catalog),
            detail=detail,
            closer=self._whereabouts.closer(policy, past, facts.point, order, sent, roles),
        )

    def _sent(self, past: PastCall) -> tuple[Unit, ...]:
        """Return the units of the first dispatch, by code. Raises NotJudged if one is unknown, or there is none."""
        units = {run.unit: self._names.unit(run.unit, run.kind) for run in past.first_dispatch}
        if unknown := [name for name, unit in units.items() if not unit]:
            raise NotJudged("A unit is not in the fleet", ", ".join(unknown[:5]))
        sent = {unit.code: unit for unit in units.values() if isinstance(unit, Unit)}
        if not sent:
            raise NotJudged("The export names no unit")
        return tuple(sent[code] for code in sorted(sent))


def _compare(
    card: Requirements, sent: tuple[Unit, ...], catalog: Catalog, aid: frozenset[str]
) -> tuple[AuditResult, str, dict[str, str]]:
    """Return the result, the same in words, and the resource that each unit stood for.

    Each `Auditor` caches this by its arguments until the audit ends, since the same units answer the same card often.
    """

    def match(places: Requirements, units: Sequence[Unit]) -> Selection:
        candidates = [Candidate(replace(unit, companion=""), None, Basis.NONE) for unit in units]
        return select(places, candidates, catalog=catalog, automatic_aid=aid)

    required = match(card, sent)
    roles = {pick.unit: pick.fills for pick in required.picks}
    spare = [unit for unit in sent if unit.code not in roles]
    optional = tuple(replace(requirement, optional=False) for requirement in card if requirement.optional)
    placed = {*roles, *(pick.unit for pick in match(optional, spare).picks)}
    # A brush unit's company goes with it by rule, whether or not it has a place.
    escorts = {unit.companion for unit in sent if unit.code in placed}
    extra = [unit.code for unit in spare if unit.code not in placed | escorts]
    missing = [shortfall.place for shortfall in required.shortfalls]
    sentences = []
    if missing:
        sentences.append(f"Short of {in_words(missing, catalog)}.")
    if extra:
        sentences.append(f"No place for {listed(extra)}.")
    sentences += [f"{pick.unit} stood in for {pick.substitute_for}." for pick in required.picks if pick.substitute_for]
    if missing:
        result = AuditResult.WRONG_TYPE if extra else AuditResult.SHORT
    else:
        result = AuditResult.OVER if extra else AuditResult.AS_WRITTEN
    return result, " ".join(sentences), roles
