"""The base of each kind of import."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import ClassVar

from common.actors import Actor
from common.errors import Missing, Refused
from departments.jobs import Progress
from departments.models import Department
from importing.preview import Preview
from tables.layouts import Form
from tables.table import Row, Table

IMPORTERS: dict[str, type["Importer"]] = {}


class Importer:
    """Reads one table and holds what it would save. Each app's `imports` module lists its own with `register`."""

    kind: ClassVar[str]
    title: ClassVar[str]
    about: ClassVar[str]
    order: ClassVar[int]
    roles: ClassVar[Collection[str]]
    # Headings, then example rows.
    template: ClassVar[Sequence[Sequence[str]]]
    form: Form
    do_not_call_in_templates = True

    def __init__(self, department: Department, preview: Preview, progress: Progress) -> None:
        self.department, self.preview, self.progress = department, preview, progress
        self.ask = preview.questions.ask

    def read(self, table: Table) -> None:
        """Fill in the preview. It writes nothing."""
        raise NotImplementedError

    def save(self, *, name: str, actor: Actor, now: datetime) -> str:
        """All or nothing. Gives the address of the page that shows the result."""
        raise NotImplementedError

    def rows(self, table: Table) -> Iterator[Row]:
        for row in table.rows(self.preview.pass_over):
            self.progress("Reading rows", row.number, table.length)
            try:
                row.check()
            except Refused as refusal:
                self.preview.refuse(row, refusal)
            else:
                yield row

    def left_out_rows(self, table: Table) -> list[Row]:
        """Return the rows that the user left out by number, which `rows` does not give."""
        choices = self.preview.choices
        asked, choices.left_out = choices.left_out, []
        try:
            numbers = set(asked)
            return [row for row in table.rows() if row.number in numbers] if numbers else []
        finally:
            choices.left_out = asked


def register(importer: type[Importer]) -> type[Importer]:
    IMPORTERS[importer.kind] = importer
    return importer


def importers() -> dict[str, type[Importer]]:
    from django.utils.module_loading import autodiscover_modules

    autodiscover_modules("imports")
    return dict(sorted(IMPORTERS.items(), key=lambda pair: pair[1].order))


def importer_of(kind: str) -> type[Importer]:
    if kind not in (known := importers()):
        raise Missing(f"There is no kind of import “{kind[:40]}”. The kinds are {', '.join(known)}.")
    return known[kind]
