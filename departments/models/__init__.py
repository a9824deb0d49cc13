"""The models for departments, stations, people, keys, mail and uploads."""

from departments.models.accounts import AccountEvent, PrivateMail
from departments.models.base import Audited, DepartmentRecord, stamp_triggers
from departments.models.department import ChangeStamp, Department
from departments.models.imports import KeptMapping, Upload, UploadedFile
from departments.models.keys import ApiKey
from departments.models.mail import OutgoingMail
from departments.models.people import Membership, StationPosting
from departments.models.station import Station
from departments.models.sweep import LastSweep

__all__ = [
    "AccountEvent",
    "ApiKey",
    "Audited",
    "ChangeStamp",
    "Department",
    "DepartmentRecord",
    "KeptMapping",
    "LastSweep",
    "Membership",
    "OutgoingMail",
    "PrivateMail",
    "Station",
    "StationPosting",
    "Upload",
    "UploadedFile",
    "stamp_triggers",
]
