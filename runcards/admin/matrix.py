"""The run card matrix of one revision, a page at a time."""

from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest

from runcards.admin.revision.contents import contents_of
from runcards.admin.revision.header import may_edit
from runcards.admin.revision.links import add_url, row_url, with_return_url
from runcards.engine.cards.matrix import MatrixCell, column_zones, matrix_cell, shorthand
from runcards.engine.document import CallType, ResponseType
from runcards.engine.editing.partial import PartialPolicy, compile_valid_parts
from runcards.engine.findings import Finding
from runcards.engine.names import name_key
from runcards.engine.notation import in_words
from runcards.engine.rules.index import CompiledRule
from runcards.models import Revision, Rule
from runcards.policies import frozen_policy
from runcards.rows import read_document

ROWS_ON_A_PAGE = 60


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
        if revision.sha256:
            self.runnable = PartialPolicy(frozen_policy(revision.sha256))
            self.call_types = self.runnable.policy.document.call_types
        else:
            document = read_document(revision)
            self.runnable = compile_valid_parts(document, contents_of(revision).catalog, revision.department.time_zone)
            self.call_types = document.call_types
        self.policy = self.runnable.policy
        self.zones = column_zones(self.policy)

    def context(self) -> dict[str, Any]:
        query = self.request.GET.get("q", "")[:200]
        words = [name_key(word) for word in query.split()]
        found = [entry for entry in self.call_types if all(word in _search_text(entry) for word in words)]
        paginator = Paginator(found, ROWS_ON_A_PAGE)
        page = paginator.get_page(self.request.GET.get("p"))
        unlisted = [zone for zone in self.policy.document.zones if zone not in self.zones]
        return {
            "query": query,
            "page": page,
            "page_numbers": list(paginator.get_elided_page_range(page.number)),
            "zones": [Link(zone.name, self._edit_url("zones", zone.name), zone.layer) for zone in self.zones],
            "has_layers": len({zone.layer for zone in self.zones}) > 1,
            "optional_zones": [zone.name for zone in unlisted if zone.requires_optional],
            "faults": [self._fault(finding) for finding in self.runnable.faults],
            "rows": [self._row(entry) for entry in page],
        }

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
            new_rule = with_return_url(
                add_url(self.revision, Rule, call_types=entry.name, zones=cell.zone), self.request
            )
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
        catalog = self.policy.catalog
        first, *later = [
            {
                "alarm": card.alarm,
                "short": shorthand(card.requirements, catalog),
                "words": in_words(card.requirements, catalog),
                "becomes": card.call_type if card.call_type != entry.name else "",
            }
            for card in cell.cards
        ]
        return {
            "cell": cell,
            "url": url,
            "new_rule": new_rule if new_rule != url else "",
            "first": first,
            "later": later,
            "is_quiet": cell.cards[0].response_type == ResponseType.NON_EMERGENCY,
            "warnings": cell.cards[-1].warnings,
            "rules": [self._rule(rule, f"Rule {rule.entry.number}") for rule in cell.rules],
            "marks": [self._rule(variation.rule, " + ".join(variation.marks)) for variation in cell.variations],
        }

    def _rule(self, rule: CompiledRule, text: str) -> Link:
        return Link(text, self._edit_url("rules", rule.entry.key), f"Rule {rule.entry.number}. {rule.sentence}")

    def _fault(self, finding: Finding) -> Link:
        return Link(finding.message, self._edit_url(finding.section, finding.key))

    def _edit_url(self, section: str, key: str) -> str:
        return with_return_url(row_url(self.revision, section, key), self.request)


def _search_text(entry: CallType) -> str:
    return " ".join(map(name_key, (entry.name, entry.code, *(alias.label for alias in entry.aliases))))
