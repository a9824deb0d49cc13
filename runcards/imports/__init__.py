"""Importing the fleet and the policy from tables and maps. Loading a module registers its kind."""

from runcards.imports import cards, sites, staffing, stations, units, zones

__all__ = ["cards", "sites", "staffing", "stations", "units", "zones"]
