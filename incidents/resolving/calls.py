"""A call as a request describes it. The API, the admin and the terminal all read one with this."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from common.api.bodies import Body, LocatedBody
from common.api.errors import quoted
from common.api.fields import List, Number, Text, WholeNumber, WrittenTime, clock_change, readings
from common.errors import Refused
from departments.models import Department
from runcards.engine.calls import Call
from runcards.engine.fleet import Point
from runcards.engine.names import name_key
from runcards.engine.warnings import CodedWarning, WarningCode

MAX_NAMES = 50
MAX_UNITS = 2000
HIGHEST_ALARM = 9999
LONGEST_ETA = 24 * 60 * 60


def _names(help_text: str) -> List:
    return List(child=Text(allow_blank=True), max_length=MAX_NAMES, required=False, help_text=help_text)


class OfferedUnit(Body):
    """A unit that CAD says is available."""

    unit = Text(max_length=60)
    eta_seconds = Number(
        min_value=0, max_value=LONGEST_ETA, required=False, help_text="Its whole time to arrive, turnout included."
    )


class CallRequest(LocatedBody):
    """A call. Null or blank text in an optional field means that it is left out."""

    call_type = Text(help_text="A code, name or alias. Case, spacing and punctuation do not matter.")
    at = WrittenTime(required=False, help_text="The default is now. With no offset it is the department's local time.")
    address = Text(max_length=500, required=False, help_text="Matched against the hazard sites.")
    zones = _names("These win over a hazard site's zones and the boundaries, layer by layer.")
    conditions = _names("What the caller reports, such as `exposures`.")
    modes = _names("If present, even empty, it replaces the modes in force.")
    occupancy = Text(required=False)
    alarm = WholeNumber(
        min_value=1, max_value=HIGHEST_ALARM, required=False, help_text="1 by default. The answer is the total at it."
    )
    units = List(
        child=OfferedUnit(),
        max_length=MAX_UNITS,
        required=False,
        help_text="If present, even empty, no other unit is available.",
    )


def read_call(department: Department, body: Any, now: datetime) -> tuple[Call, list[str]]:
    """Return the call that a body of `POST resolve/` describes, and the warnings about that body."""
    values, unknown_fields = CallRequest.read(body)
    call, call_warnings = call_from(values, department, now)
    return call, unknown_fields + call_warnings


def call_from(values: Mapping[str, Any], department: Department, now: datetime) -> tuple[Call, list[str]]:
    """The call that a `CallRequest`'s values describe, and a warning for each doubt that had to be settled."""
    at, time_warnings = _moment(values["at"], department) if "at" in values else (now, [])
    units, unit_warnings = offered_units(values["units"]) if "units" in values else (None, [])
    call = Call(
        call_type=values["call_type"],
        at=at,
        address=values.get("address", ""),
        point=Point(values["latitude"], values["longitude"]) if "latitude" in values else None,
        zones=_given(values.get("zones", ())),
        conditions=_given(values.get("conditions", ())),
        modes=_given(values["modes"]) if "modes" in values else None,
        occupancy=values.get("occupancy", ""),
        alarm=values.get("alarm", 1),
        units=units,
    )
    return call, time_warnings + unit_warnings


def offered_units(listed: Iterable[Mapping[str, Any]]) -> tuple[dict[str, int | None], list[str]]:
    """Each unit once, with its time. Of two times the longer is taken, so that no unit is promised too soon."""
    entries: dict[str, list[Mapping[str, Any]]] = {}
    for entry in listed:
        entries.setdefault(name_key(entry["unit"]), []).append(entry)
    units: dict[str, int | None] = {}
    warnings: list[str] = []
    for same in entries.values():
        name, times = same[0]["unit"], {round(entry["eta_seconds"]) for entry in same if "eta_seconds" in entry}
        units[name] = max(times, default=None)
        if len(same) > 1:
            which = f", with its longest time, {units[name]} seconds" if len(times) > 1 else ""
            warnings.append(
                CodedWarning(
                    WarningCode.UNIT_LISTED_TWICE,
                    f"The unit {quoted(name)} is listed {len(same)} times. It was counted once{which}.",
                )
            )
    return units, warnings


def _moment(written: datetime, department: Department) -> tuple[datetime, list[str]]:
    zone = department.tzinfo
    if not (moments := readings(written, zone)):
        raise Refused(clock_change(written, zone), field="at")
    # Calls come in the repeated hour too, and weekly hours match both readings alike.
    return moments[0], [
        CodedWarning(WarningCode.TIME_AMBIGUOUS, f"{clock_change(written, zone)} The first was used.")
    ] if len(moments) > 1 else []


def _given(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, names)))
