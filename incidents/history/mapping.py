"""The names in the history that the department does not know, and what people say that they mean."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from common.actors import Actor
from common.errors import Refused
from departments.changes import changing
from departments.models import Department
from departments.roles import EDITORS, require_role
from importing.running import kept_mapping
from incidents.history.reading import KIND, cad_names
from incidents.history.store import history_of
from runcards.engine.document import ResponseType
from runcards.engine.document.glossary import CallTypeGlossary, Glossary
from runcards.engine.history.records import CALL_TYPE, IGNORE, PRIORITY, UNIT, UNIT_TYPE, Run, with_priority
from runcards.fleet import read_fleet
from runcards.models import CallType, CallTypeAlias

# Enough to meet every name that matters, and quick enough for a page.
INCIDENTS_SEARCHED = 20_000
MAX_OF_A_KIND = 150


@dataclass(frozen=True)
class CadName:
    """A call type, unit, unit type or priority as CAD writes it, how often it is used, and what it is said to mean."""

    noun: str
    name: str
    uses: int
    meaning: str

    @property
    def key(self) -> str:
        return f"{self.noun}: {self.name}"


def names_to_map(department: Department) -> list[CadName]:
    """Return CAD's names of each kind: the unknown ones, commonest first, and then those that have a meaning."""
    names = cad_names(department, read_fleet(department))
    call_types = _call_types(department)
    uses: Counter[tuple[str, str]] = Counter()
    rows = history_of(department).order_by("-at").values_list("call_type", "priority", "runs")
    for label, priority, runs in rows[:INCIDENTS_SEARCHED]:
        if label and not (call_types.find(label) or call_types.find(with_priority(label, priority))):
            uses[CALL_TYPE, label] += 1
        # A priority's meaning matters only to the study of travel times.
        if priority and any(Run(*run).travel is not None for run in runs):
            uses[PRIORITY, priority] += 1
        for unit, kind, *_ in runs:
            if names.meaning(UNIT, unit) or not names.unit(unit, ""):
                is_unit_listed = names.meaning(UNIT, unit) or not names.unit(unit, kind)
                is_type_listed = kind and (names.meaning(UNIT_TYPE, kind) or not names.type_of(kind))
                uses[UNIT, unit] += 1 if is_unit_listed else 0
                uses[UNIT_TYPE, kind] += 1 if is_type_listed else 0
    found = [CadName(noun, name, count, names.meaning(noun, name)) for (noun, name), count in (+uses).most_common()]
    found.sort(key=lambda name: bool(name.meaning))
    listed = []
    for noun in (CALL_TYPE, UNIT_TYPE, UNIT, PRIORITY):
        listed += [name for name in found if name.noun == noun][:MAX_OF_A_KIND]
    return listed


def meanings_offered(department: Department) -> dict[str, list[tuple[str, str]]]:
    """Return, for each kind of name, the meanings that it may be given, as choices."""
    fleet = read_fleet(department)
    rows = CallType.objects.filter(revision__department=department).order_by("name").values_list("name", flat=True)
    types = [(kind.code, f"Any {kind.name.lower()} ({kind.code})") for kind in fleet.types]
    ignore = (IGNORE, "Leave it out")
    return {
        CALL_TYPE: [ignore, *((name, name) for name in rows.distinct())],
        UNIT_TYPE: [ignore, *types],
        UNIT: [ignore, *types, *((unit.code, f"{unit.name} ({unit.code})") for unit in fleet.units)],
        PRIORITY: [(response.value, response.capitalize()) for response in ResponseType],
    }


def map_names(*, department: Department, meanings: Mapping[str, str], actor: Actor) -> None:
    """Save what CAD's names mean, all or none. Keys are like "unit: E01". A blank meaning forgets the name."""
    require_role(actor, department, EDITORS, "say what CAD's names mean")
    offered = meanings_offered(department)
    with changing(department, actor, "Mapped CAD's names"):
        mapping = kept_mapping(department, KIND)
        for key, meaning in meanings.items():
            noun, _, name = key.partition(": ")
            if noun not in offered or not name or not key.isprintable():
                raise Refused(f"“{key[:80]}” must start with “call type: ”, “unit: ”, “unit type: ” or “priority: ”.")
            if meaning and meaning not in dict(offered[noun]):
                raise Refused(f"Nothing was saved. The {noun} “{name}” cannot mean “{meaning[:80]}”: there is no such.")
            mapping.answers.pop(key, None)
            if meaning:
                mapping.answers[key] = meaning
        mapping.save()


def _call_types(department: Department) -> Glossary:
    """Return the call types of every revision, since the history may span several."""
    rows = CallType.objects.filter(revision__department=department).values_list("name", "code", "patterns")
    aliases = CallTypeAlias.objects.filter(revision__department=department).values_list("label", flat=True)
    # Only whether a label is known matters here, so all are one call type's and cannot clash.
    labels = [*(label for name, code, _ in rows for label in (name, code)), *aliases]
    patterns = {pattern for _, _, listed in rows for pattern in listed}
    return CallTypeGlossary([(CALL_TYPE, labels)], [(CALL_TYPE, patterns)])
