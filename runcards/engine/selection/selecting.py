"""Selection from start to end: pose the problem, solve it, and explain the solution."""

from collections.abc import Mapping, Sequence

from runcards.engine.calls import OpenIncident
from runcards.engine.crews import Pool
from runcards.engine.resources import Catalog, Requirement
from runcards.engine.selection.choices import with_decisions
from runcards.engine.selection.explain import explain
from runcards.engine.selection.ranking import Candidate
from runcards.engine.selection.results import Selection
from runcards.engine.selection.solving.candidates import CandidateIndex
from runcards.engine.selection.solving.choices import Decision, decide, is_conditional
from runcards.engine.selection.solving.problem import build_problem
from runcards.engine.selection.solving.solve import solve


def select(
    requirements: Sequence[Requirement],
    candidates: Sequence[Candidate],
    *,
    catalog: Catalog,
    automatic_aid: frozenset[str] = frozenset(),
    pools: Mapping[str, Pool] | None = None,
    fire_related: bool = False,
    incident: OpenIncident | None = None,
) -> Selection:
    """Return the best units for these requirements, which are in card order.

    `candidates` is the whole fleet, best first, from `rank`.

    `pools` is `Crewing.pools` for the same unit states. Without it crews are unknown, and limit nothing. With
    `incident`, the units on the incident fill what they can, and only the balance is picked.
    """
    assigned, dues = (incident.assigned, incident.dues) if incident else ({}, {})
    fleet = CandidateIndex(candidates, automatic_aid, pools or {}, assigned)
    return select_from(fleet, requirements, catalog, fire_related=fire_related, dues=dues)


def select_from(
    fleet: CandidateIndex,
    requirements: Sequence[Requirement],
    catalog: Catalog,
    *,
    fire_related: bool,
    dues: Mapping[str, int],
) -> Selection:
    """Return the best units for these requirements from candidates that are already indexed, as `fleet`."""
    decisions: list[Decision] = []
    if any(map(is_conditional, requirements)):
        requirements, decisions = decide(requirements, fleet, catalog)
    problem = build_problem(requirements, fleet, catalog)
    selection = explain(problem, solve(problem), fire_related=fire_related, dues=dues)
    return with_decisions(selection, decisions, catalog) if decisions else selection
