"""The columns of a run card table."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from departments.tables.choices import Questions, plain, try_all
from departments.tables.layouts import IGNORED, Column, Form, Layout
from departments.tables.table import Row
from departments.tables.values import whole_number
from runcards.engine.document import ResponseType
from runcards.imports.words import is_apparatus

COLUMNS = (
    Column(
        "call_type",
        "Call type",
        "call type,incident type,box alarm type,alarm type,type of call,type of incident,nature,nature of call,"
        "call nature,event type,problem,complaint,call,incident,run card,card,call description,description,name,type",
    ),
    Column("code", "CAD code", "code,call code,type code,nature code,box alarm #,box alarm no,card #,card no"),
    Column("zone", "Zone", "district,area,response area,location or area,location,fma,box,box #,box area"),
    Column("level", "Alarm level", "alarm,level,alarm #"),
    Column("response", "Response type", "response mode,mode of response,urgency"),
    Column("priority", "Priority"),
    Column("class", "Class", "assignment class,response class"),
    Column(
        "assignment",
        "Assignment",
        "resource assignment,resource,resources,unit,units,units assigned,units dispatched,units due,apparatus,"
        "apparatus designated,apparatus assigned,apparatus assignment,response,response plan,initial response,"
        "initial assignment,complement,companies,dispatch,send,requirements,first alarm,1st alarm,alarm 1,primary,"
        "secondary,tertiary,special equipment,special units,other units,additional units",
        several=True,
    ),
    Column("resource", "Units of the kind in its heading", several=True),
    Column("alarm", "Greater alarm", "greater alarms,upgrade,working fire,working incident", several=True),
    Column(
        "note",
        "Note",
        "notes,comment,comments,remarks,instructions,special instructions,notifications,notify,change of quarters,"
        "move ups,move up,cover",
        several=True,
    ),
    Column("ignored", "Ignored", "department,agency,effective date,revised,updated,date,id,#,no", several=True),
)
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
RESPONSES = {
    **dict.fromkeys(("emergency", "emergent", "hot", "code3", "lightsandsiren"), ResponseType.EMERGENCY),
    **dict.fromkeys(("nonemergency", "nonemergent", "cold", "code1", "routine"), ResponseType.NON_EMERGENCY),
}
STRAY = [("resource", "Units of that kind"), ("assignment", "More units"), ("note", "A note"), (IGNORED, "Ignore it")]
COUNTED_CODES = re.compile(r"\(?\d{1,2} ?[A-Za-z]{1,12}\b.*")


def card_form(is_resource: Callable[[str], bool]) -> Form:
    def recognise(heading: str) -> str:
        if re.fullmatch(r"(?i)\w+[ _]due|unit[ _]?\d", heading):
            return "assignment"
        if re.search(r"(?i)alarm", heading) and (level_in(heading) or 0) > 1:
            return "alarm"
        return "resource" * (is_apparatus(name := resource_in(heading)) or is_resource(name))

    return Form(
        columns=COLUMNS,
        needs=[("call_type", "class", "code")],
        most_rows=20_000,
        recognise=recognise,
        unheaded=_unheaded,
    )


def resource_in(heading: str) -> str:
    return (
        re.sub(r"(?i)\A(#|no\.?|number|qty)( of)?[ _]+|[ _]+(count|qty|#)\Z", "", heading).replace("_", " ").strip("* ")
    )


def level_in(text: str) -> int | None:
    """2 from "2", "2nd Alarm", "Alarm 2" or "Second"."""
    found = re.match(
        rf"(?i)(?:alarm|level)?[ _#]*(?:0*(\d{{1,2}})(?:\.0| ?(?:st|nd|rd|th))?|({'|'.join(ORDINALS)}))(?![a-z\d-])",
        text,
    )
    return found and (int(found[1]) if found[1] else ORDINALS.index(found[2].lower()) + 1)


def _unheaded(cells: Sequence[str]) -> list[str]:
    if len(cells) == 3 and cells[0] and plain(cells[1]) in RESPONSES:
        return ["call_type", "response", "assignment"]
    is_card = len(cells) == 2 and re.match("[A-Za-z]", cells[0]) and COUNTED_CODES.fullmatch(cells[1])
    return ["call_type", "assignment"] if is_card else []


def with_stray_columns(rows: list[Row], questions: Questions) -> list[Row]:
    """Beside Engines and Trucks, a column that is not recognised may hold units too, so it is never just ignored."""

    def field(layout: Layout, place: int) -> str:
        lists_units = "assignment" in layout or ("class" in layout and "call_type" in layout)
        if layout.fields[place] or (lists_units and "resource" not in layout):
            return layout.fields[place]
        texts = [text for row in rows if row.layout == layout for text in row.cells[place:][:1] if text]
        if all(whole_number(text) is not None or len(text) < 2 for text in texts):
            return "resource" * bool(texts)
        heading = layout.headings[place]
        return questions.ask(f"column {heading}", f"What does the column “{heading}” hold?", STRAY, lasting=True)

    settled = {
        layout: Layout(layout.headings, tuple(try_all(partial(field, layout, n) for n in range(len(layout.fields)))))
        for layout in dict.fromkeys(row.layout for row in rows)
    }
    return [replace(row, layout=settled[row.layout]) for row in rows]
