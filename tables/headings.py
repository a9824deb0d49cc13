"""Headings that are merged across columns, or that stand in two rows."""

import re
from collections.abc import Sequence

from tables.sheet import count_filled, marks_of

# Above "Engines", "2nd alarm" changes what the column means, and "Apparatus" does not.
QUALIFIER = re.compile(r"\d|\b(alarm|second|third|fourth|fifth|day|night)\b", re.IGNORECASE)


def headings_at(lines: Sequence[list[str]], place: int) -> list[str]:
    """Return the headings that a line gives its columns. There are none if they go on in the next line."""
    line = lines[place]
    marks = marks_of(line)
    if place + 1 < len(lines) and marks_of(lines[place + 1]).from_above and marks.spans:
        return []
    headings = list(line)
    if count_filled(line) > 1:
        for first, last in marks.spans.items():
            for column in range(first + 1, last + 1):
                if any(column < len(below) and below[column] for below in lines[place + 1 :]):
                    headings += [""] * (column + 1 - len(headings))
                    headings[column] = line[first]
    groups = _groups(lines[place - 1], line) if place else {}
    return [
        f"{groups[column]} {heading}"
        if heading and column in groups and (QUALIFIER.search(groups[column]) or line.count(heading) > 1)
        else heading
        for column, heading in enumerate(headings)
    ]


def _groups(above: list[str], line: list[str]) -> dict[int, str]:
    """Return the merged heading over each column. What is merged from the table's first column, alone, is a title."""
    spans = marks_of(above).spans
    if not spans or (count_filled(above) == 1 and not any(line[: min(spans)])):
        return {}
    group_spans = {first: last for first, last in spans.items() if first not in marks_of(line).from_above}
    # Unless the two rows share a cell, the upper may be part of a form, and counts only where it starts further in.
    if not marks_of(line).from_above and any(above[:1]) and 0 in spans:
        return {}
    return {column: above[first] for first, last in group_spans.items() for column in range(first, last + 1)}
