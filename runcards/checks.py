"""A revision's findings, against the fleet as it is now."""

from runcards.engine.findings import Finding, PolicyError
from runcards.models import Revision
from runcards.policies import edition_of


def check_revision(revision: Revision) -> list[Finding]:
    """Errors first. An error blocks submission."""
    try:
        edition_of(revision)
    except PolicyError as error:
        return list(error.findings)
    return []
