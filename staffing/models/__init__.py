"""The staffing models. Most are timed records, which hold from a start to an end."""

from staffing.models.absences import Detail, Leave, LeaveCover
from staffing.models.events import StaffingEvent
from staffing.models.orders import CrewException, RaisedMinimum, UnitOrder
from staffing.models.personnel import HeldQualification, Person, RidingAssignment, Shift
from staffing.models.reports import Declaration, HeadCount
from staffing.models.timed import Approved, Timed

__all__ = [
    "Approved",
    "CrewException",
    "Declaration",
    "Detail",
    "HeadCount",
    "HeldQualification",
    "Leave",
    "LeaveCover",
    "Person",
    "RaisedMinimum",
    "RidingAssignment",
    "Shift",
    "StaffingEvent",
    "Timed",
    "UnitOrder",
]
