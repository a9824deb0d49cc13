"""What CAD systems call their columns."""

import re

from departments.tables.layouts import Column, Form
from departments.tables.positions import POSITION_COLUMNS


def _timed(*events: str) -> str:
    forms = ("{} dttm", "{} date time", "{} timestamp", "{} time", "time {}", "{} at", "{} dt")
    return ",".join(form.format(event) for form in forms for event in events)


EXPORT = Form(
    columns=(
        Column(
            "number",
            "Incident number",
            "incident number,incident no,incident num,incident id,inc number,inc no,inc num,master incident number,"
            "cad number,cad id,cad incident id,cad event number,event number,event no,event id,call number,call no,"
            "call id,cfs number,run number,run no,case number,incident,event,id",
        ),
        Column(
            "call_type",
            "Call type",
            "initial call type,original call type,initial type,initial problem,dispatched as,call type,"
            "call type description,incident type,incident type description,incident type desc,nature,nature of call,"
            "problem,event type,complaint,type,final call type,nature code,type code,call code,description",
        ),
        Column("priority", "Priority", "original priority,initial priority,priority,call priority,final priority"),
        Column(
            "unit",
            "Unit or units",
            "unit id,unit,units,units dispatched,dispatched units,units assigned,assigned units,responding units,"
            "units responding,unit name,unit number,unit list,radio name,call sign,apparatus id,apparatus name,"
            "apparatus,resource,resources",
        ),
        Column("kind", "Unit type", "apparatus type,resource type,vehicle type"),
        Column(
            "dispatched",
            "Dispatched",
            _timed("unit dispatch", "unit dispatched", "dispatch", "dispatched", "assigned") + ",dispatch,assigned",
        ),
        Column(
            "received",
            "Received",
            _timed("received", "call received", "alarm", "call", "incident", "create", "created", "entry", "reported")
            + ",received,reported,date time,timestamp,date and time,time",
        ),
        Column(
            "day",
            "Date",
            "date,call date,incident date,dispatch date,alarm date,received date,create date,reported date",
        ),
        Column(
            "cleared",
            "Available again",
            _timed("available", "unit clear", "unit cleared", "clear", "cleared", "in service", "close", "closed")
            + ",available,clear,cleared,in service,closed",
        ),
        Column("address", "Address", "incident address,street address,full address,block address"),
        Column("zone", "Zone", "response zone,fire zone,district,fire district,fma,beat"),
        Column("station", "Station area", "first due,first due station,response area,station area,station"),
        *POSITION_COLUMNS,
        Column("where", "Address or position", "incident location,location"),
    ),
    needs=[("call_type",), ("unit",), ("dispatched", "received", "day")],
    most_rows=1_000_000,
)


def units_in(cell: str) -> list[str]:
    """E1, L2 and "Engine 1; Ladder 2", and E1 L2 too."""
    names = []
    for part in re.split(r"[,;|/+\n]", re.sub(r"[\[\]{}\"']", "", cell)):
        words = part.split()
        if all(word.isalpha() for word in words[::2]) and all(word[0].isdigit() for word in words[1::2]):
            names += [" ".join(words[start : start + 2]) for start in range(0, len(words), 2)]
        else:
            names += words if all(re.search(r"\d", word) for word in words) else [" ".join(words)]
    return list(dict.fromkeys(names))
