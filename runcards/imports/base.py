"""Base classes for the importers of fleet and policy, which compare rows with what is there and save the result."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import fields, replace
from datetime import datetime
from typing import Any, ClassVar

from django.urls import reverse

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import changing
from departments.jobs import ReportProgress
from departments.models import Department
from departments.roles import ADMINISTRATORS, EDITORS, require_role
from importing.importer import Importer
from importing.preview import Preview, RowAction
from runcards.checks import faults_in
from runcards.engine.document import CallType, Document
from runcards.engine.resources import Catalog
from runcards.fleet import read_fleet, write_fleet
from runcards.imports.fleet_plan import FleetPlan
from runcards.imports.retiring import is_asked_for, retire_unlisted
from runcards.imports.unknowns import NameResolver
from runcards.lifecycle.drafts import change_draft
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision
from runcards.rows import read_document
from tables.table import Row, Table

NEW_DRAFT = "new"
# Enough of a changed value to show a box card's level whole.
MAX_SHOWN = 300
CHANGED_MEANWHILE = "Nothing was imported, because the {} changed while the file was being read. Try again."


class FleetImporter(Importer):
    """An importer that changes the live fleet. Reading builds up `plan`, and saving writes it."""

    roles: ClassVar[Collection[str]] = ADMINISTRATORS
    # The admin page that shows what was imported.
    list_route: ClassVar[str]

    def __init__(self, department: Department, preview: Preview, progress: ReportProgress) -> None:
        super().__init__(department, preview, progress)
        self.plan = FleetPlan(read_fleet(department))
        self.unknowns = NameResolver(self.plan, preview.questions)
        self._seen: dict[Hashable, tuple[int, object]] = {}
        # The subject of each row that was read.
        self.listed: set[str] = set()
        preview.target = "the live fleet"
        preview.keeps_unread = is_asked_for(preview.questions)

    def read(self, table: Table) -> None:
        """Read the rows, retire what they do not list if asked to, and preview what they imply, such as a new type."""
        self.read_rows(table)
        retire_unlisted(self, table)
        for noun, entry in self.plan.implied:
            name = f"{entry.name} ({entry.code})" if hasattr(entry, "code") else f"Station {entry.number}"
            self.preview.add(None, RowAction.ADDED, name, f"A new {noun} in the live fleet.")

    def read_rows(self, table: Table) -> None:
        """Read each row with `read_row`. Override it for work before or after the rows."""
        self.each_row(table, self.read_row)

    def read_row(self, row: Row) -> None:
        """Apply one row to what will be saved, and report it. Raises Refused for a row that cannot be used."""
        raise NotImplementedError

    def each_row(self, table: Table, read: Callable[[Row], None]) -> None:
        """Call `read` on each row. A row that it refuses is noted in the preview, and reading goes on."""
        for row in self.rows(table):
            with self.preview.reading(row):
                read(row)

    def is_repeat(self, row: Row, key: Hashable, subject: str, value: object, said: str = "") -> bool:
        """Return whether an earlier row had this key and the same value, and if so preview this row as skipped.

        Raises Refused if the earlier row had a different value. `said` is added to that message.
        """
        number, earlier = self._seen.setdefault(key, (row.number, value))
        if number != row.number and earlier != value:
            raise Refused(f"Conflict: “{subject}” is also on row {number}, which says otherwise.{said}")
        if number != row.number:
            self.preview.skip(row.number, subject, f"The same as row {number}.")
        return number != row.number

    def report(self, row: Row, subject: str, before: Any, after: Any, about: str, more: str = "", **data: Any) -> None:
        """Add a row's line to the preview: `about` if it is new or unchanged, or else what differs, and then `more`."""
        self.listed.add(subject)
        if before is None:
            action, detail = RowAction.ADDED, about
        elif before == after:
            action, detail = RowAction.UNCHANGED, about
        else:
            action, detail = RowAction.CHANGED, describe_changes(before, after)
        self.preview.add(row.number, action, subject, f"{detail.rstrip('.')}. {more}" if more else detail, **data)

    def save(self, *, name: str, actor: Actor, now: datetime) -> str:
        with changing(self.department, actor, f"Imported from {name}"):
            self.save_fleet(actor)
        return f"{reverse(self.list_route)}?department={self.department.slug}"

    def save_fleet(self, actor: Actor) -> None:
        """Write the planned fleet. Call it inside `changing`."""
        self._check_fleet(actor)
        if self.plan.fleet != self.plan.before:
            write_fleet(self.department, self.plan.before, self.plan.fleet)

    def _check_fleet(self, actor: Actor) -> None:
        """Refuse to save if the fleet has changed since it was read, or if the actor may not change it."""
        if read_fleet(self.department) != self.plan.before:
            raise Conflict(CHANGED_MEANWHILE.format("fleet"))
        if self.plan.fleet != self.plan.before:
            require_role(actor, self.department, ADMINISTRATORS, "add types, units or agencies to the fleet")


class PolicyImporter(FleetImporter):
    """An importer that changes `document`, which is saved into a draft together with any additions to the fleet."""

    roles = EDITORS
    list_route = "admin:runcards_revision_cards"

    def read(self, table: Table) -> None:
        """Read the rows into a copy of the chosen draft's policy, and refuse any fault that they would add."""
        self.draft = self._chosen_draft()
        source = self.draft or latest_approved(self.department)
        self.before = self.document = read_document(source) if source else Document()
        self.preview.target = f"draft revision {self.draft.number}" if self.draft else "a new draft"
        super().read(table)
        if self.document != self.before:
            old = _faults_by_key(self.before, self.plan.before.catalog())
            for key, message in _faults_by_key(self.document, self.plan.catalog).items():
                if key not in old:
                    self.preview.add(None, RowAction.REFUSED, "The policy", message)

    def put(self, **sections: Any) -> None:
        """Replace whole sections of the document."""
        parts: dict[str, Any] = {name: tuple(entries) for name, entries in sections.items()}
        self.document = replace(self.document, **parts)

    def save(self, *, name: str, actor: Actor, now: datetime) -> str:
        reason = f"Imported from {name}"

        def change(document: Document) -> Document:
            if document != self.before:
                raise Conflict(CHANGED_MEANWHILE.format("draft"))
            self._check_fleet(actor)
            return self.document

        def save_the_rest() -> None:
            self.save_with_draft()
            if self.plan.fleet != self.plan.before:
                with changing(self.department, actor, reason):
                    self.save_fleet(actor)

        draft = change_draft(
            department=self.department,
            draft=self.draft,
            change=change,
            with_it=save_the_rest,
            actor=actor,
            reason=reason,
            now=now,
        )
        self.preview.target = f"draft revision {draft.number}"
        if self.list_route.endswith("_changelist"):
            return f"{reverse(self.list_route)}?revision={draft.pk}"
        return reverse(self.list_route, args=[draft.pk])

    def save_with_draft(self) -> None:
        """Save anything else that the draft needs, in the transaction that ends the save. It must be quick."""

    def _chosen_draft(self) -> Revision | None:
        """Return the draft to import into, or None for a new one. The default is the newest draft."""
        revisions = self.department.revisions.filter(status=Revision.Status.DRAFT)
        drafts = {str(draft.number): draft for draft in revisions}
        if not drafts and not self.preview.questions.given("draft"):
            return None
        options = [*((number, f"Draft revision {number}") for number in drafts), (NEW_DRAFT, "A new draft")]
        return drafts.get(self.ask("draft", "Which draft does it go into?", options, default=options[0][0]))


def describe_changes(before: Any, after: Any) -> str:
    """Return a sentence for each field that differs between two entries, such as "Name: Central → Northside." """

    def shown(value: Any) -> str:
        if isinstance(value, tuple):
            value = ", ".join(str(getattr(item, "label", getattr(item, "assignment", item))) for item in value)
        elif isinstance(value, dict):
            value = "; ".join(f"{key}: {shown(item)}" for key, item in value.items())
        text = "blank" if value in ("", None) else str(value)
        return text if len(text) <= MAX_SHOWN else f"{text[:MAX_SHOWN]}…"

    sentences = []
    for name in (field.name for field in fields(after)):
        old, new = getattr(before, name), getattr(after, name)
        if isinstance(after, CallType) and name == "alarms" and len(old) == len(new):
            pairs = ((one, other) for one, other in zip(old, new, strict=True) if one != other)
            sentences += [f"Alarm {other.level}: {describe_changes(one, other)}" for one, other in pairs]
        elif old != new:
            sentences.append(f"{name.replace('_', ' ').capitalize()}: {shown(old)} → {shown(new)}.")
    return " ".join(sentences)


def with_nonblank(entry: Any, **values: Any) -> Any:
    """Return the entry with these values, ignoring blank ones, since a blank cell erases nothing."""
    return replace(entry, **{name: value for name, value in values.items() if value not in ("", None, ())})


def unique_names(*lists: Any) -> tuple[str, ...]:
    """Return the names in all the lists, in order and without repeats."""
    return tuple(dict.fromkeys(name for names in lists for name in names))


def _faults_by_key(document: Document, catalog: Catalog) -> dict[tuple[str, ...], str]:
    return {(fault.code, fault.section, fault.key): fault.message for fault in faults_in(document, catalog)}
