"""The fleet's models."""

from apparatus.models.aid import BorrowedUnit, SharedUnit
from apparatus.models.kinds import Agency, ApparatusGroup, ApparatusType, Coded, Equipment, GroupMember
from apparatus.models.status import Status, StatusReport, UnitStatus
from apparatus.models.units import Unit, UnitCapability, UnitEquipment

__all__ = [
    "Agency",
    "ApparatusGroup",
    "ApparatusType",
    "BorrowedUnit",
    "Coded",
    "Equipment",
    "GroupMember",
    "SharedUnit",
    "Status",
    "StatusReport",
    "Unit",
    "UnitCapability",
    "UnitEquipment",
    "UnitStatus",
]
