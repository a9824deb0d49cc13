"""The base class of every kind of import, and the registry of them."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import ClassVar

from django.utils.module_loading import autodiscover_modules

from common.actors import Actor
from common.errors import Missing, Refused
from departments.jobs import ReportProgress
from departments.models import Department
from importing.preview import Preview
from tables.layouts import TableSpec
from tables.table import Row, Table

IMPORTERS: dict[str, type["Importer"]] = {}


class Importer:
    """One kind of import. It reads a table, and holds what it would save.

    Each app's `imports` module lists its own with `register`.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    about: ClassVar[str]
    order: ClassVar[int]
    roles: ClassVar[Collection[str]]
    # Headings, then example rows.
    template: ClassVar[Sequence[Sequence[str]]]
    form: TableSpec
    do_not_call_in_templates = True

    def __init__(self, department: Department, preview: Preview, progress: ReportProgress) -> None:
        self.department = department
        self.preview = preview
        self.progress = progress
        self.ask = preview.questions.ask

    def read(self, table: Table) -> None:
        """Read the table into the preview, writing nothing to the database."""
        raise NotImplementedError

    def save(self, *, name: str, actor: Actor, now: datetime) -> str:
        """Save all that was read, or nothing, and return the URL of the page that shows the result."""
        raise NotImplementedError

    def rows(self, table: Table) -> Iterator[Row]:
        """Yield the table's readable rows and report progress. The others go in the preview as skipped or refused."""
        for row in table.rows(self.preview.pass_over):
            self.progress("Reading rows", row.number, table.length)
            try:
                row.check()
            except Refused as refusal:
                self.preview.refuse(row, refusal)
            else:
                yield row

    def left_out_rows(self, table: Table) -> list[Row]:
        """Return the rows that the user left out by number, which `rows` does not yield."""
        choices = self.preview.choices
        left_out = choices.left_out
        choices.left_out = []
        try:
            numbers = set(left_out)
            return [row for row in table.rows() if row.number in numbers] if numbers else []
        finally:
            choices.left_out = left_out


def register(importer: type[Importer]) -> type[Importer]:
    """Add an importer to the registry. Use it as a class decorator."""
    IMPORTERS[importer.kind] = importer
    return importer


def importers() -> dict[str, type[Importer]]:
    """Return every app's importers by kind, in the order in which they are offered."""
    autodiscover_modules("imports")
    return dict(sorted(IMPORTERS.items(), key=lambda pair: pair[1].order))


def importer_of(kind: str) -> type[Importer]:
    """Return the importer for a kind, or raise Missing."""
    if kind not in (known := importers()):
        raise Missing(f"There is no kind of import “{kind[:40]}”. The kinds are {', '.join(known)}.")
    return known[kind]
