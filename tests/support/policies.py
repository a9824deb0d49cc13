"""A small policy whose revisions a test can put in force at will."""

from runcards.engine.document import CallType, Document
from runcards.engine.policy import compile_policy
from runcards.fleet import read_fleet
from runcards.models import Revision
from runcards.policies import store_snapshot
from runcards.rows import write_document


def fire_gets(assignment, **sections):
    """Return a policy whose one call type, Fire, has this assignment."""
    return Document(call_types=(CallType(name="Fire", assignment=assignment),), **sections)


def add_revision(department, document, start=None):
    """Add a revision that is approved from `start`, or is a draft if there is no start."""
    revision = Revision.objects.create(department=department, number=department.revisions.count() + 1)
    write_document(revision, document)
    if start:
        policy = compile_policy(document, read_fleet(department).catalog(), department.time_zone)
        revision.snapshot = store_snapshot(revision, policy)
        revision.status, revision.effective_at = Revision.Status.APPROVED, start
        revision.save()
    return revision
