"""The card's changes of quarters, which are filled from the units that the scene leaves."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from runcards.engine.cards.card import Card
from runcards.engine.crews import Crewing
from runcards.engine.fleet import Point, Status, Unit, UnitState
from runcards.engine.notation import in_words
from runcards.engine.resources import Catalog, Requirement
from runcards.engine.selection import Pick, Selection, Skipped, select_from
from runcards.engine.selection.line_up import LineUp, Offered
from runcards.engine.warnings import CodedWarning, WarningCode


def select_move_ups(
    lineup: LineUp,
    card: Card,
    sent: Sequence[Pick],
    crewing: Crewing,
    states: Mapping[str, UnitState],
    offered: Offered,
    catalog: Catalog,
) -> Selection:
    """Return the units for the card's changes of quarters, station by station in card order.

    Units are ranked from the station that they would cover. CAD's times are to the scene, so they are not used.
    """
    by_station: dict[str, list[Requirement]] = {}
    for place in card.places:
        if place.is_cover:
            by_station.setdefault(place.parts[0].qualifiers.covers, []).append(place)
    after = {code: _kept_at_its_post(state) for code, state in states.items()} | _gone(sent, "going to the scene")
    untimed = None if offered is None else dict.fromkeys(offered)
    selections = []
    for station, places in by_station.items():
        point = station_position(station, lineup.units)
        fleet = lineup.index(places, after, point, untimed, card.automatic_aid, crewing.pools(after))
        selections.append(select_from(fleet, places, catalog, fire_related=False, dues={}))
        after |= _gone(selections[-1].picks, f"going to cover Station {station}")
    # A company that goes only with its companion goes to the same station.
    picks = [
        replace(pick, covers=pick.covers or station)
        for station, selection in zip(by_station, selections, strict=True)
        for pick in selection.picks
    ]
    busy = {pick.unit for pick in (*sent, *picks)}
    skips = (
        Skipped(skip.unit, f"Not sent to cover Station {station}. {skip.reason}")
        for station, selection in zip(by_station, selections, strict=True)
        for skip in selection.skipped
        if skip.unit not in busy and not states.get(skip.unit, UnitState()).incident
    )
    return Selection(
        picks=tuple(picks),
        shortfalls=tuple(gap for selection in selections for gap in selection.shortfalls),
        skipped=tuple(skips),
        filled=tuple(pair for selection in selections for pair in selection.filled),
        decided=tuple(pair for selection in selections for pair in selection.decided),
        remarks=tuple(remark for selection in selections for remark in selection.remarks),
    )


def station_position(station: str, units: Iterable[Unit]) -> Point | None:
    """Return where a station is, from its units' quarters. None if it has no unit or no position."""
    return next((unit.quarters for unit in units if unit.station.upper() == station.upper() and unit.quarters), None)


def uncovered(move_ups: Selection, catalog: Catalog) -> list[str]:
    """Return a warning for each change of quarters that no unit can make."""
    return [
        CodedWarning(WarningCode.COVER_UNFILLED, f"Short of {in_words([gap.place], catalog)}. {gap.reason}")
        for gap in move_ups.shortfalls
    ]


def cover_left(picks: Sequence[Pick], states: Mapping[str, UnitState]) -> list[str]:
    """Return a warning for each of these units that leaves a station that it was covering."""
    posts = ((pick.unit, states[pick.unit].post) for pick in picks if pick.unit in states)
    return [
        CodedWarning(WarningCode.COVER_LEFT, f"{unit} leaves Station {post.station}, which it was covering.")
        for unit, post in posts
        if post and post.cover
    ]


def _kept_at_its_post(state: UnitState) -> UnitState:
    """Return the state of a unit that has moved up already as one that cannot move again."""
    if state.post is None or state.withheld:
        return state
    where = (
        f"covering Station {state.post.station}" if state.post.cover else f"attending incident {state.post.incident}"
    )
    return replace(state, withheld=where)


def _gone(picks: Sequence[Pick], why: str) -> dict[str, UnitState]:
    return {pick.unit: UnitState(Status.DISPATCHED, crew=pick.crew, withheld=why) for pick in picks}
