"""Rules that a card's lines imply: a unit that goes on a condition, and whom the first alarm tells."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from importing.preview import Preview, RowAction
from runcards.engine.document import Document, Rule, Term
from runcards.engine.document.glossary import glossaries
from runcards.engine.names import listed, name_key
from runcards.engine.rules.sentences import rule_conditions

# Each such rule says where it came from, so that the next import can change it and leave hand-written rules alone.
FROM_CARD = "From the imported card: "
SAID_OF_A_CONDITION = re.compile(
    r"(?i)\A(?:there (?:is|are) )?(?:an? |the )?|(?: (?:is|are))? (?:indicated|reported)\Z"
)


def is_implied(rule: Rule) -> bool:
    return rule.assumption.startswith(FROM_CARD) and len(rule.call_types) == 1


class ImpliedRules:
    """The implied rules among `rules`, which it changes in place. `number` gives the next rule's number."""

    def __init__(self, document: Document, rules: dict[int, Rule], number: Callable[[], int]) -> None:
        self._rules = rules
        self._number = number
        self._glossary = glossaries(document)["conditions"]
        self.conditions = {name_key(term.name): term for term in document.conditions}
        self._numbers: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
        for rule in filter(is_implied, rules.values()):
            self._numbers[_level_of(rule)].append(rule.number)

    def condition(self, written: str) -> str:
        """Return the policy's name for the condition in "if fire is indicated", adding it if it is new."""
        name = SAID_OF_A_CONDITION.sub("", written) or written
        if known := self._glossary.find(written) or self._glossary.find(name):
            return known
        term = self.conditions.get(name_key(name), Term(name=name))
        spellings = {name_key(text): text for text in (written, re.sub(r"(?i) (is|are) ", " ", written))}
        held = {name_key(text) for each in (term, *self.conditions.values()) for text in (each.name, *each.aliases)}
        aliases = (text for key, text in spellings.items() if key not in held and "," not in text)
        self.conditions[name_key(name)] = replace(term, aliases=(*term.aliases, *aliases))
        return term.name

    def at(self, level: Rule) -> list[Rule]:
        """Return the implied rules for the call type, zones and alarm of this one."""
        return [self._rules[number] for number in self._numbers[_level_of(level)]]

    def put(self, level: Rule, wanted: Iterable[Rule]) -> None:
        """Make these the implied rules of one level of a card. One that was there for the same keeps its number."""
        old = {_purpose(rule): rule for rule in self.at(level)}
        numbers = []
        for rule in wanted:
            if before := old.pop(_purpose(rule), None):
                rule = replace(before, add=rule.add, notify=rule.notify, assumption=rule.assumption)
            else:
                rule = replace(rule, number=self._number())
            self._rules[rule.number] = rule
            numbers.append(rule.number)
        for rule in old.values():
            del self._rules[rule.number]
        self._numbers[_level_of(level)] = numbers

    def keep_out_of_boxes(self, call_types: Iterable[str]) -> None:
        """Stop the implied rules of these call types' own cards from applying where a zone's card takes its place."""
        boxes: dict[tuple[str, tuple[int, ...]], list[str]] = defaultdict(list)
        for rule in self._rules.values():
            if rule.use and rule.zones and len(rule.call_types) == 1 and is_only_for_zones(rule):
                boxes[rule.call_types[0], rule.alarms] += rule.zones
        wanted = set(call_types)
        for rule in list(filter(is_implied, self._rules.values())):
            if rule.call_types[0] in wanted and not rule.zones:
                zones = tuple(dict.fromkeys(boxes[rule.call_types[0], rule.alarms]))
                unless = {field: value for field, value in {**rule.unless, "zones": zones}.items() if value}
                self._rules[rule.number] = replace(rule, unless=unless)


def is_only_for_zones(rule: Rule) -> bool:
    """Return whether the rule has no more than a row of a table can give a zone's card."""
    bare = Rule(number=rule.number, call_types=rule.call_types, zones=rule.zones, alarms=rule.alarms, use=rule.use)
    return replace(rule, priority=bare.priority, response_type=None, notify=(), note="", assumption="") == bare


def lines_of(rules: Iterable[Rule]) -> Iterator[str]:
    """Yield the card's lines that these implied rules came from."""
    for rule in rules:
        yield from rule.assumption.removeprefix(FROM_CARD).split("; ")


def preview_implied(before: Document, after: Document, words: Callable[[str], str], preview: Preview) -> None:
    """Preview the conditions and implied rules that an import changes. `words` puts notation into words."""
    for term in after.conditions[len(before.conditions) :]:
        preview.add(None, RowAction.ADDED, term.name, "A new call condition. CAD sends it, or the dispatcher adds it.")
    old = {rule.number: rule for rule in before.rules if is_implied(rule)}
    for rule in filter(is_implied, after.rules):
        earlier = old.pop(rule.number, None)
        if rule.add:
            effect = f"add {words(rule.add)}."
        else:
            effect = f"notify {listed(rule.notify)}." if rule.notify else f"note “{rule.note}”"
        if earlier != rule:
            action = RowAction.CHANGED if earlier else RowAction.ADDED
            preview.add(None, action, f"Rule {rule.number}", f"{rule_conditions(rule)}: {effect}")
    for rule in old.values():
        preview.add(None, RowAction.REMOVED, f"Rule {rule.number}", f"{rule_conditions(rule)}: no longer on the card.")


def _level_of(rule: Rule) -> tuple[object, ...]:
    return rule.call_types, rule.zones, rule.alarms


def _purpose(rule: Rule) -> tuple[object, ...]:
    return frozenset((*rule.conditions, *rule.all_conditions)), bool(rule.notify), rule.note
