"""A name that the fleet does not have: it is mapped or created as the user says, never dropped or guessed."""

from collections.abc import Callable, Sequence

from runcards.engine.resources import Kind, Resource
from runcards.imports.fleet_plan import FleetPlan
from runcards.imports.usual_names import alike, singular
from tables.choices import Questions

NEW_TYPE, NEW_UNIT, NEW_AGENCY, NEW_EQUIPMENT = "new type", "new unit", "new agency", "new equipment"
NOTE, OURS = "note", "this department"
LABELS = {
    NEW_TYPE: "Create it as an apparatus type",
    NEW_UNIT: "Create it as one unit",
    NEW_AGENCY: "Create it as an outside agency",
    NEW_EQUIPMENT: "Create it as equipment",
    OURS: "It is this department",
    NOTE: "Send nothing for it, and show it to the dispatcher as a note",
}
MAX_OFFERED = 300


class Unknowns:
    def __init__(self, plan: FleetPlan, questions: Questions) -> None:
        self._plan, self._questions = plan, questions
        self._settled: dict[tuple[str, tuple[Kind, ...]], Resource | str] = {}
        self._existing = sorted(plan.catalog, key=lambda each: (each.kind is Kind.UNIT, each.name))
        self._create: dict[str, Callable[[str], str]] = {
            NEW_TYPE: plan.new_type,
            NEW_UNIT: plan.new_unit,
            NEW_AGENCY: plan.new_agency,
            NEW_EQUIPMENT: plan.new_equipment,
        }

    def resource(self, name: str, kinds: Sequence[Kind], ways: Sequence[str], likely: str = "") -> Resource | str:
        """The resource, or NOTE or OURS where `ways` offers those. Raises Unanswered until the user has said."""
        if found := self._plan.find(name, *kinds):
            return found
        key = name if NEW_AGENCY in ways[:1] or likely == NOTE else singular(name)
        if (key.lower(), tuple(kinds)) not in self._settled:
            self._settled[key.lower(), tuple(kinds)] = self._ask(key, kinds, ways, likely)
        return self._settled[key.lower(), tuple(kinds)]

    def required(self, name: str, kind: Kind, way: str) -> Resource:
        found = self.resource(name, [kind], [way], way)
        assert isinstance(found, Resource)
        return found

    def _ask(self, name: str, kinds: Sequence[Kind], ways: Sequence[str], likely: str) -> Resource | str:
        given = self._plan.find(self._questions.given(name) or "?", *kinds)
        similar = next(filter(None, (self._plan.find(word, *kinds) for word in alike(name))), None)
        offered = [*filter(None, (given, similar)), *(each for each in self._existing if each.kind in kinds)]
        existing = {each.code: f"It means {each.name} ({each.code})" for each in offered[:MAX_OFFERED]}
        answer = self._questions.ask(
            name,
            f"The department has nothing called “{name}”.",
            [*((way, LABELS[way]) for way in ways), *existing.items()],
            suggestion=similar.code if similar else likely,
            lasting=True,
        )
        if answer in (NOTE, OURS):
            return answer
        code = self._create[answer](name) if answer in self._create else answer
        return self._plan.catalog[code]
