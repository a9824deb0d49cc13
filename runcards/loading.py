"""Setting up a new department from its file."""

from collections.abc import Callable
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
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.sources import MapSource, map_of, no_maps
from runcards.engine.streets.stored import MapError
from runcards.fleet import check_fleet, create_fleet
from runcards.models import Revision
from runcards.policies import store_snapshot
from runcards.rows import write_document
from runcards.stored_maps import store_map, stored_map

EXAMPLES = Path(__file__).parent / "examples"
# The reason in the history of everything that a load creates.
LOADED = "Loaded from a department file"


def load_department(file: DepartmentFile, *, actor: Actor, in_force_from: datetime | None = None) -> Department:
    """Create a department with its fleet, policy and maps, all or nothing, and return it.

    The policy becomes a first draft. With `in_force_from` it is approved unsigned instead, as the examples are.
    """
    department = Department(**vars(file.department))
    with transaction.atomic(), acting(actor, LOADED):
        if Department.objects.filter(slug=department.slug).exists():
            raise Conflict(f"There is already a department “{department.slug}”.")
        _check_department(department)
        department.save()
        create_fleet(department, file)
        policy = _compiled(file, stored_map, must_agree=bool(in_force_from))
        for data in file.maps.values():
            store_map(data)
        revision = Revision.objects.create(department=department, number=1, summary="Loaded from a department file.")
        write_document(revision, file.policy)
        if in_force_from:
            revision.snapshot = store_snapshot(revision, policy)
            revision.status = Revision.Status.APPROVED
            revision.effective_at = in_force_from
            revision.save()
    return department


def read_path(path: Path, say: Callable[[str], object] = lambda line: None) -> DepartmentFile:
    """Read a department file, or a folder's `department.yaml` and its maps. Raises Refused, naming the file.

    `say` is given a summary of each map, and any remarks on it.
    """
    is_folder = path.is_dir()
    if is_folder:
        path /= "department.yaml"
    try:
        with path.open("rb") as stream:
            file = read_department_file(stream.read(MAX_BYTES + 1))
        return _with_maps_beside(file, path, "", say) if is_folder else file
    except OSError as error:
        raise Refused(f"Cannot read {path}: {error.strerror}.") from error
    except DepartmentFileError as error:
        raise about_file(path, error) from error


def _with_maps_beside(file: DepartmentFile, path: Path, prefix: str, say: Callable[[str], object]) -> DepartmentFile:
    """Return the file with the `streets.*` and `addresses.*` that are in its folder, their names after `prefix`."""
    beside = sorted(path.parent.iterdir())
    paths = {
        kind: [each for each in beside if each.name.lower().startswith(f"{prefix}{kind}.")]
        for kind in ("streets", "addresses")
    }
    if not any(paths.values()):
        return file
    # Loaded only for a map, since it brings every importer.
    from runcards.imports.streets.folders import with_maps

    try:
        _check_department(Department(**vars(file.department)))
    except Refused as error:
        raise about_file(path, error) from error
    return with_maps(file, paths, say)


def about_file(path: Path, error: Exception) -> Refused:
    """Return the error as a refusal, with the file's path before each of its lines."""
    return Refused("\n".join(f"{path}: {problem}" for problem in str(error).splitlines()))


def policy_of_file(file: DepartmentFile) -> Policy:
    """Check the file as loading it would, with no database, and return its policy. Raises Refused."""
    _check_department(Department(**vars(file.department)))
    check_fleet(file)
    return _compiled(file, no_maps, must_agree=False)


def _check_department(department: Department) -> None:
    try:
        department.full_clean(validate_unique=False, validate_constraints=False)
    except ValidationError as error:
        raise Refused(f"The department: {in_one_line(error)}") from error


def _compiled(file: DepartmentFile, other_maps: MapSource, *, must_agree: bool) -> Policy:
    """Return the file's policy, or raise Refused. With `must_agree`, rules that tie and disagree are refused too."""
    maps = file.map_source(other_maps)
    _check_maps(file, maps)
    try:
        policy = compile_policy(file.policy, file.catalog(), file.department.time_zone, maps)
        conflicts = find_conflicts(policy) if must_agree else []
        if conflicts:
            raise PolicyError(conflicts)
    except PolicyError as error:
        raise Refused(str(error)) from error
    return policy


def _check_maps(file: DepartmentFile, maps: MapSource) -> None:
    """Refuse a file that names a map which is not to be had."""
    for setting, kind in (("street_map", Centerlines), ("address_points", AddressPoints)):
        try:
            map_of(kind, getattr(file.policy.settings, setting), maps)
        except MapError as error:
            raise Refused(
                f"policy › settings › {setting}: The {kind.kind} that it names are not here. Export the revision's "
                f"{kind.kind}.geojson, put it under that name in a folder with department.yaml, and give the folder. "
                f"To go without them, delete “{setting}”."
            ) from error


def example_slugs() -> list[str]:
    return sorted(path.stem for path in EXAMPLES.glob("*.yaml"))


def read_example(slug: str) -> DepartmentFile:
    """Return an example, with any maps that are named after it, as `thimble.streets.geojson` is."""
    path = EXAMPLES / f"{slug}.yaml"
    return _with_maps_beside(read_department_file(path.read_bytes()), path, f"{slug}.", lambda line: None)


def load_example(file: DepartmentFile, *, actor: Actor) -> Department:
    """Load a department with its policy in force from 1 January 2020."""
    start = datetime(2020, 1, 1, tzinfo=ZoneInfo(file.department.time_zone))
    return load_department(file, actor=actor, in_force_from=start)
