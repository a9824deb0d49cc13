"""Setting up a new department from its file."""

from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.db import transaction

from common.actors import Actor, acting
from common.errors import Conflict, Refused, in_one_line
from departments.models import Department
from runcards.department_file import DepartmentFile, DepartmentFileError, read_department_file
from runcards.department_file.reading import MAX_BYTES
from runcards.engine.checks import find_conflicts
from runcards.engine.findings import PolicyError
from runcards.engine.policy import Policy, compile_policy
from runcards.fleet import check_fleet, create_fleet
from runcards.models import Revision
from runcards.policies import store_snapshot
from runcards.rows import write_document
from runcards.stored_maps import stored_map

EXAMPLES = Path(__file__).parent / "examples"
# The reason in the history of everything that a load creates.
LOADED = "Loaded from a department file"


def load_department(file: DepartmentFile, *, actor: Actor, in_force_from: datetime | None = None) -> Department:
    """Create a department with its fleet and policy, all or nothing, and return it.

    The policy becomes a first draft. With `in_force_from` it is approved unsigned instead, as the examples are.
    """
    department = Department(**vars(file.department))
    with transaction.atomic(), acting(actor, LOADED):
        if Department.objects.filter(slug=department.slug).exists():
            raise Conflict(f"There is already a department “{department.slug}”.")
        _check_department(department)
        department.save()
        create_fleet(department, file)
        policy = _compiled(file, must_agree=bool(in_force_from))
        revision = Revision.objects.create(department=department, number=1, summary="Loaded from a department file.")
        write_document(revision, file.policy)
        if in_force_from:
            revision.snapshot = store_snapshot(revision, policy)
            revision.status = Revision.Status.APPROVED
            revision.effective_at = in_force_from
            revision.save()
    return department


def read_path(path: Path) -> DepartmentFile:
    """Read a department file, or the `department.yaml` of a folder. Raises Refused, naming the file."""
    if path.is_dir():
        path /= "department.yaml"
    try:
        with path.open("rb") as stream:
            return read_department_file(stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise Refused(f"Cannot read {path}: {error.strerror}.") from error
    except DepartmentFileError as error:
        raise about_file(path, error) from error


def about_file(path: Path, error: Exception) -> Refused:
    """Return the error as a refusal, with the file's path before each of its lines."""
    return Refused("\n".join(f"{path}: {problem}" for problem in str(error).splitlines()))


def policy_of_file(file: DepartmentFile) -> Policy:
    """Check the file as loading it would, with no database, and return its policy. Raises Refused."""
    _check_department(Department(**vars(file.department)))
    check_fleet(file)
    return _compiled(file, must_agree=False)


def _check_department(department: Department) -> None:
    try:
        department.full_clean(validate_unique=False, validate_constraints=False)
    except ValidationError as error:
        raise Refused(f"The department: {in_one_line(error)}") from error


def _compiled(file: DepartmentFile, *, must_agree: bool) -> Policy:
    """Return the file's policy, or raise Refused. With `must_agree`, rules that tie and disagree are refused too."""
    try:
        policy = compile_policy(file.policy, file.catalog(), file.department.time_zone, stored_map)
        conflicts = find_conflicts(policy) if must_agree else []
        if conflicts:
            raise PolicyError(conflicts)
    except PolicyError as error:
        raise Refused(str(error)) from error
    return policy


def example_slugs() -> list[str]:
    return sorted(path.stem for path in EXAMPLES.glob("*.yaml"))


def read_example(slug: str) -> DepartmentFile:
    return read_department_file((EXAMPLES / f"{slug}.yaml").read_bytes())


def load_example(file: DepartmentFile, *, actor: Actor) -> Department:
    """Load a department with its policy in force from 1 January 2020."""
    start = datetime(2020, 1, 1, tzinfo=ZoneInfo(file.department.time_zone))
    return load_department(file, actor=actor, in_force_from=start)
