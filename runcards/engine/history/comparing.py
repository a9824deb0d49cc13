"""The units that went against a card's places. They are matched just as dispatch matches them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from runcards.engine.fleet import Unit
from runcards.engine.names import listed, ordinal
from runcards.engine.notation import in_words
from runcards.engine.requirements import Requirements, choice_of, one_by_one, total
from runcards.engine.resources import Catalog, Requirement
from runcards.engine.selection import Selection, select_from
from runcards.engine.selection.ranking import Basis, Candidate
from runcards.engine.selection.solving.candidates import CallContext, CandidateIndex

# A card is read in at most this many ways, which is enough for eight places with two choices each.
MAX_READINGS = 256


@dataclass(frozen=True, slots=True)
class Eligibility:
    """The outside units that may fill an ordinary place: those of automatic aid, and those in the running order."""

    automatic_aid: frozenset[str]
    running_order: tuple[tuple[str, tuple[str, ...]], ...]


@dataclass(frozen=True, slots=True)
class Comparison:
    """How some units fit a card."""

    missing: Requirements
    extra: tuple[str, ...]
    # The required place at the scene that each unit filled.
    places: dict[str, Requirement]
    substitutes: int
    sentences: tuple[str, ...]

    @property
    def faults(self) -> tuple[int, int]:
        """Return a key that is lowest for the best fit."""
        return sum(place.count for place in self.missing) + len(self.extra), self.substitutes


def compare(card: Requirements, sent: tuple[Unit, ...], catalog: Catalog, eligibility: Eligibility) -> Comparison:
    """Return how the units fit the card, with each "else" taken as the choice that they fit best.

    Of two units that fit a place, the earlier in `sent` gets it.
    """
    comparisons = []
    for places, remarks in islice(_readings(card, catalog), MAX_READINGS):
        comparison = _compare(places, sent, catalog, eligibility)
        comparisons.append(replace(comparison, sentences=(*comparison.sentences, *remarks)))
        if not any(comparison.faults):
            break
    return min(comparisons, key=lambda comparison: comparison.faults)


def _readings(card: Requirements, catalog: Catalog) -> Iterator[tuple[Requirements, list[str]]]:
    """Yield the card's places for each way of making its choices, first choices first, with the choices in words."""
    places = one_by_one(card)
    for indexes in product(*(range(len(place.choices) or 1) for place in places)):
        chosen = [_chosen(place, index) for place, index in zip(places, indexes, strict=True)]
        remarks = (
            f"Judged by the {ordinal(index + 1)} choice: {in_words(place.choices[index], catalog)}."
            for place, index in zip(places, indexes, strict=True)
            if place.choices and not _may_go_unfilled(place)
        )
        yield total(part for parts in chosen for part in parts), list(dict.fromkeys(remarks))


def _compare(card: Requirements, sent: Sequence[Unit], catalog: Catalog, eligibility: Eligibility) -> Comparison:
    context = CallContext(running_order=dict(eligibility.running_order), ranks_by_running_order=False)

    def match(places: Sequence[Requirement], units: Sequence[Unit]) -> Selection:
        candidates = [Candidate(replace(unit, companion=""), None, Basis.NONE) for unit in units]
        fleet = CandidateIndex(candidates, eligibility.automatic_aid, {}, {}, context)
        return select_from(fleet, places, catalog, fire_related=False, dues={})

    needed = [place for place in card if not _may_go_unfilled(place)]
    allowed = [_as_required(place) for place in card if _may_go_unfilled(place)]
    if not all(place.is_plain for place in allowed):
        # A unit that could be the cover is the last to be counted at the scene.
        sent = sorted(sent, key=lambda unit: bool(match(allowed, [unit]).picks))
    required = match(needed, sent)
    going = {pick.unit for pick in required.picks}
    spare = [unit for unit in sent if unit.code not in going]
    others = match(allowed, spare).picks
    placed = going | {pick.unit for pick in others}
    # A brush unit's company goes with it by rule, whether or not it has a place.
    escorts = {unit.companion for unit in sent if unit.code in placed}
    extra = sorted(unit.code for unit in spare if unit.code not in placed | escorts)
    missing = tuple(shortfall.place for shortfall in required.shortfalls)
    substitutes = [pick for pick in required.picks if pick.substitute_for]
    sentences = []
    if missing:
        sentences.append(f"Short of {in_words(missing, catalog)}.")
    if extra:
        sentences.append(f"No place for {listed(extra)}.")
    sentences += [f"{pick.unit} stood in for {pick.substitute_for}." for pick in substitutes]
    sentences += [f"{pick.unit} is taken to have covered Station {pick.covers}." for pick in others if pick.covers]
    places = {
        code: place
        for place, codes in required.filled
        for code in codes
        if any((pick.unit, pick.fills) == (code, place.resource) for pick in required.picks)
    }
    return Comparison(missing, tuple(extra), places, len(substitutes), tuple(sentences))


def _may_go_unfilled(place: Requirement) -> bool:
    """Return whether an empty place is no miss. An export may omit covers, and cannot tell who was in time."""
    return place.optional or place.is_cover or all(part.qualifiers.within_seconds for part in place.parts)


def _chosen(place: Requirement, index: int) -> Requirements:
    """Return the places of one choice. If another choice has no time limit, one of them must be filled whole."""
    parts = choice_of(place, index)
    return parts if _may_go_unfilled(place) else tuple(map(_as_required, parts))


def _as_required(place: Requirement) -> Requirement:
    return replace(place, optional=False, qualifiers=replace(place.qualifiers, within_seconds=None))
