"""Changes in which units are due first: a zone's ranking and running order, and a house's turnout."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from runcards.engine.cards.differences import in_same_order
from runcards.engine.document import AgencyStandard, Ranking, StationStandard, Zone
from runcards.engine.fleet import Unit
from runcards.engine.impact.pairing import paired
from runcards.engine.impact.remarks import Remark
from runcards.engine.names import listed, ordinal
from runcards.engine.notation import resource_words
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog, Kind

# Whom a unit passes is said only if they are this few.
MAX_PASSED = 2

House = StationStandard | AgencyStandard


def ranking_remarks(before: Policy, after: Policy, units: Iterable[Unit]) -> Iterator[Remark]:
    """Yield a remark for each changed ranking, running order and turnout. `units` says which are neighbours'."""
    catalog = Catalog([*before.catalog, *after.catalog])
    agencies = {unit.code: _name(unit.agency, catalog) for unit in units if unit.agency}
    orders = _RunningOrders(catalog, agencies)
    for old_name, new_name in paired(before, after, "zones"):
        old, new = before.zones.by_name.get(old_name), after.zones.by_name.get(new_name)
        if old and new:
            was, now = _ranking(old) or before.settings.ranking, _ranking(new) or after.settings.ranking
            if was != now and _ranking(old) != _ranking(new):
                yield Remark(f"In {new.name}, units are now ranked by {now}, not by {was}.")
            yield from orders.changes(old, new)
        elif new and (ranking := _ranking(new)):
            yield Remark(f"In {new.name}, units are ranked by {ranking}.", details=orders.in_full(new))
        elif old and old.running_order:
            yield Remark(f"The running order of {old.name} goes with the zone.", details=orders.in_full(old))
    old_houses, new_houses = _houses(before, catalog), _houses(after, catalog)
    for title in {**old_houses, **new_houses}:
        old_house, new_house = old_houses.get(title), new_houses.get(title)
        if _own_turnout(old_house) != _own_turnout(new_house):
            took, takes = _turnout_words(old_house, before), _turnout_words(new_house, after)
            yield Remark(f"{title} now turns out in {takes}. It was {took}. Other units may be due first.")


class _RunningOrders:
    """Words for running orders. `agencies` has the name of each outside unit's agency."""

    def __init__(self, catalog: Catalog, agencies: Mapping[str, str]) -> None:
        self._catalog = catalog
        self._agencies = agencies
        self._names = {unit.code: unit.name or unit.code for unit in catalog if unit.kind is Kind.UNIT}

    def in_full(self, zone: Zone) -> tuple[str, ...]:
        return tuple(f"Order of {self._noun(kind)}: {self._list(order)}" for kind, order in zone.running_order.items())

    def changes(self, old: Zone, new: Zone) -> Iterator[Remark]:
        """Yield a remark for each type whose order differs. To drop a neighbour's unit is a reduction."""
        for kind in {**old.running_order, **new.running_order}:
            was, now = old.running_order.get(kind, ()), new.running_order.get(kind, ())
            if was == now:
                continue
            gone = [code for code in was if code not in now]
            moves = [
                *self._moves(was, now),
                *(f"{self._unit(code)} joins as {_turn(code, now)}" for code in now if code not in was),
                *(f"{self._unit(code)} is no longer listed (it was {_turn(code, was)})" for code in gone),
            ]
            yield Remark(
                f"Running order of {self._noun(kind)} in {new.name}: {'; '.join(moves)}.",
                reduces=any(code in self._agencies for code in gone),
                details=(f"Before: {self._list(was)}", f"After: {self._list(now)}"),
            )

    def _moves(self, was: Sequence[str], now: Sequence[str]) -> Iterator[str]:
        """Yield the fewest moves that give the new order. A unit that only closes a gap has not moved."""
        steady = {was[index] for index, _ in in_same_order(was, now)}
        for turn, code in enumerate(now):
            if code in steady or code not in was:
                continue
            earlier = was.index(code)
            passed = [other for other in was[:earlier] if other in now[turn:]]
            passed_by = [other for other in was[earlier:] if other in now[:turn]]
            way, side, others = ("up", "ahead of", passed) if passed else ("down", "behind", passed_by)
            whom = listed(map(self._unit, others)) if len(others) <= MAX_PASSED else f"{len(others)} others"
            yield f"{self._unit(code)} moves {way}, {side} {whom} (now {_turn(code, now)}, was {_turn(code, was)})"

    def _unit(self, code: str) -> str:
        name, agency = self._names.get(code, code), self._agencies.get(code, "")
        return name if agency.casefold() in name.casefold() else f"{name} of {agency}"

    def _list(self, codes: Iterable[str]) -> str:
        return ", ".join(map(self._unit, codes)) or "none"

    def _noun(self, kind: str) -> str:
        return resource_words([kind], self._catalog, count=2) if kind in self._catalog else kind


def _turn(code: str, order: Sequence[str]) -> str:
    return ordinal(order.index(code) + 1)


def _name(code: str, catalog: Catalog) -> str:
    return (catalog[code].name or code) if code in catalog else code


def _ranking(zone: Zone) -> Ranking | None:
    """Return the zone's own ranking, or None if it has the department's."""
    return zone.ranking or (Ranking.RUNNING_ORDER if zone.running_order else None)


def _houses(policy: Policy, catalog: Catalog) -> dict[str, House]:
    stations = {f"Station {entry.station}": entry for entry in policy.document.stations}
    return {
        **stations,
        **{f"{_name(entry.agency, catalog)} ({entry.agency})": entry for entry in policy.document.agencies},
    }


def _own_turnout(house: House | None) -> tuple[int | None, dict[str, int]]:
    return (house.turnout_seconds, dict(house.turnout_by_hours)) if house else (None, {})


def _turnout_words(house: House | None, policy: Policy) -> str:
    seconds, by_hours = _own_turnout(house)
    usual = f"the department's {_duration(policy.settings.turnout_seconds)}" if seconds is None else _duration(seconds)
    parts = [f"{_duration(then)} during {hours}" for hours, then in by_hours.items()]
    return f"{', '.join(parts)}, and otherwise {usual}" if parts else usual


def _duration(seconds: int) -> str:
    minutes, rest = divmod(seconds, 60)
    return f"{minutes} min" if minutes and not rest else f"{seconds} sec"
