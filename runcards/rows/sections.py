"""Which model holds each part of a `Document`. A new kind of policy row is listed here."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from runcards import models
from runcards.engine import document


@dataclass(frozen=True)
class Section:
    """One list of a `Document`, with the model that stores it and the dataclass of its entries."""

    # The field that holds these entries: of the Document, or of the parent entry.
    name: str
    model: Any
    entry: Any
    # Entries nested in each of these. Their model has a foreign key to ours, related by the same name.
    children: tuple["Section", ...] = ()
    # The Document holds one entry, not a list.
    single: bool = False
    # The column that keeps the entries' order, where order has a meaning.
    ordered_by: str = ""

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """Return the entry's fields that its own row stores, which are all but its nested entries."""
        nested = {child.name for child in self.children}
        return tuple(field.name for field in fields(self.entry) if field.name not in nested)

    @cached_property
    def nullable(self) -> tuple[str, ...]:
        """Return the columns that are blank text in a row and None in an entry."""
        optional = (field.name for field in fields(self.entry) if field.default is None)
        return tuple(name for name in optional if not self.model._meta.get_field(name).null)

    def link(self, child: "Section") -> str:
        """Return the name of the child model's column that points to this section's model."""
        return self.model._meta.get_field(child.name).field.attname

    def entries(self, policy: document.Document) -> tuple[Any, ...]:
        """Return the document's entries in this section, as a tuple even if there can be only one."""
        value = getattr(policy, self.name)
        return (value,) if self.single else value


SECTIONS = {
    section.name: section
    for section in (
        Section("settings", models.PolicySettings, document.Settings, single=True),
        Section("conditions", models.Condition, document.Term),
        Section("occupancies", models.Occupancy, document.Term),
        Section("site_tags", models.SiteTag, document.Term),
        Section("modes", models.Mode, document.Mode),
        Section("zones", models.Zone, document.Zone, ordered_by="precedence"),
        Section("classes", models.AssignmentClass, document.AssignmentClass),
        Section(
            "call_types",
            models.CallType,
            document.CallType,
            children=(
                Section("aliases", models.CallTypeAlias, document.Alias),
                Section("alarms", models.AlarmLevel, document.AlarmLevel),
            ),
        ),
        Section("rules", models.Rule, document.Rule),
        Section("sites", models.Site, document.Site),
        Section("staffing", models.StaffingSettings, document.Staffing, single=True),
        Section("qualifications", models.Qualification, document.Term),
        Section("stations", models.StationStandard, document.StationStandard),
        Section("agencies", models.AgencyStandard, document.AgencyStandard),
        Section(
            "crews",
            models.CrewStandard,
            document.CrewStandard,
            children=(Section("seats", models.Seat, document.Seat),),
        ),
        Section("tiers", models.Tier, document.Tier, children=(Section("crews", models.TierCrew, document.TierCrew),)),
        Section("riding_rules", models.RidingRule, document.RidingRule),
        Section("command", models.CommandSettings, document.Command, single=True),
        Section("follow_ups", models.FollowUp, document.FollowUp),
        Section("coverage", models.CoverageSettings, document.Coverage, single=True),
        Section("scenarios", models.Scenario, document.Scenario),
    )
}


def section_of(model: type) -> Section:
    """Return the section, top-level or nested, that this model stores."""
    return next(section for top in SECTIONS.values() for section in (top, *top.children) if section.model is model)
