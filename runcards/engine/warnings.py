"""A warning is a sentence for people, with a stable code for programs."""

from collections.abc import Iterable
from enum import StrEnum
from itertools import chain, repeat
from typing import Any, Self


class WarningCode(StrEnum):
    """Every code. docs/cad/warnings.md says what each means, and a released one never changes."""

    # The request
    UNKNOWN_FIELD = "unknown_field"
    UNKNOWN_NAME = "unknown_name"
    UNKNOWN_UNIT = "unknown_unit"
    UNIT_LISTED_TWICE = "unit_listed_twice"
    TIME_AMBIGUOUS = "time_ambiguous"
    MODES_IGNORED = "modes_ignored"
    MODES_EXCLUSIVE = "modes_exclusive"
    OFFICER_NOT_NAMED = "officer_not_named"
    UNITS_NOT_GIVEN = "units_not_given"
    # Where the call is
    ADDRESS_TOO_LONG = "address_too_long"
    ADDRESS_AMBIGUOUS = "address_ambiguous"
    ADDRESS_ASSUMED = "address_assumed"
    ADDRESS_NEAR_MISS = "address_near_miss"
    ADDRESS_NOT_FOUND = "address_not_found"
    ADDRESS_BLOCK = "address_block"
    ADDRESS_POSITION_DIFFER = "address_position_differ"
    POSITION_EMPTY = "position_empty"
    POSITION_FAR_AWAY = "position_far_away"
    DAYLIGHT_ASSUMED = "daylight_assumed"
    ZONES_OVERLAP = "zones_overlap"
    POSSIBLE_DUPLICATE = "possible_duplicate"
    # Getting there
    FAR_FROM_STREETS = "far_from_streets"
    NO_WAY_THROUGH = "no_way_through"
    STREET_CLOSED = "street_closed"
    CLOSURE_IGNORED = "closure_ignored"
    # The policy and the data behind an answer
    NO_SUCH_ALARM = "no_such_alarm"
    ALARM_NUMBER_AMBIGUOUS = "alarm_number_ambiguous"
    RULES_TIE = "rules_tie"
    HOLIDAYS_UNKNOWN = "holidays_unknown"
    COVER_UNFILLED = "cover_unfilled"
    COVER_LEFT = "cover_left"
    BELOW_RESERVE = "below_reserve"
    EARLIER_REVISION = "earlier_revision"
    REVISION_NOT_APPROVED = "revision_not_approved"
    DATABASE_AWAY = "database_away"
    # An incident under way
    ALARM_ALREADY_STRUCK = "alarm_already_struck"
    ALARM_STANDS = "alarm_stands"
    ALREADY_ON_INCIDENT = "already_on_incident"
    PLACES_NOT_RESENT = "places_not_resent"
    PLACE_REOPENED = "place_reopened"
    CLOSER_UNIT = "closer_unit"
    JOB_CHANGED = "job_changed"
    # Units' reports
    UNIT_MOVED = "unit_moved"
    UNIT_JOINED = "unit_joined"
    UNIT_RELEASED = "unit_released"
    DUE_CHANGED = "due_changed"
    UNKNOWN_INCIDENT = "unknown_incident"
    REPORT_LATE = "report_late"
    POSITION_LATE = "position_late"
    POSITION_IMPLAUSIBLE = "position_implausible"
    UNIT_COVERING = "unit_covering"
    UNIT_RETIRED = "unit_retired"
    UNIT_NOT_YOURS = "unit_not_yours"
    # Staffing
    MATRIX_UNFILLED = "matrix_unfilled"
    CREWS_EXCEED_PEOPLE = "crews_exceed_people"
    BOOKING_REPLACED = "booking_replaced"
    ASSIGNMENT_REPLACED = "assignment_replaced"
    ASSIGNMENTS_KEPT = "assignments_kept"
    MEMBER_ON_LEAVE = "member_on_leave"
    NO_RIDING_ASSIGNMENT = "no_riding_assignment"
    UNKNOWN_QUALIFICATION = "unknown_qualification"
    DETAIL_TOO_LONG = "detail_too_long"
    STATION_SHORT = "station_short"
    BELOW_MINIMUM = "below_minimum"
    # Stored before warnings had codes.
    OTHER = "other"


class CodedWarning(str):
    """A warning's text, which also knows its code."""

    code: str

    def __new__(cls, code: str, text: str) -> Self:
        warning = super().__new__(cls, text)
        warning.code = code
        return warning

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.code, str(self)


def code_of(warning: str) -> str:
    """Return the warning's code, or `other` for a plain string."""
    return str(getattr(warning, "code", WarningCode.OTHER))


def warnings_json(warnings: Iterable[str]) -> dict[str, list[str]]:
    """Return the `warnings` and `warning_codes` of a reply."""
    warnings = list(warnings)
    return {"warnings": list(map(str, warnings)), "warning_codes": list(map(code_of, warnings))}


def with_codes(warnings: Iterable[str], codes: Iterable[str]) -> list[str]:
    """Return stored warnings, each with its stored code. One that was stored with none gets the code `other`."""
    return [
        CodedWarning(code, text) for text, code in zip(warnings, chain(codes, repeat(WarningCode.OTHER)), strict=False)
    ]
