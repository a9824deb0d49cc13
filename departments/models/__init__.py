from departments.models.base import Audited, DepartmentRecord, stamp_triggers
from departments.models.department import ChangeStamp, Department
from departments.models.keys import ApiKey
from departments.models.mail import OutgoingMail
from departments.models.people import Membership, StationPosting
from departments.models.station import Station
from departments.models.sweep import LastSweep

__all__ = [
    "ApiKey",
    "Audited",
    "ChangeStamp",
    "Department",
    "DepartmentRecord",
    "LastSweep",
    "Membership",
    "OutgoingMail",
    "Station",
    "StationPosting",
    "stamp_triggers",
]
