"""What an import would do, row by row."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from departments.errors import Refused
from departments.tables.choices import Choices, Questions, Unanswered
from departments.tables.layouts import Layout
from departments.tables.table import Row

# Of each outcome but removals. The counts cover every row.
MOST_LINES = 10_000
LONGEST_CORRECTABLE = 2000


class Outcome(StrEnum):
    REFUSED = "refused"
    ADDED = "added"
    CHANGED = "changed"
    REMOVED = "removed"
    UNCHANGED = "unchanged"
    SKIPPED = "skipped"


@dataclass(frozen=True, slots=True)
class Line:
    # None for the file as a whole, or for something that its rows imply.
    row: int | None
    outcome: Outcome
    subject: str
    detail: str = ""
    # What was read, for programs. For a refused row, its cells by heading.
    data: dict[str, Any] = field(default_factory=dict)


class Preview:
    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.questions = Questions(choices.answers, choices.take_suggestions)
        self.lines: list[Line] = []
        self.counts: Counter[Outcome] = Counter()
        self.remarks: list[str] = []
        self.layout = Layout((), ())
        self.fields: list[tuple[str, str]] = []
        # Where it goes, worded to follow "into".
        self.target = ""
        # The rows that were refused or left out.
        self.unread_numbers: set[int] = set()
        # Whether to keep what was not read, since nothing that it names may be retired.
        self.keeps_unread = False
        self.refused_rows: list[Row] = []
        self.passed_over: list[tuple[int, str]] = []
        self._digest = hashlib.sha256()

    @property
    def is_clear(self) -> bool:
        return not self.counts[Outcome.REFUSED]

    @property
    def changes_something(self) -> bool:
        return bool(self.counts[Outcome.ADDED] + self.counts[Outcome.CHANGED] + self.counts[Outcome.REMOVED])

    @property
    def mark(self) -> str:
        """Equal for two previews that say the same."""
        return hashlib.sha256(self._digest.digest() + self.target.encode()).hexdigest()

    def add(self, row: int | None, outcome: Outcome, subject: str, detail: str = "", **data: Any) -> None:
        self._note(Line(row, outcome, subject[:200], detail, data))

    def skip(self, number: int, text: str, why: str) -> None:
        self.add(number, Outcome.SKIPPED, text, why)

    def pass_over(self, number: int, text: str, why: str) -> None:
        """Skip a line that was not read as a row."""
        self.skip(number, text, why)
        if "left out" in why.lower():
            self.unread_numbers.add(number)
        if self.keeps_unread and number not in self.choices.left_out:
            self.passed_over.append((number, text[:300]))

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def refuse(self, row: Row, refusal: Refused) -> None:
        subject = next(filter(None, row.cells), "")[:200]
        self.unread_numbers.add(row.number)
        if self.keeps_unread:
            self.refused_rows.append(row)
        if self.choices.leave_out_refused and not isinstance(refusal, Unanswered):
            self.skip(row.number, subject, f"Left out, as you asked. {refusal.message}")
            return
        layout, cells = row.layout, [*row.cells, *[""] * len(row.layout.headings)]
        used = {
            heading: cell
            for heading, name, cell in zip(layout.headings, layout.fields, cells, strict=False)
            if name and len(cell) <= LONGEST_CORRECTABLE
        }
        data = {"cells": list(used.items()), "is_waiting": isinstance(refusal, Unanswered)}
        self._note(Line(row.number, Outcome.REFUSED, subject, refusal.message, data))

    @contextmanager
    def reading(self, row: Row) -> Iterator[None]:
        """A refusal in here is that row's, and reading goes on."""
        try:
            yield
        except Refused as refusal:
            self.refuse(row, refusal)

    def as_json(self, most_lines: int = MOST_LINES) -> dict[str, Any]:
        lines: dict[Outcome, list[Line]] = {outcome: [] for outcome in Outcome}
        # Nobody should agree to a removal unseen, so a short preview shows far more of those, and a full one all.
        max_removals = MOST_LINES if most_lines < MOST_LINES else len(self.lines)
        for line in sorted(self.lines, key=lambda line: line.row or 0):
            if len(lines[line.outcome]) < (max_removals if line.outcome is Outcome.REMOVED else most_lines):
                lines[line.outcome].append(line)

        def shown(line: Line) -> dict[str, Any]:
            return {"row": line.row, "outcome": line.outcome.value, "subject": line.subject, "detail": line.detail}

        read = [line for each in (Outcome.ADDED, Outcome.CHANGED, Outcome.UNCHANGED) for line in lines[each]]
        return {
            "target": self.target,
            "counts": {outcome.value: self.counts[outcome] for outcome in Outcome},
            "columns": list(zip(self.layout.headings, self.layout.fields, strict=True)),
            "rows": [shown(line) | line.data for line in sorted(read, key=lambda line: line.row or 0) if line.row],
            "implied": [shown(line) for line in (*read, *lines[Outcome.REMOVED]) if not line.row],
            "problems": [
                {"row": line.row, "subject": line.subject, "message": line.detail, "cells": []} | line.data
                for line in lines[Outcome.REFUSED]
            ],
            "skipped": [shown(line) for line in lines[Outcome.SKIPPED]],
            "questions": [asdict(question) for question in self.questions.asked.values()],
            "remarks": self.remarks,
        }

    def _note(self, line: Line) -> None:
        self._digest.update(repr((line.row, line.outcome.value, line.subject, line.detail)).encode(errors="replace"))
        self.counts[line.outcome] += 1
        if self.counts[line.outcome] <= MOST_LINES or line.outcome is Outcome.REMOVED:
            self.lines.append(line)
