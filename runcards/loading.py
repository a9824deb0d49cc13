"""Setting up a new department from its file."""

from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.db import transaction

from departments.actors import Actor, acting
from departments.errors import Conflict, Refused, in_one_line
from departments.models import Department
from runcards.department_file import DepartmentFile, read_department_file
from runcards.engine.checks import find_conflicts
from runcards.engine.findings import PolicyError
from runcards.engine.policy import compile_policy
from runcards.fleet import create_fleet
from runcards.models import Revision
from runcards.policies import store_snapshot
from runcards.rows import write_document

EXAMPLES = Path(__file__).parent / "examples"


def load_department(file: DepartmentFile, *, actor: Actor, in_force_from: datetime | None = None) -> Department:
    """All or nothing. The policy becomes a first draft, or with `in_force_from` is adopted unsigned, for examples."""
    department = Department(**vars(file.department))
    with transaction.atomic(), acting(actor, "Loaded from a department file"):
        if Department.objects.filter(slug=department.slug).exists():
            raise Conflict(f"There is already a department “{department.slug}”.")
        try:
            department.full_clean()
        except ValidationError as error:
            raise Refused(f"The department: {in_one_line(error)}") from error
        department.save()
        create_fleet(department, file)
        try:
            policy = compile_policy(file.policy, file.catalog(), department.time_zone)
            if in_force_from and (conflicts := find_conflicts(policy)):
                raise PolicyError(conflicts)
        except PolicyError as error:
            raise Refused(str(error)) from error
        revision = Revision.objects.create(department=department, number=1, summary="Loaded from a department file.")
        write_document(revision, file.policy)
        if in_force_from:
            revision.snapshot = store_snapshot(revision, policy)
            revision.status, revision.effective_at = Revision.Status.APPROVED, in_force_from
            revision.save()
    return department


def example_slugs() -> list[str]:
    return sorted(path.stem for path in EXAMPLES.glob("*.yaml"))


def read_example(slug: str) -> DepartmentFile:
    return read_department_file((EXAMPLES / f"{slug}.yaml").read_bytes())


def load_example(file: DepartmentFile, *, actor: Actor) -> Department:
    start = datetime(2020, 1, 1, tzinfo=ZoneInfo(file.department.time_zone))
    return load_department(file, actor=actor, in_force_from=start)
