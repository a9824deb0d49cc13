from runcards.models.calls import AlarmLevel, AssignmentClass, CallType, CallTypeAlias
from runcards.models.places import Site, Zone
from runcards.models.revision import Revision, Snapshot
from runcards.models.row import EntryRow, PolicyRow
from runcards.models.rule import Rule
from runcards.models.settings import PolicySettings
from runcards.models.terms import Condition, Mode, Occupancy, SiteTag

__all__ = [
    "AlarmLevel",
    "AssignmentClass",
    "CallType",
    "CallTypeAlias",
    "Condition",
    "EntryRow",
    "Mode",
    "Occupancy",
    "PolicyRow",
    "PolicySettings",
    "Revision",
    "Rule",
    "Site",
    "SiteTag",
    "Snapshot",
    "Zone",
]
