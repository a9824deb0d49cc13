"""Retiring what a file no longer lists. It is done only when asked for, and the answer is never remembered."""

from collections.abc import Callable
from typing import Any

from runcards.imports.retiring import cards, fleet, locations, staffing
from runcards.imports.retiring.unlisted import Unlisted
from tables.choices import Questions, match_key
from tables.table import Table

QUESTION = "retire"
YES = "yes"
NO = "no"
# By kind of import: what "yes" does, and the function that does it.
KINDS: dict[str, tuple[str, Callable[[Any, Unlisted], None]]] = {
    "stations": ("remove the stations that it does not list", fleet.remove_stations),
    "units": ("retire the units that it does not list", fleet.retire_units),
    "zones": ("remove the zones of its layers that it does not list", locations.remove_zones),
    "sites": ("remove the sites that it does not list", locations.remove_sites),
    "cards": ("remove the cards that it does not list", cards.remove_cards),
    "staffing": ("remove the crews and columns that it does not list", staffing.remove_crews),
}


def is_asked_for(questions: Questions) -> bool:
    """Return whether the user has said that the file is the whole list."""
    return match_key(questions.given(QUESTION)) == YES


def retire_unlisted(importer: Any, table: Table) -> None:
    """Ask whether the file is the whole list, and if so add what it lacks to the preview. Call it after the rows."""
    if importer.kind not in KINDS:
        return
    label, retire = KINDS[importer.kind]
    options = [(NO, "No: keep what it does not list"), (YES, f"Yes: {label}")]
    if importer.ask(QUESTION, "Is this file the whole list?", options, default=NO) == YES:
        preview = importer.preview
        retire(importer, Unlisted(preview, [*preview.refused_rows, *importer.left_out_rows(table)]))
