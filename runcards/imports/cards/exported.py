"""The product's own export of cards, coming back in. Its totals hide the classes and rules that made them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from common.errors import Refused
from importing.preview import RowAction
from runcards.engine.findings import PolicyError
from runcards.engine.names import listed
from runcards.engine.policy import compile_policy
from runcards.engine.requirements import tally
from runcards.exports import flat
from tables.layouts import IGNORED, Layout
from tables.table import Row

if TYPE_CHECKING:
    from runcards.imports.cards.importer import CardImporter

TOTAL, ORDER, NAME = "Total assignment", "In card order", "Alarm name"
# A table with these columns is an export.
MARKS = {TOTAL, "Varied by rules"}

Cells = dict[str, str]


def without_unchanged(rows: list[Row], importer: "CardImporter") -> list[Row]:
    """Return the rows to read. Those of an export are left out for each call type that the policy exports the same."""
    by_type = defaultdict(list)
    for row in filter(_is_exported, rows):
        by_type[row["call_type"]].append(row)
    current = _exported_now(importer) if by_type else {}
    changed: list[Row] = []
    for name, own in by_type.items():
        if _are_same(list(map(_cells, own)), current.get(name, [])):
            _keep(name, own, importer)
        else:
            _warn_of_rules(name, importer)
            changed += _readable(own, importer)
    return sorted([*(row for row in rows if not _is_exported(row)), *changed], key=lambda row: row.number)


def _is_exported(row: Row) -> bool:
    return MARKS.issubset(row.layout.headings)


def _cells(row: Row) -> Cells:
    return dict.fromkeys(row.layout.headings, "") | dict(zip(row.layout.headings, row.cells, strict=False))


def _exported_now(importer: "CardImporter") -> dict[str, list[Cells]]:
    """Return the rows that the policy would export, by call type. A policy with faults has none."""
    rows = defaultdict(list)
    with suppress(PolicyError):
        policy = compile_policy(importer.before, importer.plan.catalog, importer.department.time_zone)
        headings, *lines = flat.cards(policy, importer.plan.before)
        for line in lines:
            texts = ["" if cell is None else " ".join(str(cell).split()) for cell in line]
            rows[texts[0]].append(dict(zip(map(str, headings), texts, strict=True)))
    return rows


def _are_same(written: Sequence[Cells], current: Sequence[Cells]) -> bool:
    """Return whether the rows agree in every column that both have. A spreadsheet's leading quote means nothing."""
    return len(written) == len(current) and all(
        text.lstrip("'") == now.get(heading, text).lstrip("'")
        for row, now in zip(written, current, strict=True)
        for heading, text in row.items()
    )


def _keep(name: str, rows: list[Row], importer: "CardImporter") -> None:
    importer.listed_call_types.add(name)
    for row in rows:
        if row["zone"]:
            importer.listed_places.add((name, row["zone"]))
        subject = ", ".join(filter(None, [name, row["zone"] and f"in {row['zone']}", f"alarm {row['level']}"]))
        importer.preview.add(row.number, RowAction.UNCHANGED, subject, _cells(row)[TOTAL], name=name)


def _warn_of_rules(name: str, importer: "CardImporter") -> None:
    adding = [rule.key for rule in importer.before.rules if rule.add and name in (rule.call_types or [name])]
    if adding and importer.named(name):
        importer.preview.remark(
            f"The totals for {name} may include what a rule adds ({listed(adding[:10])}), and it will add that again. "
            "Check the cards in the draft."
        )


def _readable(rows: list[Row], importer: "CardImporter") -> Iterator[Row]:
    """Yield each row as a level of a box card, with what the export spreads over several columns in one."""
    for row in rows:
        cells = _cells(row)
        with importer.preview.reading(row):
            if cells.get(ORDER, "") not in ("", cells[TOTAL]):
                total, order = (importer.cells.cell(cells[heading]) for heading in (TOTAL, ORDER))
                if tally(total.places) != tally(order.places):
                    raise Refused(f"Its “{TOTAL}” and “{ORDER}” disagree. Make them the same, or empty the second.")
                cells[TOTAL] = cells[ORDER]
            if cells[TOTAL] == "NONE" and cells.get("NONE means"):
                cells[TOTAL] = f"NONE ({cells['NONE means']})"
            if cells.get(NAME):
                cells[NAME] += "".join(f" ({each})" for each in cells.get("Alarm aliases", "").split("; ") if each)
            layout = Layout(row.layout.headings, tuple(field or IGNORED for field in row.layout.fields))
            yield replace(row, layout=layout, cells=list(cells.values()))
