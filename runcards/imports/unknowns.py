"""Asking what a name that the fleet does not have means. It is mapped or created, never dropped or guessed."""

import re
from collections.abc import Callable, Sequence

from runcards.engine.resources import Kind, Resource
from runcards.imports.fleet_plan import FleetPlan
from runcards.imports.usual_names import alike, singular
from tables.choices import Questions

NEW_TYPE = "new type"
NEW_UNIT = "new unit"
NEW_AGENCY = "new agency"
NEW_EQUIPMENT = "new equipment"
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


class NameResolver:
    """Resolves a file's names to resources, asking the user once about each unknown name."""

    def __init__(self, plan: FleetPlan, questions: Questions) -> None:
        self._plan = plan
        self._questions = questions
        self._answered: dict[tuple[str, tuple[Kind, ...]], Resource | str] = {}
        self._existing = sorted(plan.catalog, key=lambda resource: (resource.kind is Kind.UNIT, resource.name))
        self._create: dict[str, Callable[[str], str]] = {
            NEW_TYPE: plan.new_type,
            NEW_UNIT: plan.new_unit,
            NEW_AGENCY: plan.new_agency,
            NEW_EQUIPMENT: plan.new_equipment,
        }

    def resource(
        self,
        name: str,
        kinds: Sequence[Kind],
        ways: Sequence[str],
        likely: str = "",
        *,
        new_unit: Callable[[str], str] | None = None,
    ) -> Resource | str:
        """Return the resource of one of these kinds that the name means. Raises Unanswered until the user has said.

        `ways` lists the answers to offer besides the existing resources, and `likely` is the one to suggest. If the
        answer is NOTE or OURS, that is returned in place of a resource. `new_unit` creates a unit whose name does
        not say enough.
        """
        if found := self._plan.find(name, *kinds):
            return found
        key = name if NEW_AGENCY in ways[:1] or likely == NOTE else singular(name)
        if (key.lower(), tuple(kinds)) not in self._answered:
            answer = self._ask(key, kinds, ways, likely)
            create = new_unit if answer == NEW_UNIT and new_unit else self._create.get(answer)
            code = create(key) if create else answer
            found = None if answer in (NOTE, OURS) else self._plan.catalog[code]
            self._answered[key.lower(), tuple(kinds)] = found or answer
        return self._answered[key.lower(), tuple(kinds)]

    def required(self, name: str, kind: Kind, way: str) -> Resource:
        """Return the resource that the name means, where the user may only map it or create it in this `way`."""
        found = self.resource(name, [kind], [way], way)
        assert isinstance(found, Resource)
        return found

    def _ask(self, name: str, kinds: Sequence[Kind], ways: Sequence[str], likely: str) -> str:
        """Return one of the `ways`, or the code of the resource that the name means."""
        chosen = self._plan.find(self._questions.given(name) or "?", *kinds)
        words = [*alike(name), re.sub(r"(?i) (unit|company)\Z", "", name)]
        similar = next(filter(None, (self._plan.find(word, *kinds) for word in words)), None)
        offered = [
            *filter(None, (chosen, similar)),
            *(resource for resource in self._existing if resource.kind in kinds),
        ]
        existing = {resource.code: f"It means {resource.name} ({resource.code})" for resource in offered[:MAX_OFFERED]}
        return self._questions.ask(
            name,
            f"The department has nothing called “{name}”.",
            [*((way, LABELS[way]) for way in ways), *existing.items()],
            suggestion=similar.code if similar else likely,
            lasting=True,
        )
