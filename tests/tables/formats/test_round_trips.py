"""A known table, written in a random shape and format, is read as that table, asked about or refused."""

import os
import random

import pytest

from tests.support.table_writers import Grid, delimited, docx, ods, pdf, pdf_table, read_back, xls, xlsx

SEEDS = range(int(os.environ.get("RUNCARDS_TABLES", "12")))
HEADINGS = ["Zone", "Call type", "Engines", "Ladders", "Units"]
WORDS = "Barn Fire Gas Leak Smoke Alarm Rescue Inside Multi-Family Café (Large) Water Rope Odor".split()  # noqa: SIM905
ASSIGNMENTS = ["1M", "1M 1BC", "1 Medic, 1 Rescue and 1 Battalion Chief", "Squad 2 or Rescue 1", ""]


def known_table(chance):
    rows = [
        [
            f"District {number // 3 + 1}",
            " ".join([*chance.sample(WORDS, chance.choice([1, 2, 2, 6])), str(number)]),
            chance.choice(["1", "2", "2", "3"]),
            chance.choice(["1", "2", ""]),
            chance.choice(ASSIGNMENTS),
        ]
        for number in range(chance.choice([2, 5, 12, 30]))
    ]
    columns = sorted([1, *chance.sample([0, 2, 3, 4], chance.randint(1, 4))])
    return [[row[column] for column in columns] for row in [HEADINGS, *rows]]


def shaped(table, chance):
    """Return the table with some equal cells merged down, and perhaps a merged title."""
    rows, merges = [list(row) for row in table], []
    if chance.random() < 0.5:
        rows.insert(0, ["Elm Park run cards", *[""] * (len(table[0]) - 1)])
        merges.append((0, 0, 0, len(table[0]) - 1))
    first = len(rows) - len(table) + 1
    for column in range(len(table[0])):
        for row in range(first, len(rows) - 1, 2):
            if rows[row][column] == rows[row + 1][column] != "" and chance.random() < 0.5:
                merges.append((row, column, row + 1, column))
                rows[row + 1][column] = ""
    return Grid(rows, merges)


def as_pdf(table, chance, *, ruled):
    widths = [chance.choice([100, 150] if heading in ("Call type", "Units") else [62, 75]) for heading in table[0]]
    style = [
        ("VALIGN", (0, 0), (-1, -1), chance.choice(["TOP", "MIDDLE", "BOTTOM"])),
        ("TOPPADDING", (0, 0), (-1, -1), chance.choice([0, 3, 8])),
        ("BOTTOMPADDING", (0, 0), (-1, -1), chance.choice([0, 3] if not ruled else [3])),
    ]
    grid = shaped(table, chance) if ruled else Grid(table)
    repeats = chance.choice([0, len(grid.rows) - len(table) + 1])
    return pdf(
        pdf_table(grid, ruled=ruled, widths=widths, style=style, repeats=repeats), height=chance.choice([400, 792])
    )


FORMATS = {
    "text": lambda table, chance: delimited(table, chance.choice(",;\t|")).encode(chance.choice(["utf-8", "utf-16"])),
    "XLSX": lambda table, chance: xlsx(shaped(table, chance)),
    "XLS": lambda table, chance: xls(shaped(table, chance)),
    "ODS": lambda table, chance: ods(shaped(table, chance)),
    "Word": lambda table, chance: docx(shaped(table, chance)),
    "ruled PDF": lambda table, chance: as_pdf(table, chance, ruled=True),
    "unruled PDF": lambda table, chance: as_pdf(table, chance, ruled=False),
}


@pytest.mark.parametrize("name", FORMATS)
def test_the_result_is_the_table_a_question_or_a_refusal(name):
    read = 0
    for seed in SEEDS:
        chance = random.Random(seed)
        table = known_table(chance)
        result = read_back(FORMATS[name](table, chance), {"blank cells": "blank"})
        if not result.refused:
            assert [list(result.headings), *result.rows] == table, f"seed {seed}"
            read += 1
    # Only a page can leave a table in doubt.
    assert read >= (len(SEEDS) / 2 if "PDF" in name else len(SEEDS))


@pytest.mark.parametrize("name", FORMATS)
def test_a_damaged_file_is_read_or_refused(name):
    chance = random.Random(1)
    content = FORMATS[name](known_table(chance), chance)
    for _ in SEEDS:
        start = chance.randrange(len(content))
        result = read_back(content[:start] + chance.choice([b"", chance.randbytes(4) + content[start + 4 :]]))
        assert result.rows or result.refused
