"""The columns of a run card table."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from common.errors import Refused
from runcards.engine.document import ResponseType
from runcards.imports.cards.box_forms import BoxFormReader
from runcards.imports.cards.lists import UNCLEAR, ListReader
from runcards.imports.usual_names import is_apparatus
from tables.cells.values import whole_number
from tables.choices import Questions, match_key, try_all
from tables.layouts import IGNORED, Column, Layout, TableSpec
from tables.table import Row

COLUMNS = (
    Column(
        "call_type",
        "Call type",
        "call type,incident type,box alarm type,alarm type,box type,type of call,type of incident,nature,"
        "nature of call,call nature,event type,problem,complaint,call,incident,run card,card,"
        "card name,box name,call description,description,name,type",
    ),
    Column(
        "code",
        "CAD code",
        "code,call code,type code,nature code,box alarm #,box alarm no,card #,card no,determinant,determinant code",
    ),
    Column("zone", "Zone", "district,area,response area,location or area,location,fma,box area,box,box #,box no"),
    Column("level", "Alarm level", "alarm,level,alarm #,response level"),
    Column("level_name", "Alarm name"),
    Column("response", "Response type", "response mode,mode of response,urgency"),
    Column("priority", "Priority"),
    Column("class", "Class", "assignment class,response class"),
    Column(
        "assignment",
        "Assignment",
        "resource assignment,resource,resources,unit,units,units assigned,units dispatched,units due,apparatus,"
        "apparatus designated,apparatus assigned,apparatus assignment,response,response plan,initial response,"
        "initial assignment,complement,companies,dispatch,send,requirements,first alarm,1st alarm,alarm 1,primary,"
        "initial alarm,still,still alarm,"
        "secondary,tertiary,quaternary,special equipment,special units,other units,additional units,special,"
        "special resources,specialty,misc,miscellaneous,total assignment",
        several=True,
    ),
    Column("resource", "Units of the kind in its heading", several=True),
    Column(
        "alarm",
        "Greater alarm",
        "greater alarms,upgrade,working fire,working incident,general alarm,all hands",
        several=True,
    ),
    Column(
        "note",
        "Note",
        "notes,comment,comments,remarks,instructions,special instructions",
        several=True,
    ),
    Column(
        "cover",
        "Change of quarters",
        "changes of quarters,change quarters,coq,move ups,move up,cover,coverage,station coverage,cover assignments,"
        "cover companies,fill in,fill ins,backfill,transfers,relocations",
        several=True,
    ),
    Column("notify", "Whom to notify", "notify,notifications,notification", several=True),
    Column("department", "Department", "department name,agency,fire department"),
    Column("unclear", UNCLEAR),
    Column("ignored", "Ignored", "effective date,revised,updated,date,id,#,no,in words,varied by rules", several=True),
)
# Headings that departments word and shorten in many ways.
LOOSE_HEADINGS = {
    "cover": r"\b(change|chg)\b.*\b(quarters|qtrs)|\bmove.?ups?\b|\bfill.?ins?\b|\bstation (cover|fill)",
    "assignment": r"\bspec(ial|ialty|ialized)?\W+(equip|unit|apparatus|resource|team)",
    "notify": r"\bnotif",
    "resource": r"\A(command|(chief |command )?officers|ems units)\Z",
}
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
RESPONSES = {
    **dict.fromkeys(("emergency", "emergent", "hot", "code3", "lightsandsiren"), ResponseType.EMERGENCY),
    **dict.fromkeys(("nonemergency", "nonemergent", "cold", "code1", "routine"), ResponseType.NON_EMERGENCY),
}
UNKNOWN_COLUMN_OPTIONS = [
    ("resource", "Units of that kind"),
    ("assignment", "More units"),
    ("alarm", "A greater alarm"),
    ("cover", "Changes of quarters"),
    ("note", "A note"),
    (IGNORED, "Ignore it"),
]
BOX_HEADINGS = ("box", "boxnumber", "boxno")
CELLS_TRIED = 50
LINES_TRIED = 300
MAX_LINES = 100_000
COUNTED_CODES = re.compile(r"\(?\d{1,2} ?[A-Za-z]{1,12}\b.*")


def card_form(is_resource: Callable[[str], bool]) -> TableSpec:
    """Return the form of a run card table, which also reshapes printed box cards and lists into tables.

    `is_resource` says whether the department has a resource of some name, which makes that heading a column of units.
    """

    def recognise(heading: str) -> str:
        if re.fullmatch(r"(?i)\w+[ _]due|unit[ _]?\d", heading):
            return "assignment"
        level = level_in(heading) if re.search(r"(?i)alarm", heading) else None
        if level:
            return "alarm" if level > 1 else "assignment"
        name = resource_in(heading)
        if is_apparatus(name) or is_resource(name):
            return "resource"
        return next((field for field, words in LOOSE_HEADINGS.items() if re.search(words, heading.lower())), "")

    def reshape(lines: Iterable[list[str]], separator: str) -> list[list[str]] | None:
        remaining = iter(lines)
        start = list(islice(remaining, LINES_TRIED))
        if as_table(start, separator) is None:
            return None
        return as_table([*start, *islice(remaining, MAX_LINES)], separator)

    def as_table(lines: list[list[str]], separator: str) -> list[list[str]] | None:
        if len(lines) >= MAX_LINES:
            raise Refused(f"The list has more than {MAX_LINES:,} lines. Import it in parts.")
        if table := BoxFormReader(form.field_of).as_table(lines):
            return table
        texts = [f"{separator.strip()} ".join(filter(None, cells)) for cells in lines]
        if any(map(is_in_columns, lines)) or any("\t" in text for text in texts):
            return None
        return ListReader(form.field_of, lambda name: is_apparatus(name) or is_resource(name)).as_table(texts)

    def is_in_columns(cells: list[str]) -> bool:
        """Return whether the line is a table's headings, or a row of one that has none."""
        filled = list(filter(None, cells))
        if len(filled) < 2 or re.search(r":| [-–—=] |\A\W|\A\d", filled[0]):
            return False
        is_headings = not form.lacking(form.layout(cells, {}))
        return is_headings or (bool(_unheaded(cells)) and not is_resource(filled[0]))

    form = TableSpec(
        columns=COLUMNS,
        needs=[("call_type", "class", "code", "level")],
        most_rows=20_000,
        recognise=recognise,
        unheaded=_unheaded,
        reshape=reshape,
    )
    return form


def resource_in(heading: str) -> str:
    """Return the resource that a heading counts, such as "Engines" from "# of Engines"."""
    return (
        re.sub(r"(?i)\A(#|no\.?|number|qty)( of)?[ _]+|[ _]+(count|qty|#)\Z", "", heading).replace("_", " ").strip("* ")
    )


def level_in(text: str) -> int | None:
    """Return 2 from "2", "2nd Alarm", "Alarm 2" or "Second", or None if the text starts with no alarm level."""
    found = re.match(
        rf"(?i)(?:alarm|level)?[ _#]*(?:0*(\d{{1,2}})(?:\.0| ?(?:st|nd|rd|th))?|({'|'.join(ORDINALS)}))(?![a-z\d-])",
        text,
    )
    if not found:
        return None
    return int(found[1]) if found[1] else ORDINALS.index(found[2].lower()) + 1


def _unheaded(cells: Sequence[str]) -> list[str]:
    """Return the fields of a row in a table that has no headings, or an empty list if it is not a card."""
    if len(cells) == 3 and cells[0] and match_key(cells[1]) in RESPONSES:
        return ["call_type", "response", "assignment"]
    is_card = (
        len(cells) == 2
        and re.match("[A-Za-z]", cells[0])
        and (cells[0].endswith(":") or COUNTED_CODES.fullmatch(cells[1]))
    )
    return ["call_type", "assignment"] if is_card else []


def with_classes(rows: list[Row], questions: Questions) -> list[Row]:
    """Return the rows as classes, if they have no headings, are labelled A, B, C, and the user says that they are."""
    bare = Layout(("Column 1", "Column 2"), ("call_type", "assignment"))
    labels = [row["call_type"] for row in rows if row.layout == bare]
    if sum(bool(re.match(r"[A-Z](\Z| \()|Class ", label)) for label in labels) * 2 <= len(labels):
        return rows
    options = [("class", "Assignment classes"), ("call_type", "Call types")]
    field = questions.ask("first column", f"Are “{labels[0]}” and those below it classes or call types?", options)
    chosen = Layout(bare.headings, (field, "assignment"))
    return [replace(row, layout=chosen) if row.layout == bare else row for row in rows]


def with_stray_columns(
    rows: list[Row], questions: Questions, is_assignment: Callable[[str], bool] = lambda text: False
) -> list[Row]:
    """Return the rows with a field for each unrecognised column that may hold units, asking the user if need be."""

    def field(layout: Layout, index: int) -> str:
        lists_units = "assignment" in layout or ("class" in layout and "call_type" in layout)
        heading = layout.headings[index]
        name = layout.fields[index]
        # Beside a column of areas, the box is the card's number.
        if not name and match_key(heading) in BOX_HEADINGS and "zone" in layout and "code" not in layout:
            return "code"
        if name and match_key(heading) != "box":
            return name
        texts = [text for row in rows if row.layout == layout for text in row.cells[index:][:1] if text]
        # Box is a zone in one table, and an alarm in the next.
        if name or (lists_units and "resource" not in layout):
            if name not in ("", "zone") or not any(map(is_assignment, texts[:CELLS_TRIED])):
                return name
        elif all(whole_number(text) is not None or len(text) < 2 for text in texts):
            return "resource" if texts else ""
        options = [*UNKNOWN_COLUMN_OPTIONS, ("zone", "A zone")] if name else UNKNOWN_COLUMN_OPTIONS
        return questions.ask(f"column {heading}", f"What does the column “{heading}” hold?", options, lasting=True)

    completed = {
        layout: Layout(layout.headings, tuple(try_all(partial(field, layout, n) for n in range(len(layout.fields)))))
        for layout in dict.fromkeys(row.layout for row in rows)
    }
    return [replace(row, layout=completed[row.layout]) for row in rows]
