from runcards.models.approval import RevisionEvent, Signature, SigningRule, Submission
from runcards.models.calls import AlarmLevel, AssignmentClass, CallType, CallTypeAlias
from runcards.models.places import Site, Zone
from runcards.models.revision import Revision, Snapshot
from runcards.models.row import EntryRow, PolicyRow
from runcards.models.rule import Rule
from runcards.models.scenario import Scenario
from runcards.models.settings import PolicySettings
from runcards.models.standards import CrewStandard, StaffingSettings, Tier, TierCrew
from runcards.models.terms import Condition, Mode, Occupancy, SiteTag

__all__ = [
    "AlarmLevel",
    "AssignmentClass",
    "CallType",
    "CallTypeAlias",
    "Condition",
    "CrewStandard",
    "EntryRow",
    "Mode",
    "Occupancy",
    "PolicyRow",
    "PolicySettings",
    "Revision",
    "RevisionEvent",
    "Rule",
    "Scenario",
    "Signature",
    "SigningRule",
    "Site",
    "SiteTag",
    "Snapshot",
    "StaffingSettings",
    "Submission",
    "Tier",
    "TierCrew",
    "Zone",
]
