"""The map that the admin's pages share, and what it shows and edits of a revision."""

# Each module registers its pages as it is imported.
# ruff: noqa: F401

from runcards.admin.map import places, sites, streets, zones
