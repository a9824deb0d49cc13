"""What CAD systems call their columns."""

import re

from runcards.imports.unit_lists import units_in
from tables.cells.positions import POSITION_COLUMNS
from tables.layouts import Column, TableSpec

__all__ = ["EXPORT", "units_in"]


def _timed(*events: str) -> str:
    """Return the usual headings for the times of these events, such as "dispatch time", joined by commas."""
    forms = ("{} dttm", "{} date time", "{} timestamp", "{} time", "time {}", "{} at", "{} dt")
    return ",".join(form.format(event) for form in (*forms, "date time {}", "date time of {}") for event in events)


def _dated(*events: str) -> str:
    """Return the usual headings for the dates of these events, joined by commas."""
    return ",".join(form.format(event) for form in ("{} date", "date {}") for event in events)


DISPATCHED = (
    *("unit dispatch", "unit dispatched", "dispatch", "dispatched", "assigned", "unit assigned", "first assignment"),
    *("mobilised", "mobilized", "unit notified", "notified", "paged", "toned"),
)
RECEIVED = ("received", "call received", "alarm", "call", "incident", "create", "created", "entry", "reported")
CLEARED = ("available", "unit clear", "unit cleared", "clear", "cleared", "in service", "returned", "released")
EN_ROUTE = ("unit en route", "en route", "responding", "responded", "mobile", "rolling")
ON_SCENE = (
    *("unit on scene", "unit arrived", "unit arrival", "on scene", "arrived at scene", "arrived on scene"),
    *("at scene", "arrived", "arrival", "arrive", "on location"),
)


EXPORT = TableSpec(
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
            "alarm",
            "Alarm level",
            "initial alarm level,alarm level,alarm name,alarm level description,number of alarms,alarms,"
            "highest alarm level,alarm",
        ),
        Column(
            "unit",
            "Unit or units",
            "unit id,unit,units,units dispatched,dispatched units,units assigned,assigned units,responding units,"
            "units responding,unit name,unit number,unit list,radio name,call sign,apparatus id,apparatus name,"
            "apparatus,resource,resources,resource code,resource id,unit code,appliance,vehicle id",
        ),
        Column("more_units", "More units", several=True),
        Column("kind", "Unit type", "apparatus type,resource type,vehicle type"),
        Column(
            "dispatched",
            "Dispatched",
            f"{_timed(*DISPATCHED)},dispatch,assigned,mobilised,mobilized,notified,paged,toned",
        ),
        Column(
            "received",
            "Received",
            f"{_timed(*RECEIVED)},received,reported,date time,timestamp,date and time,time,time of call,call received",
        ),
        Column(
            "day",
            "Date",
            f"call date,incident date,date,{_dated(*RECEIVED)},date of call",
        ),
        Column("dispatch_day", "Date dispatched", _dated(*DISPATCHED)),
        # “Response time” is more often a duration, and “Responding” a list of units.
        Column("en_route", "En route", f"{_timed(*EN_ROUTE)},unit en route,en route,response dttm,response date time"),
        Column("on_scene", "On scene", f"{_timed(*ON_SCENE)},{','.join(ON_SCENE)}"),
        Column("response_mode", "Response mode", "unit response mode,response mode,response mode to scene"),
        Column(
            "cleared",
            "Available again",
            _timed(*CLEARED, "close", "closed", "incident close")
            + ",available,clear,cleared,in service,closed,returned,released",
        ),
        Column("cleared_day", "Date available again", _dated(*CLEARED)),
        Column("address", "Address", "incident address,street address,full address,block address"),
        Column("zone", "Zone", "response zone,fire zone,district,fire district,fma,beat"),
        Column("station", "Station area", "first due,first due station,response area,station area,station"),
        *POSITION_COLUMNS,
        Column("where", "Address or position", "incident location,location"),
    ),
    needs=[("call_type",), ("unit", "more_units"), ("dispatched", "received", "day", "dispatch_day")],
    most_rows=1_000_000,
    recognise=lambda heading: "more_units" if re.fullmatch(r"(?i)(unit|apparatus)[ _#]*\d\d?", heading) else "",
)

TEMPLATE = tuple(
    tuple(line.split(","))
    for line in (
        "Incident,Call type,Priority,Unit,Unit type,Dispatched,En route,On scene,Available,Latitude,Longitude",
        "26-101,Structure Fire,1,E1,Engine,2026-03-14 09:30:00,09:31:05,09:34:40,2026-03-14 11:02:10,36.33,-94.12",
        "26-101,Structure Fire,1,L2,Ladder,2026-03-14 09:30:04,09:31:20,09:36:15,2026-03-14 10:45:00,36.33,-94.12",
    )
)
