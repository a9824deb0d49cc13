"""A policy as it is written. A revision's rows, its snapshot and a department file all hold this one shape.

Entries refer to each other by name, and assignments are notation text. `policy/` gives them meaning.
"""

from runcards.engine.document.cards import (
    AlarmAction,
    AlarmLevel,
    Alias,
    AssignmentClass,
    CallType,
    Mode,
    Ranking,
    ResponseType,
    Settings,
    Site,
    Term,
    Zone,
)
from runcards.engine.document.document import Document
from runcards.engine.document.entry import Entry, Names
from runcards.engine.document.incidents import Command, Coverage, FollowUp, RidingRule
from runcards.engine.document.rules import Rule
from runcards.engine.document.scenarios import Scenario
from runcards.engine.document.staffing import (
    AgencyStandard,
    CrewStandard,
    CrewStyle,
    Seat,
    Staffing,
    StationStandard,
    Tier,
    TierCrew,
)

__all__ = [
    "AgencyStandard",
    "AlarmAction",
    "AlarmLevel",
    "Alias",
    "AssignmentClass",
    "CallType",
    "Command",
    "Coverage",
    "CrewStandard",
    "CrewStyle",
    "Document",
    "Entry",
    "FollowUp",
    "Mode",
    "Names",
    "Ranking",
    "ResponseType",
    "RidingRule",
    "Rule",
    "Scenario",
    "Seat",
    "Settings",
    "Site",
    "Staffing",
    "StationStandard",
    "Term",
    "Tier",
    "TierCrew",
    "Zone",
]
