"""Which units answer a card. `problem` says who may fill what, `solve` chooses and `explain` says why."""

from collections.abc import Mapping, Sequence

from runcards.engine.calls import Progress
from runcards.engine.crews import Pool
from runcards.engine.ranking import Candidate
from runcards.engine.resources import Catalog, Requirement
from runcards.engine.selection.answer import Pick, Selection, Shortfall, Skipped
from runcards.engine.selection.explain import explain
from runcards.engine.selection.problem import pose
from runcards.engine.selection.roster import Roster
from runcards.engine.selection.solve import solve

__all__ = ["Pick", "Selection", "Shortfall", "Skipped", "select", "select_from"]


def select(
    requirements: Sequence[Requirement],
    candidates: Sequence[Candidate],
    *,
    catalog: Catalog,
    automatic_aid: frozenset[str] = frozenset(),
    pools: Mapping[str, Pool] | None = None,
    fire_related: bool = False,
    progress: Progress | None = None,
) -> Selection:
    """The best units for these requirements. `candidates` is the whole fleet, best first, as `rank` gives it.

    `pools` is `Crewing.pools` for the same unit states. Without it crews are unknown, and limit nothing.
    With `progress`, the units on the incident fill what they can, and only the balance is picked.
    """
    assigned, dues = (progress.assigned, progress.dues) if progress else ({}, {})
    roster = Roster(candidates, automatic_aid, pools or {}, assigned)
    return select_from(roster, requirements, catalog, fire_related=fire_related, dues=dues)


def select_from(
    roster: Roster,
    requirements: Sequence[Requirement],
    catalog: Catalog,
    *,
    fire_related: bool,
    dues: Mapping[str, int],
) -> Selection:
    """It leaves the roster as it is, so one can serve many calls."""
    problem = pose(requirements, roster, catalog)
    return explain(problem, solve(problem), fire_related=fire_related, dues=dues)
