"""The example departments, and those that the user brings with `--with`."""

from dataclasses import replace
from pathlib import Path

from django.db import transaction

from common.errors import Refused
from departments.models import Department
from operations.demo.state import ACTOR, Demo
from runcards.department_file import DepartmentFile
from runcards.engine.findings import PolicyError
from runcards.engine.policy import compile_policy
from runcards.fleet import read_fleet
from runcards.loading import about_file, example_slugs, load_example, read_example
from runcards.policies import compiled_revision
from runcards.stored_maps import stored_map

NOTICE = "An example, not for dispatch."


def load_examples(demo: Demo) -> None:
    """Load each example that is missing. A department of the same slug that the demo did not make is left alone."""
    for slug in example_slugs():
        department = Department.objects.filter(slug=slug).first()
        if department is None:
            file = read_example(slug)
            demo.say(f"Loading {file.department.name}…")
            demo.departments[slug] = load_example(file, actor=ACTOR)
        elif _is_the_demos(department):
            demo.departments[slug] = department
        else:
            demo.say(f"The department “{slug}” was not created by the demo, so it gets no example data or logins.")


def load_files(demo: Demo) -> None:
    """Put every file in force, or none. Departments from earlier runs keep their logins."""
    with transaction.atomic():
        for path, file in demo.files.items():
            _load_file(demo, path, file)
    for department in Department.objects.exclude(slug__in=demo.departments):
        if _is_the_demos(department):
            demo.departments[department.slug] = department


def _load_file(demo: Demo, path: Path, file: DepartmentFile) -> None:
    slug = file.department.slug
    department = Department.objects.filter(slug=slug).first()
    try:
        if department is None:
            demo.say(f"Loading {file.department.name}…")
            load_example(_as_example(file), actor=ACTOR)
        elif not (_is_the_demos(department) and _was_loaded_from(department, file)):
            raise Refused(
                f"There is already a department “{slug}”, which differs from this file. Give the file another slug, "
                "point RUNCARDS_HOME at a new folder, or try it with `runcards resolve --file`."
            )
    except (Refused, PolicyError) as error:
        raise about_file(path, error) from error


def _as_example(file: DepartmentFile) -> DepartmentFile:
    notice = file.department.notice
    if not notice.startswith(NOTICE):
        notice = f"{NOTICE} {notice or 'Loaded from a department file, and not signed.'}"
    return replace(file, department=replace(file.department, notice=notice))


def _was_loaded_from(department: Department, file: DepartmentFile) -> bool:
    """Return whether the department's units, time zone and first revision are the file's."""
    first = compiled_revision(department.revisions.get(number=1)).policy
    policy = compile_policy(file.policy, file.catalog(), department.time_zone, file.map_source(stored_map))
    has_same_units = set(read_fleet(department).engine_units()) == set(file.engine_units())
    return has_same_units and first.document == policy.document and department.time_zone == file.department.time_zone


def _is_the_demos(department: Department) -> bool:
    return department.history.filter(history_type="+", history_actor=ACTOR.name, history_user=None).exists()
