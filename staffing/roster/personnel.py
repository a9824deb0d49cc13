"""Members, their qualifications, and shifts."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model
from simple_history.utils import bulk_update_with_history

from common.actors import Actor, current_reason
from common.errors import Conflict, Refused
from common.history import create_with_history
from departments.changes import DepartmentCache, changing
from departments.models import Department
from departments.roles import require_role
from runcards.engine.names import name_key
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.policies import compiled_in_force
from staffing.access import COMMAND_ROLES
from staffing.alerts import check_minimum
from staffing.models import HeldQualification, Person, Shift
from staffing.roster.assignment_rules import AssignmentRules

# A member's fields by name, and optionally `qualifications`: each a `name` and perhaps `valid_through`.
RosterEntry = dict[str, Any]
# Messages by the path of the input at fault, such as "members[2].name".
Faults = dict[str, list[str]]
MEMBER_FIELDS = ("name", "rank", "service", "counts_as_staffing")


class RefusedFields(Refused):
    """A refusal with several faults, by field. Its message is the first field's."""

    def __init__(self, fields: Faults) -> None:
        field, messages = next(iter(fields.items()))
        super().__init__(" ".join(messages), field=field)
        self.fields = fields


def save_member(*, department: Department, entry: RosterEntry, actor: Actor, now: datetime) -> tuple[Person, list[str]]:
    """Add the member with the entry's ID number, or change the fields that it gives. Return them with any warnings."""
    require_role(actor, department, COMMAND_ROLES, "change personnel")
    with changing(department, actor):
        faults: Faults = {}
        store_members(department, {"": entry}, faults)
        if faults:
            raise RefusedFields(faults)
        check_minimum(department, now=now)
    person = Person.objects.get(department=department, number__iexact=entry["number"])
    return person, unknown_qualifications(department, (held.name for held in person.qualifications.all()), now=now)


def save_shift(*, shift: Shift, actor: Actor, now: datetime) -> Shift:
    """Validate and save a shift. A rotation that would put a member in two places at once is refused."""
    require_role(actor, shift.department, COMMAND_ROLES, "change shifts")
    with changing(shift.department, actor):
        if faults := _faults_of(shift, ""):
            raise RefusedFields(faults)
        shift.save()
        if rows := list(shift.assignments.overlapping(now, None).select_related("person", "shift")):
            rules = AssignmentRules(shift.department, now, None, now=now)
            if clash := next(filter(None, map(rules.clash, rows)), ""):
                raise Conflict(f"With this rotation, {clash}", field="rotation")
        check_minimum(shift.department, now=now)
    return shift


def unknown_qualifications(department: Department, names: Iterable[str], *, now: datetime) -> list[str]:
    """Return a warning for each name that the policy in force does not know, and that therefore fills no seat."""
    try:
        glossary = compiled_in_force(DepartmentCache.of(department), now).policy.glossaries["qualifications"]
    except Conflict:
        return []
    return [
        CodedWarning(WarningCode.UNKNOWN_QUALIFICATION, f"{glossary.unknown(name)} It fills no seat.")
        for name in dict.fromkeys(names)
        if not glossary.find(name)
    ]


def store_members(department: Department, entries: dict[str, RosterEntry], faults: Faults) -> tuple[int, int]:
    """Save the valid entries, and return how many members were added and how many changed.

    Faults in the others are added to `faults`, each path starting with its entry's key. Call it inside `changing`, and
    raise if there are any.
    """
    people = Person.objects.filter(department=department).prefetch_related("qualifications")
    known = {person.number.upper(): person for person in people}
    seen: set[str] = set()
    added: list[Person] = []
    lost: list[HeldQualification] = []
    edited, renewed, gained = [], [], []
    for path, entry in entries.items():
        number = entry["number"].upper()
        if number in seen:
            faults[f"{path}number"] = [f"The member {entry['number']} is listed twice."]
            continue
        seen.add(number)
        person = known.get(number) or Person(department=department, number=entry["number"])
        is_edited = _set(person, {name: entry[name] for name in MEMBER_FIELDS if name in entry})
        if found := _faults_of(person, path):
            faults |= found
            continue
        if person.pk is None:
            added.append(person)
        elif is_edited:
            edited.append(person)
        if "qualifications" not in entry:
            continue
        held = {row.name.upper(): row for row in person.qualifications.all()} if person.pk else {}
        listed: set[str] = set()
        for index, qualification in enumerate(entry["qualifications"]):
            values = {"name": qualification["name"], "valid_through": qualification.get("valid_through")}
            key = name_key(qualification["name"])
            if key in listed:
                faults[f"{path}qualifications[{index}].name"] = [f"“{qualification['name']}” is listed twice."]
            elif (row := held.pop(qualification["name"].upper(), None)) is None:
                gained.append(HeldQualification(department=department, person=person, **values))
            elif _set(row, values):
                renewed.append(row)
            listed.add(key)
        lost += held.values()

    changed = {person.pk for person in edited} | {row.person_id for row in (*renewed, *gained, *lost) if row.person_id}
    for row in lost:
        row.delete()
    create_with_history(added)
    create_with_history(gained)
    update_with_history(edited, MEMBER_FIELDS)
    update_with_history(renewed, ("name", "valid_through"))
    return len(added), len(changed)


def update_with_history(rows: Sequence[Model], fields: Sequence[str]) -> None:
    if rows:
        bulk_update_with_history(rows, type(rows[0]), fields, batch_size=500, default_change_reason=current_reason())


def _set(row: Model, values: dict[str, Any]) -> bool:
    """Set the values on the row, and return whether any of them differed."""
    differs = any(getattr(row, name) != value for name, value in values.items())
    for name, value in values.items():
        setattr(row, name, value)
    return differs


def _faults_of(row: Person | Shift, path: str) -> Faults:
    try:
        if isinstance(row, Person):
            # A member's number is already known to be free, and a query for each would slow a whole roster.
            row.clean_fields(exclude=["department"])
        else:
            row.full_clean()
    except ValidationError as error:
        return {path + ("name" if name == NON_FIELD_ERRORS else name): why for name, why in error.message_dict.items()}
    return {}
