"""The cards in the book: the call table, and a table by alarm for each card that a row cannot hold."""

from collections.abc import Iterable, Iterator, Sequence

from runcards.engine.cards.matrix import MatrixCell, shorthand
from runcards.engine.names import listed
from runcards.engine.notation import in_words
from runcards.engine.policy import Policy
from runcards.engine.requirements import Requirements, at_scene, in_order
from runcards.engine.resources import NoUnits
from runcards.exports.cells import Step, cells_of, changes_of_quarters, repeat_of, steps_of, varying_rules
from runcards.exports.parts import Chapter, Grid

BY_ALARM = "Cards by alarm"
MAX_ZONES_NAMED = 8
NONE_MEANS = {
    None: "No units",
    NoUnits.NO_RESPONSE: "No response: send nothing",
    NoUnits.DISPATCHERS_CHOICE: "Dispatcher's choice: you decide what to send",
}
ALARM_COLUMNS = (("Alarm", 2), ("To the scene, in this order", 3.7), ("Change of quarters", 2.3), ("Also", 2.3))

Rows = tuple[tuple[str, ...], ...]


class BookCards:
    """Every card of a policy, set out for the book."""

    def __init__(self, policy: Policy) -> None:
        self._policy = policy
        names = sorted(policy.call_types, key=str.casefold)
        self._cells = {name: {cell.zone: cell for cell in cells_of(policy, name)} for name in names}
        self._by_alarm = {name for name, cells in self._cells.items() if _needs_a_table(policy, name, cells.values())}
        # For each zone, and None for anywhere else: each table's rows, and the call types that have it.
        self._tables: dict[str | None, dict[Rows, list[str]]] = {}
        # For each call type, the zones that have a table of their own.
        self._own_in: dict[str, list[str]] = {name: [] for name in names}
        for name, cells in self._cells.items():
            usual = self._table(name, cells[None]) if name in self._by_alarm else ()
            for zone, cell in cells.items() if usual else ():
                rows = self._table(name, cell)
                if zone is None or rows != usual:
                    self._tables.setdefault(zone, {}).setdefault(rows, []).append(name)
                    self._own_in[name] += [zone] if zone else []

    def call_table(self) -> Chapter:
        rows = [
            self._call_row(name, cell)
            for name, cells in self._cells.items()
            for cell in cells.values()
            if cell.zone is None or name not in self._by_alarm
        ]
        columns = [
            ("Call type", 3.1),
            ("Response", 1.6),
            ("First alarm", 2.7),
            ("Total at each greater alarm", 3),
            ("See rules", 1),
        ]
        about = "Where a row names rules, check them: they change the card at some sites, times, conditions or modes."
        return Chapter("Call table", [about], [Grid("", columns, rows)])

    def by_alarm(self) -> Chapter:
        about = (
            "Each row is what that alarm adds, unless it gives the whole card. To go straight to a greater alarm, "
            "send every row down to it. A zone that has a card of its own shows it under “When CAD is down”."
        )
        return Chapter(BY_ALARM, [about], self.of_zone(None))

    def of_zone(self, zone: str | None) -> list[Grid]:
        """Return the tables by alarm that are this zone's own."""
        start = f"{zone}: " if zone else ""
        return [Grid(start + listed(names), ALARM_COLUMNS, rows) for rows, names in self._tables.get(zone, {}).items()]

    def _call_row(self, name: str, cell: MatrixCell) -> list[str]:
        policy = self._policy
        entry = policy.call_types[name]
        first = cell.cards[0]
        label = f"{name}\nin {cell.zone}" if cell.zone else "\n".join(filter(None, [name, entry.code, entry.note]))
        opening = [
            first.alarm_name,
            cell.classes,
            card_text(policy, first.places, first.no_units),
            *(f"Notify {notice.who}" for notice in first.notify),
            _aid_words(policy, sorted(first.automatic_aid)),
        ]
        if name in self._by_alarm:
            later = [f"See “{BY_ALARM}”.", _own_cards(self._own_in[name])]
        else:
            later = [f"{card.alarm}: {shorthand(card.places, policy.catalog)}" for card in cell.cards[1:]]
        return [label, first.response_type.capitalize(), _lines(opening), _lines(later), _rule_numbers(cell)]

    def _table(self, name: str, cell: MatrixCell) -> Rows:
        """Return the cell's rows by alarm. Those that only repeat the type that it becomes are left to that one."""
        rows = self._alarm_rows(name, cell)
        call_types = {card.alarm: card.call_type for card in cell.cards}.values()
        for count, other in enumerate(call_types, 1):
            if other != name and other in self._by_alarm:
                cells = self._cells[other]
                theirs = self._alarm_rows(other, cells.get(cell.zone, cells[None]))[1:]
                if theirs and [row[1:] for row in theirs] == [row[1:] for row in rows[count:]]:
                    return (
                        *rows[:count],
                        ("Later alarms", f"As {other} in the call's zone, from its second row", "", ""),
                    )
        return rows

    def _alarm_rows(self, name: str, cell: MatrixCell) -> Rows:
        policy = self._policy
        steps = steps_of(policy, name, cell)
        repeat = repeat_of(policy, name, cell)
        # These are printed with the zone.
        zone_notes = {policy.zones.by_name[cell.zone].note} if cell.zone else set()
        rows = []
        for step, before in zip([*steps, *filter(None, [repeat])], [None, *steps], strict=False):
            card = step.card
            places = card.places if step.added is None else step.added
            scene = list(_in_words(policy, at_scene(places)))
            covers = list(_in_words(policy, changes_of_quarters(places)))
            if before and step.added is None:
                scene.insert(0, "The whole card, counting the units that are sent already:")
                covers[:0] = ["In all:"] if covers else []
            title = [f"{card.alarm}: {card.alarm_name}" if card.alarm_name else str(card.alarm)]
            title += [f"or {alias}" for alias in step.aliases]
            if step is repeat:
                title.append("and each further alarm")
            elif card.alarm > 1 and not before:
                title.append("Start here")
            also = [
                *_changes(step, before, name),
                *(f"Notify {who}" for who in step.notify),
                _aid_words(policy, step.automatic_aid),
                *(note for note in step.notes if note not in zone_notes),
                f"See rules {numbers}" if not before and (numbers := _rule_numbers(cell)) else "",
            ]
            nothing = "Nothing more" if before else NONE_MEANS[card.no_units]
            rows.append((_lines(title), _lines(scene) or nothing, _lines(covers), _lines(also)))
        return tuple(rows)


def card_text(policy: Policy, places: Requirements, no_units: NoUnits | None) -> str:
    """Return a card in shorthand, or a line in words for each place if any says more. Changes of quarters go last."""
    if not places:
        return NONE_MEANS[no_units]
    if all(place.is_plain for place in places):
        return shorthand(places, policy.catalog)
    covers = list(_in_words(policy, changes_of_quarters(places)))
    return _lines([*_in_words(policy, at_scene(places)), "Change of quarters:" if covers else "", *covers])


def _needs_a_table(policy: Policy, call_type: str, cells: Iterable[MatrixCell]) -> bool:
    """Return whether the call type's greater alarms say more than a total in shorthand can."""
    if any(level.aliases or level.repeats for level in policy.call_types[call_type].alarms):
        return True
    has_alarm_rules = any(rule.entry.alarms for rule in policy.rule_index.about(call_type))
    for cell in cells:
        first, *later = cell.cards
        if first.alarm > 1 or (later and has_alarm_rules):
            return True
        for card in later:
            is_plain = all(place.is_plain for place in card.places)
            if card.alarm_name or not is_plain or any(notice.rule is None for notice in card.notify):
                return True
    return False


def _changes(step: Step, before: Step | None, call_type: str) -> Iterator[str]:
    """Yield the call type and the response type, where they are not the ones that the call had."""
    card = step.card
    if card.call_type != (before.card.call_type if before else call_type):
        yield f"It is now {card.call_type}"
    if card.response_type != (before.card.response_type if before else "emergency"):
        yield f"Respond {card.response_type}"


def _in_words(policy: Policy, places: Requirements) -> Iterator[str]:
    return (f"• {in_words([place], policy.catalog)}" for place in in_order(places))


def _aid_words(policy: Policy, agencies: Sequence[str]) -> str:
    return f"Automatic aid: {listed(policy.catalog[code].name for code in agencies)}" if agencies else ""


def _own_cards(zones: Sequence[str]) -> str:
    if len(zones) > MAX_ZONES_NAMED:
        return f"{len(zones):,} zones have their own card: look in the call's zone first."
    return f"It has its own card in {listed(zones)}: see that zone." if zones else ""


def _rule_numbers(cell: MatrixCell) -> str:
    return ", ".join(map(str, sorted(varying_rules(cell))))


def _lines(lines: Sequence[str]) -> str:
    return "\n".join(filter(None, lines))
