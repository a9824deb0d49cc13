"""A revision's findings, against the fleet as it is now."""

from runcards.engine.checks import Inventory, check_document, check_policy
from runcards.engine.findings import Finding
from runcards.fleet import read_fleet
from runcards.models import Revision
from runcards.policies import frozen_policy
from runcards.rows import read_document


def check_revision(revision: Revision) -> list[Finding]:
    """Errors first. An error blocks submission."""
    department = revision.department
    fleet = read_fleet(department)
    inventory = Inventory(
        units=fleet.engine_units(),
        retired={unit.code for unit in fleet.units if unit.retired},
        stations={station.number for station in fleet.stations},
    )
    if revision.sha256 and not revision.is_draft:
        return check_policy(frozen_policy(revision.sha256), inventory)
    return check_document(read_document(revision), fleet.catalog(), department.time_zone, inventory)
