"""Importing the fleet and the policy from tables and maps. Loading a module registers its kind."""

from runcards.imports import cards, sites, staffing, stations, units, zones
from runcards.imports.streets import importers as streets

__all__ = ["cards", "sites", "staffing", "stations", "streets", "units", "zones"]
