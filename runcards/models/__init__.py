"""Revisions, the rows that hold their policy, and the record of their approval."""

from runcards.models.approval import RevisionEvent, Signature, SigningRule, Submission
from runcards.models.calls import AlarmLevel, AssignmentClass, CallType, CallTypeAlias
from runcards.models.consent import ConsentAnswer, ConsentRequest
from runcards.models.incidents import CommandSettings, CoverageSettings, FollowUp, RidingRule
from runcards.models.locations import Site, Zone
from runcards.models.revision import MapFile, Revision, Snapshot, UnfinishedSave
from runcards.models.row import EntryRow, PolicyRow
from runcards.models.rule import Rule
from runcards.models.scenario import Scenario
from runcards.models.settings import PolicySettings
from runcards.models.standards import (
    AgencyStandard,
    CrewStandard,
    Seat,
    StaffingSettings,
    StationStandard,
    Tier,
    TierCrew,
)
from runcards.models.terms import Condition, Mode, Occupancy, Qualification, SiteTag

__all__ = [
    "AgencyStandard",
    "AlarmLevel",
    "AssignmentClass",
    "CallType",
    "CallTypeAlias",
    "CommandSettings",
    "Condition",
    "ConsentAnswer",
    "ConsentRequest",
    "CoverageSettings",
    "CrewStandard",
    "EntryRow",
    "FollowUp",
    "MapFile",
    "Mode",
    "Occupancy",
    "PolicyRow",
    "PolicySettings",
    "Qualification",
    "Revision",
    "RevisionEvent",
    "RidingRule",
    "Rule",
    "Scenario",
    "Seat",
    "Signature",
    "SigningRule",
    "Site",
    "SiteTag",
    "Snapshot",
    "StaffingSettings",
    "StationStandard",
    "Submission",
    "Tier",
    "TierCrew",
    "UnfinishedSave",
    "Zone",
]
