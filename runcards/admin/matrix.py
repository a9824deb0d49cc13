"""The run card matrix of one revision, a page at a time."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest

from runcards.admin.revision.call_words import alarm_label
from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.header import may_edit
from runcards.admin.revision.links import add_url, row_url, with_return_url
from runcards.engine.cards.card import Card
from runcards.engine.cards.matrix import MARKS, MatrixCell, columns_in, matrix_cell, shorthand, without_rules_of
from runcards.engine.document import CallType, ResponseType, Zone
from runcards.engine.editing.partial import PartialPolicy, compile_valid_parts
from runcards.engine.findings import Finding
from runcards.engine.names import name_key
from runcards.engine.notation import in_words
from runcards.engine.requirements import at_scene, in_order, one_by_one, tally, tally_key
from runcards.engine.resources import Requirement
from runcards.engine.rules.index import CompiledRule
from runcards.models import Revision, Rule
from runcards.policies import frozen_policy
from runcards.rows import read_document

ROWS_ON_A_PAGE = 60
ZONES_ON_A_PAGE = 12


@dataclass(frozen=True)
class Link:
    text: str
    url: str
    title: str = ""


class MatrixPage:
    """One page of the matrix. A draft with faults shows the call types that can still be run."""

    def __init__(self, request: HttpRequest, revision: Revision) -> None:
        self.request = request
        self.revision = revision
        signed = frozen_policy(revision.sha256) if revision.sha256 else None
        document = signed.document if signed else read_document(revision)
        self.call_types = document.call_types
        self.columns = columns_in(document)
        self.zone_query = request.GET.get("zone", "")[:200]
        found = _zones_called(self.zone_query, self.columns)
        self.zone_page = Paginator(found, ZONES_ON_A_PAGE).get_page(request.GET.get("z"))
        self.zones = list(self.zone_page)
        if signed:
            self.runnable = PartialPolicy(signed)
        else:
            # A draft is compiled for each page, and a county's has thousands of rules for boxes on other pages.
            elsewhere = {zone.name for zone in self.columns} - {zone.name for zone in self.zones}
            shown = without_rules_of(document, elsewhere)
            self.runnable = compile_valid_parts(shown, contents_of(revision).catalog, revision.department.time_zone)
        self.policy = self.runnable.policy

    def context(self) -> dict[str, Any]:
        query = self.request.GET.get("q", "")[:200]
        words = [name_key(word) for word in query.split()]
        found = [entry for entry in self.call_types if all(word in _search_text(entry) for word in words)]
        paginator = Paginator(found, ROWS_ON_A_PAGE)
        page = paginator.get_page(self.request.GET.get("p"))
        listed = {zone.name for zone in self.columns}
        unlisted = [zone for zone in self.policy.document.zones if zone.name not in listed]
        return {
            "query": query,
            "page": page,
            "page_numbers": list(paginator.get_elided_page_range(page.number)),
            "zones": [Link(zone.name, self._edit_url("zones", zone.name), zone.layer) for zone in self.zones],
            "zone_query": self.zone_query,
            "zone_page": self.zone_page,
            "zone_page_numbers": list(self.zone_page.paginator.get_elided_page_range(self.zone_page.number)),
            "has_zones": bool(self.columns),
            "has_many_zones": len(self.columns) > ZONES_ON_A_PAGE,
            "has_layers": len({zone.layer for zone in self.columns}) > 1,
            "orders": list(map(self._order, self.zones)) if any(zone.running_order for zone in self.zones) else [],
            "optional_zones": [zone.name for zone in unlisted if zone.requires_optional],
            "faults": [self._fault(finding) for finding in self.runnable.faults],
            "rows": [self._row(entry) for entry in page],
        }

    def _order(self, zone: Zone) -> dict[str, Any]:
        """Return the context for a zone's running order: each type with its units as codes, and in words."""
        wording = contents_of(self.revision).running_orders
        lists = [(kind, ", ".join(units), wording.due(units)) for kind, units in zone.running_order.items()]
        return {"url": self._edit_url("zones", zone.name), "lists": lists}

    def _row(self, entry: CallType) -> dict[str, Any]:
        row = {"call_type": entry, "url": self._edit_url("call_types", entry.name)}
        invalid = self.runnable.invalid
        if entry.name in invalid:
            return row | {"fault": self._fault(invalid[entry.name])}
        elsewhere = matrix_cell(self.policy, entry.name)
        if fault := next((invalid[card.call_type] for card in elsewhere.cards if card.call_type in invalid), None):
            return row | {"fault": self._fault(fault)}
        cells = [elsewhere, *(matrix_cell(self.policy, entry.name, zone.name) for zone in self.zones)]
        return row | {"cells": [self._cell(entry, cell, elsewhere) for cell in cells]}

    def _cell(self, entry: CallType, cell: MatrixCell, elsewhere: MatrixCell) -> dict[str, Any]:
        """Return the context for one cell. `elsewhere` is the call type's cell outside every zone."""
        new_rule = ""
        # A rule for every call type may decide the cell, and yet the chief wants an exception for this one.
        has_own_rule = cell.decided_by and cell.decided_by.entry.call_types
        if cell.zone and may_edit(self.request, self.revision) and not has_own_rule:
            new_rule = self._new_rule_url(entry.name, cell.zone)
        if cell.decided_by:
            url = self._edit_url("rules", cell.decided_by.entry.key)
        elif new_rule:
            url = new_rule
        elif elsewhere.decided_by:
            url = self._edit_url("rules", elsewhere.decided_by.entry.key)
        else:
            url = self._edit_url("call_types", entry.name)
        if cell.zone and cell.reads_as(elsewhere):
            return {"cell": cell, "url": url, "same": True, "new_rule": new_rule}
        # A call that starts at a greater alarm has that one's card for the alarms below it.
        cards = list({card.alarm: card for card in cell.cards}.values())
        shown = {*cell.rules, *(rule for rules in cell.later_rules.values() for rule in rules)}
        # A rule that is only for some alarms varies nothing, and is shown at those.
        variations = [each for each in cell.variations if each.marks != (MARKS["alarms"],) or each.rule not in shown]
        return {
            "cell": cell,
            "url": url,
            "new_rule": new_rule if new_rule != url else "",
            "first": self._card(cards[0], None, entry.name),
            "later": [
                self._card(card, before, before.call_type) | self._alarm_links(entry, cell, card)
                for before, card in pairwise(cards)
            ],
            "is_quiet": cards[0].response_type == ResponseType.NON_EMERGENCY,
            "warnings": cards[-1].warnings,
            "rules": [self._rule(rule, f"Rule {rule.entry.number}") for rule in cell.rules],
            "marks": [self._rule(variation.rule, " + ".join(variation.marks)) for variation in variations],
        }

    def _card(self, card: Card, before: Card | None, call_type: str) -> dict[str, Any]:
        """Return the context for one alarm. Its covers and whom it tells are only those that `before` lacks."""
        catalog = self.policy.catalog
        scene = at_scene(card.requirements)
        earlier = _covers(before) if before else Counter()
        covers = [replace(cover, count=count) for cover, count in (_covers(card) - earlier).items()]
        told = {notice.who for notice in before.notify} if before else set()
        # Places that name towns or jobs do not add up to a short total, so a box card shows what each alarm adds.
        added = _added(card, before) if before and not all(place.is_plain for place in scene) else None
        return {
            "alarm": card.alarm,
            "name": card.alarm_name,
            "label": alarm_label(card.alarm, card.alarm_name),
            "short": shorthand(scene, catalog),
            "words": card.no_units or in_words(scene, catalog),
            "only_adds": added is not None,
            "added": shorthand(added, catalog) if added else "",
            "covers": in_words(covers, catalog) if covers else "",
            "notify": [notice.who for notice in card.notify if notice.who not in told],
            "becomes": card.call_type if card.call_type != call_type else "",
        }

    def _alarm_links(self, entry: CallType, cell: MatrixCell, card: Card) -> dict[str, Any]:
        """Return the links to a greater alarm's rules, and to a new one if the zone has none of its own there."""
        rules = cell.later_rules.get(card.alarm, ())
        new_rule = ""
        has_own_rule = any(rule.entry.zones and rule.entry.call_types for rule in rules)
        if cell.zone and card.call_type == entry.name and may_edit(self.request, self.revision) and not has_own_rule:
            new_rule = self._new_rule_url(entry.name, cell.zone, alarms=str(card.alarm))
        return {"rules": [self._rule(rule, f"Rule {rule.entry.number}") for rule in rules], "new_rule": new_rule}

    def _new_rule_url(self, call_type: str, zone: str, **more: str) -> str:
        return with_return_url(add_url(self.revision, Rule, call_types=call_type, zones=zone, **more), self.request)

    def _rule(self, rule: CompiledRule, text: str) -> Link:
        return Link(text, self._edit_url("rules", rule.entry.key), f"Rule {rule.entry.number}. {rule.sentence}")

    def _fault(self, finding: Finding) -> Link:
        return Link(finding.message, self._edit_url(finding.section, finding.key))

    def _edit_url(self, section: str, key: str) -> str:
        return with_return_url(row_url(self.revision, section, key), self.request)


def _added(card: Card, before: Card) -> tuple[Requirement, ...] | None:
    """Return the scene's places that `before` lacks, in card order, or None if the card drops any of its places."""
    earlier = tally(at_scene(before.requirements))
    added = []
    for place in one_by_one(at_scene(card.places)):
        if earlier[tally_key(place)]:
            earlier[tally_key(place)] -= 1
        else:
            added.append(place)
    return None if earlier.total() else in_order(added)


def _covers(card: Card) -> Counter[Requirement]:
    """Count the card's changes of quarters, each under a requirement for one of it."""
    return Counter({replace(each, count=1): each.count for each in card.requirements if each.is_cover})


def _zones_called(query: str, zones: list[Zone]) -> list[Zone]:
    """Return the zones whose name or alias holds the query. One that is called just that comes first."""
    key = name_key(query)
    keys = {zone.name: [name_key(name) for name in (zone.name, *zone.aliases)] for zone in zones}
    found = [zone for zone in zones if any(key in other for other in keys[zone.name])]
    return sorted(found, key=lambda zone: key not in keys[zone.name])


def _search_text(entry: CallType) -> str:
    labels = (entry.name, entry.code, *entry.patterns, *(alias.label for alias in entry.aliases))
    return " ".join(map(name_key, labels))
