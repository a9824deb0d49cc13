"""Reading a request's body into a call, for the API, the admin and the terminal alike."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework.serializers import Field

from common.api.bodies import Body, LocatedBody
from common.api.errors import quoted
from common.api.fields import List, Number, Text, WholeNumber, WrittenTime, clock_change_message, possible_moments
from common.errors import Refused
from departments.models import Department
from runcards.engine.calls import Call
from runcards.engine.fleet import Point
from runcards.engine.names import name_key
from runcards.engine.warnings import CodedWarning, WarningCode

MAX_NAMES = 50
MAX_UNITS = 2000
MAX_ALARM = 9999
MAX_ETA_SECONDS = 24 * 60 * 60


def _names(help_text: str) -> List:
    return List(child=Text(allow_blank=True), max_length=MAX_NAMES, required=False, help_text=help_text)


@extend_schema_field(
    {"oneOf": [{"type": "integer", "minimum": 1, "maximum": MAX_ALARM}, {"type": "string", "maxLength": 100}]}
)
class Alarm(Field[int | str, Any, int | str, Any]):
    """An alarm level, by its number or its name."""

    def to_internal_value(self, data: Any) -> int | str:
        if isinstance(data, str) and not re.fullmatch(r"\s*[-+]?[0-9.]*\s*", data):
            return Text(max_length=100).run_validation(data)
        return WholeNumber(min_value=1, max_value=MAX_ALARM).run_validation(data)


class OfferedUnit(Body):
    """A unit that CAD says is available."""

    unit = Text(max_length=60)
    eta_seconds = Number(
        min_value=0, max_value=MAX_ETA_SECONDS, required=False, help_text="Its whole time to arrive, turnout included."
    )


def offered_units_field() -> List:
    """Return the `units` field of any request that may send units."""
    return List(
        child=OfferedUnit(),
        max_length=MAX_UNITS,
        required=False,
        help_text="If present, even empty, no other unit is available.",
    )


class CallRequest(LocatedBody):
    """A call. Null or blank text in an optional field means that it is left out."""

    call_type = Text(help_text="A code, name or alias. Case, spacing and punctuation do not matter.")
    at = WrittenTime(required=False, help_text="The default is now. With no offset it is the department's local time.")
    address = Text(max_length=500, required=False, help_text="Matched against the hazard sites and the street map.")
    zones = _names("These win over a hazard site's zones and the boundaries, layer by layer.")
    conditions = _names("What the caller reports, such as `exposures`.")
    modes = _names("If present, even empty, it replaces the modes in force.")
    occupancy = Text(required=False)
    alarm = Alarm(
        required=False, help_text="A number, 1 by default, or a name such as `Box`. The answer is the total at it."
    )
    units = offered_units_field()


def read_call(department: Department, body: Any, now: datetime) -> tuple[Call, list[str]]:
    """Return the call that a body of `POST resolve/` describes, and the warnings about that body."""
    values, unknown_fields = CallRequest.read(body)
    call, call_warnings = call_from(values, department, now)
    return call, unknown_fields + call_warnings


def call_from(values: Mapping[str, Any], department: Department, now: datetime) -> tuple[Call, list[str]]:
    """Return the call that a `CallRequest`'s values describe, and warnings for an ambiguous time or a repeated unit."""
    at, time_warnings = _call_time(values["at"], department) if "at" in values else (now, [])
    units, unit_warnings = offered_units(values["units"]) if "units" in values else (None, [])
    alarm = values.get("alarm")
    call = Call(
        call_type=values["call_type"],
        at=at,
        address=values.get("address", ""),
        point=Point(values["latitude"], values["longitude"]) if "latitude" in values else None,
        zones=_distinct(values.get("zones", ())),
        conditions=_distinct(values.get("conditions", ())),
        modes=_distinct(values["modes"]) if "modes" in values else None,
        occupancy=values.get("occupancy", ""),
        alarm=alarm if isinstance(alarm, int) else 1,
        # A 1 that CAD sent could be meant for a level called “1st Alarm”, which the default could not.
        alarm_name=str(alarm) if isinstance(alarm, str) or alarm == 1 else "",
        units=units,
    )
    return call, time_warnings + unit_warnings


def offered_units(listed: Iterable[Mapping[str, Any]]) -> tuple[dict[str, int | None], list[str]]:
    """Return each listed unit's arrival time by name, and a warning for each unit that is listed more than once.

    Of two times the longer is taken, so that no unit is promised too soon.
    """
    entries: dict[str, list[Mapping[str, Any]]] = {}
    for entry in listed:
        entries.setdefault(name_key(entry["unit"]), []).append(entry)
    units: dict[str, int | None] = {}
    warnings: list[str] = []
    for mentions in entries.values():
        name = mentions[0]["unit"]
        times = {round(entry["eta_seconds"]) for entry in mentions if "eta_seconds" in entry}
        units[name] = max(times, default=None)
        if len(mentions) > 1:
            which = f", with its longest time, {units[name]} seconds" if len(times) > 1 else ""
            warnings.append(
                CodedWarning(
                    WarningCode.UNIT_LISTED_TWICE,
                    f"The unit {quoted(name)} is listed {len(mentions)} times. It was counted once{which}.",
                )
            )
    return units, warnings


def _call_time(written: datetime, department: Department) -> tuple[datetime, list[str]]:
    """Return the moment that a written time means, with a warning if a clock change makes it ambiguous.

    Raises Refused for a local time that a clock change skips.
    """
    zone = department.tzinfo
    if not (moments := possible_moments(written, zone)):
        raise Refused(clock_change_message(written, zone), field="at")
    if len(moments) == 1:
        return moments[0], []
    # Calls come in the repeated hour too, and weekly hours match both readings alike.
    return moments[0], [
        CodedWarning(WarningCode.TIME_AMBIGUOUS, f"{clock_change_message(written, zone)} The first was used.")
    ]


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, names)))
