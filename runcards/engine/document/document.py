"""The whole of a policy as it is written."""

from dataclasses import dataclass, field

from runcards.engine.document.cards import AssignmentClass, CallType, Mode, Settings, Site, Term, Zone
from runcards.engine.document.incidents import Command, Coverage, FollowUp, RidingRule
from runcards.engine.document.rules import Rule
from runcards.engine.document.scenarios import Scenario
from runcards.engine.document.staffing import AgencyStandard, CrewStandard, Staffing, StationStandard, Tier


@dataclass(frozen=True, kw_only=True)
class Document:
    """Every entry of one revision. Each field is a section."""

    __pydantic_config__ = {"extra": "forbid"}

    settings: Settings = field(default_factory=Settings)
    conditions: tuple[Term, ...] = ()
    occupancies: tuple[Term, ...] = ()
    site_tags: tuple[Term, ...] = ()
    modes: tuple[Mode, ...] = ()
    # In order of precedence within a layer.
    zones: tuple[Zone, ...] = ()
    classes: tuple[AssignmentClass, ...] = ()
    call_types: tuple[CallType, ...] = ()
    rules: tuple[Rule, ...] = ()
    sites: tuple[Site, ...] = ()
    staffing: Staffing = field(default_factory=Staffing)
    qualifications: tuple[Term, ...] = ()
    stations: tuple[StationStandard, ...] = ()
    agencies: tuple[AgencyStandard, ...] = ()
    crews: tuple[CrewStandard, ...] = ()
    tiers: tuple[Tier, ...] = ()
    riding_rules: tuple[RidingRule, ...] = ()
    command: Command = field(default_factory=Command)
    follow_ups: tuple[FollowUp, ...] = ()
    coverage: Coverage = field(default_factory=Coverage)
    scenarios: tuple[Scenario, ...] = ()

    def assignments(self) -> set[str]:
        """Return every piece of notation that dispatch reads. Scenarios are left out."""
        return {
            *(entry.assignment for entry in self.classes),
            *(entry.assignment for entry in self.call_types),
            *(alarm.assignment for entry in self.call_types for alarm in entry.alarms),
            *(text for rule in self.rules for text in rule.assignments()),
            *(text for entry in self.follow_ups for text in (entry.at_least, entry.add)),
            *(entry.at_most for entry in self.riding_rules),
            self.coverage.fill_in,
            self.coverage.reserve,
        } - {""}
