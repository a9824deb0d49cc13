"""What an import would do, row by row."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from common.errors import Refused
from tables.choices import ImportChoices, Questions, Unanswered
from tables.layouts import Layout
from tables.table import Row

# The lines kept for each outcome. Every removal is kept, and the counts cover every row.
MAX_LINES = 10_000
MAX_CORRECTABLE_LENGTH = 2000


class RowAction(StrEnum):
    """What an import does with one row."""

    REFUSED = "refused"
    ADDED = "added"
    CHANGED = "changed"
    REMOVED = "removed"
    UNCHANGED = "unchanged"
    SKIPPED = "skipped"


@dataclass(frozen=True, slots=True)
class PreviewLine:
    """One line of a preview: what would happen to a row, or to something that the file implies."""

    # None for the file as a whole, or for something that its rows imply.
    row: int | None
    outcome: RowAction
    subject: str
    detail: str = ""
    # What was read, for programs. For a refused row, its cells by heading.
    data: dict[str, Any] = field(default_factory=dict)


class Preview:
    """What an import would do: its lines, their counts, its remarks and its questions."""

    def __init__(self, choices: ImportChoices) -> None:
        self.choices = choices
        self.questions = Questions(choices.answers, choices.take_suggestions)
        self.lines: list[PreviewLine] = []
        self.counts: Counter[RowAction] = Counter()
        self.remarks: list[str] = []
        # For an import that is summed up: lists under their titles, and a drawing for picture.html.
        self.lists: dict[str, list[str]] = {}
        self.picture: dict[str, Any] = {}
        self.layout = Layout((), ())
        self.fields: list[tuple[str, str]] = []
        # What the import changes, worded to follow "into": "the live fleet".
        self.target = ""
        # The rows that were refused or left out.
        self.unread_numbers: set[int] = set()
        # Whether to collect the next two lists. An import that retires what the file omits must spare what they name.
        self.keeps_unread = False
        self.refused_rows: list[Row] = []
        self.passed_over: list[tuple[int, str]] = []
        self._digest = hashlib.sha256()

    @property
    def is_clear(self) -> bool:
        """Return whether nothing was refused, so that the import may be saved."""
        return not self.counts[RowAction.REFUSED]

    @property
    def changes_something(self) -> bool:
        return bool(self.counts[RowAction.ADDED] + self.counts[RowAction.CHANGED] + self.counts[RowAction.REMOVED])

    @property
    def mark(self) -> str:
        """Return a hash of the lines and the target. Saving compares it with that of the preview that was shown."""
        return hashlib.sha256(self._digest.digest() + self.target.encode()).hexdigest()

    def add(self, row: int | None, outcome: RowAction, subject: str, detail: str = "", **data: Any) -> None:
        """Add a line. Other keyword arguments become its `data`."""
        self._add_line(PreviewLine(row, outcome, subject[:200], detail, data))

    def cover(self, text: str) -> None:
        """Make the mark depend on something that the lines do not show in full, such as a map's hash."""
        self._digest.update(text.encode())

    def skip(self, number: int, text: str, why: str) -> None:
        """Add a line for a row that is not imported, with the reason."""
        self.add(number, RowAction.SKIPPED, text, why)

    def pass_over(self, number: int, text: str, why: str) -> None:
        """Skip a line of the file that was not read as a row, such as a title or a row that was left out."""
        self.skip(number, text, why)
        if "left out" in why.lower():
            self.unread_numbers.add(number)
        if self.keeps_unread and number not in self.choices.left_out:
            self.passed_over.append((number, text[:300]))

    def remark(self, text: str) -> None:
        """Add a remark about the whole file, unless it has been made already."""
        if text not in self.remarks:
            self.remarks.append(text)

    def refuse(self, row: Row, refusal: Refused) -> None:
        """Add a refused row, with its cells so that they can be corrected.

        If the user asked to leave out refused rows it is skipped instead, unless it only waits on a question.
        """
        subject = next(filter(None, row.cells), "")[:200]
        self.unread_numbers.add(row.number)
        if self.keeps_unread:
            self.refused_rows.append(row)
        if self.choices.leave_out_refused and not isinstance(refusal, Unanswered):
            self.skip(row.number, subject, f"Left out, as you asked. {refusal.message}")
            return
        layout = row.layout
        cells = [*row.cells, *[""] * len(row.layout.headings)]
        used = {
            heading: cell
            for heading, name, cell in zip(layout.headings, layout.fields, cells, strict=False)
            if name and len(cell) <= MAX_CORRECTABLE_LENGTH
        }
        data = {"cells": list(used.items()), "is_waiting": isinstance(refusal, Unanswered)}
        self._add_line(PreviewLine(row.number, RowAction.REFUSED, subject, refusal.message, data))

    @contextmanager
    def reading(self, row: Row) -> Iterator[None]:
        """Record a refusal inside the block against this row, so that reading goes on with the next."""
        try:
            yield
        except Refused as refusal:
            self.refuse(row, refusal)

    def as_json(self, most_lines: int = MAX_LINES) -> dict[str, Any]:
        """Return the preview as JSON, with up to `most_lines` lines of each outcome. Removals have a higher limit."""
        lines: dict[RowAction, list[PreviewLine]] = {outcome: [] for outcome in RowAction}
        # Nobody should agree to a removal unseen, so a short preview shows far more of those, and a full one all.
        max_removals = MAX_LINES if most_lines < MAX_LINES else len(self.lines)
        for line in sorted(self.lines, key=lambda line: line.row or 0):
            if len(lines[line.outcome]) < (max_removals if line.outcome is RowAction.REMOVED else most_lines):
                lines[line.outcome].append(line)

        def shown(line: PreviewLine) -> dict[str, Any]:
            return {"row": line.row, "outcome": line.outcome.value, "subject": line.subject, "detail": line.detail}

        read = [*lines[RowAction.ADDED], *lines[RowAction.CHANGED], *lines[RowAction.UNCHANGED]]
        return {
            "target": self.target,
            "counts": {outcome.value: self.counts[outcome] for outcome in RowAction},
            "columns": list(zip(self.layout.headings, self.layout.fields, strict=True)),
            "rows": [shown(line) | line.data for line in sorted(read, key=lambda line: line.row or 0) if line.row],
            "implied": [shown(line) for line in (*read, *lines[RowAction.REMOVED]) if not line.row],
            "problems": [
                {"row": line.row, "subject": line.subject, "message": line.detail, "cells": []} | line.data
                for line in lines[RowAction.REFUSED]
            ],
            "skipped": [shown(line) for line in lines[RowAction.SKIPPED]],
            "questions": [asdict(question) for question in self.questions.asked.values()],
            "remarks": self.remarks,
            "lists": [{"title": title, "items": items} for title, items in self.lists.items()],
        }

    def _add_line(self, line: PreviewLine) -> None:
        self._digest.update(repr((line.row, line.outcome.value, line.subject, line.detail)).encode(errors="replace"))
        self.counts[line.outcome] += 1
        if self.counts[line.outcome] <= MAX_LINES or line.outcome is RowAction.REMOVED:
            self.lines.append(line)
