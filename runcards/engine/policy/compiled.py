"""A policy compiled for lookup."""

from collections.abc import Sequence
from functools import cached_property
from zoneinfo import ZoneInfo

from runcards.engine.addresses import SiteIndex
from runcards.engine.conditions.holidays import Holidays
from runcards.engine.document import Document
from runcards.engine.document.glossary import glossaries
from runcards.engine.names import name_key
from runcards.engine.notation.assignments import AssignmentCache
from runcards.engine.policy.modes import ModeGroups
from runcards.engine.policy.standards import Standards
from runcards.engine.policy.validation import validate
from runcards.engine.policy.zones import ZoneMap
from runcards.engine.resources import Catalog
from runcards.engine.rules.index import CompiledRule, RuleIndex
from runcards.engine.streets.closures import Closure
from runcards.engine.streets.sources import MapSource, no_maps
from runcards.engine.streets.street_map import StreetMap
from runcards.engine.streets.travel import Travel


class Policy:
    """A validated document, with the indexes that dispatch needs.

    It takes the document on trust, so that a stricter check never stops a signed snapshot from opening.
    """

    def __init__(self, document: Document, catalog: Catalog, time_zone: str, maps: MapSource = no_maps) -> None:
        self.maps = maps
        self.document = document
        self.catalog = catalog
        self.settings = document.settings
        self.time_zone = ZoneInfo(time_zone)
        self.glossaries = glossaries(document)
        self.assignments = AssignmentCache(catalog, document.classes)
        self.call_types = {entry.name: entry for entry in document.call_types}
        self.aliases = {name_key(alias.label): alias for entry in document.call_types for alias in entry.aliases}
        self.holidays = Holidays.parse(self.settings.holidays)
        self.rules = tuple(CompiledRule.of(entry, self.assignments, self.holidays) for entry in document.rules)
        # What its rules need of the almanac. Usually nothing.
        self.switches = frozenset(test.switch for rule in self.rules for test in rule.time_tests if test.switch)
        self.timed_rules = RuleIndex(rule for rule in self.rules if rule.time_tests)
        self.mode_groups = ModeGroups(document.modes)
        self.rule_index = RuleIndex(self.rules)
        self.zones = ZoneMap(document.zones)
        self.sites = SiteIndex(document.sites, city=self.settings.city, state=self.settings.state)
        self.standards = Standards(document, catalog)

    @cached_property
    def street_map(self) -> StreetMap | None:
        """Return the maps that the policy names, or None if it names none. Raises MapError if `maps` lacks one."""
        return StreetMap(self.settings, self.maps) if self.settings.maps else None

    def load_maps(self) -> int:
        """Fetch its maps now, so that no answer needs their source, and return their size in bytes. Raises MapError."""
        return self.street_map.size if self.street_map else 0

    def travel(self, closures: Sequence[Closure] = ()) -> Travel:
        """Return the policy's way of estimating travel, with these closures in force."""
        return Travel(self.settings, self.street_map, closures)


def compile_policy(document: Document, catalog: Catalog, time_zone: str, maps: MapSource = no_maps) -> Policy:
    """Validate and compile a policy as typed. Raises PolicyError if it cannot be run."""
    return Policy(validate(document, catalog), catalog, time_zone, maps)
