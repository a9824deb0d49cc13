"""Call types, classes and zones' cards that a file no longer lists. Each goes only if the file has some of its kind."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from runcards.engine.document import Rule
from runcards.engine.document.glossary import Glossary, glossaries
from runcards.engine.document.patterns import read_pattern
from runcards.imports.cards.implied_rules import is_implied, is_only_for_zones
from runcards.imports.cards.labels import patterns_in
from runcards.imports.retiring.unlisted import Unlisted, named_in
from runcards.imports.retiring.uses import Name, uses_in
from runcards.imports.usual_names import spelling_key
from tables.table import Row

if TYPE_CHECKING:
    from runcards.imports.cards import CardImporter


def remove_cards(importer: "CardImporter", unlisted: Unlisted) -> None:
    """Remove the classes, call types and zones' cards that the file lacks, unless something that stays names them."""
    document = importer.document
    known = glossaries(document)

    def keys_in(row: Row) -> Iterator[Hashable]:
        if "call_type" not in row.layout and "code" not in row.layout:
            yield Name("classes", known["classes"].find(row["class"].rstrip("* ")) or "")
        for label in filter(None, (row["call_type"], row["code"])):
            own = (f"{label} ({place})" for place in (row["zone"], row["code"]) if place)
            for text in (label, importer.without_place(label.rstrip("* "), row["zone"]), *own):
                yield Name("call_types", known["call_types"].named(text) or "")
            patterns = set(patterns_in(label))
            for kind in document.call_types if patterns else ():
                if not patterns.isdisjoint(str(read_pattern(text)) for text in kind.patterns):
                    yield Name("call_types", kind.name)

    unlisted.spare(keys_in)
    # The entries to remove, each with what the preview calls it.
    going: dict[Name, str] = {}
    for entry in document.classes if importer.listed_classes else ():
        name = Name("classes", entry.code)
        subject = f"Class {entry.code}"
        if entry.code not in importer.listed_classes and not unlisted.is_spared(subject, [name, spelling_key(subject)]):
            going[name] = subject
    for kind in document.call_types if importer.listed_call_types else ():
        name = Name("call_types", kind.name)
        if kind.name not in importer.listed_call_types and not unlisted.is_spared(
            kind.name, [name, spelling_key(kind.name)]
        ):
            going[name] = kind.name
    # A zone's card goes with its call type, and stays with it.
    owners: dict[Name, Name] = {}
    for rule in filter(_is_zone_card, document.rules):
        owner = Name("call_types", known["call_types"].named(rule.call_types[0]) or "")
        name = Name("rules", rule.key)
        where = f", in {', '.join(rule.zones)}" if rule.zones else ""
        subject = f"{owner.key}{where} (rule {rule.number})"
        if owner in going:
            going[name] = subject
            owners[name] = owner
            continue
        is_dropped = importer.listed_places and rule.zones and not _is_listed(rule, owner.key, importer, known["zones"])
        if is_dropped and not unlisted.is_spared(subject, [owner]):
            going[name] = subject
    _keep_what_is_used(importer, unlisted, going, owners)
    for subject in going.values():
        unlisted.remove(subject)
    importer.put(
        **{
            section: [entry for entry in getattr(document, section) if Name(section, entry.key) not in going]
            for section in ("classes", "call_types", "rules")
        }
    )


def _keep_what_is_used(
    importer: "CardImporter", unlisted: Unlisted, going: dict[Name, str], owners: dict[Name, Name]
) -> None:
    """Take out of `going` whatever is named by an entry that stays, until nothing more is."""
    uses = uses_in(replace(importer.document, sites=()), importer.plan.catalog) if going else {}
    count = None
    while count != len(going):
        count = len(going)
        for name, subject in list(going.items()):
            reason = named_in(user.label for user in uses[name] if user not in going)
            if (name in owners and owners[name] not in going) or unlisted.is_in_use(subject, reason):
                del going[name]


def _is_zone_card(rule: Rule) -> bool:
    """Return whether a row of a table could have made this rule. Any other was written by hand, and stays."""
    return is_implied(rule) or (is_only_for_zones(rule) and len(rule.call_types) == 1 and bool(rule.zones and rule.use))


def _is_listed(rule: Rule, call_type: str, importer: "CardImporter", zones: Glossary) -> bool:
    return any((call_type, zones.find(zone) or zone) in importer.listed_places for zone in rule.zones)
