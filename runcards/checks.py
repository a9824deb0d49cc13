"""Checking a revision or a document for errors and warnings."""

from runcards.engine.checks import Inventory, check_document, check_policy
from runcards.engine.document import Document
from runcards.engine.findings import Finding, PolicyError
from runcards.engine.policy.validation import validate
from runcards.engine.resources import Catalog
from runcards.fleet import read_fleet
from runcards.models import Revision
from runcards.policies import frozen_policy
from runcards.rows import read_document
from runcards.stored_maps import stored_map


def check_revision(revision: Revision) -> list[Finding]:
    """Return the revision's findings against the fleet as it is now, errors first. An error blocks submission."""
    department = revision.department
    fleet = read_fleet(department)
    inventory = Inventory(
        units=fleet.engine_units(),
        retired={unit.code for unit in fleet.units if unit.retired},
        stations={station.number for station in fleet.stations},
    )
    if revision.sha256 and not revision.is_draft:
        return check_policy(frozen_policy(revision.sha256), inventory)
    return check_document(read_document(revision), fleet.catalog(), department.time_zone, inventory, stored_map)


def faults_in(document: Document, catalog: Catalog) -> tuple[Finding, ...]:
    """Return the errors that keep the document from compiling, or an empty tuple if it is valid."""
    try:
        validate(document, catalog)
    except PolicyError as error:
        return error.findings
    return ()
