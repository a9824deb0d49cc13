"""Which units answer a card. `problem` says who may fill what, `solve` chooses and `explain` says why."""

from collections.abc import Mapping, Sequence

from runcards.engine.calls import Progress
from runcards.engine.crews import Pool
from runcards.engine.ranking import Candidate
from runcards.engine.resources import Catalog, Requirement
from runcards.engine.selection.answer import Pick, Selection, Shortfall, Skipped
from runcards.engine.selection.explain import explain
from runcards.engine.selection.problem import pose
from runcards.engine.selection.solve import solve

__all__ = ["Pick", "Selection", "Shortfall", "Skipped", "select"]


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
    problem = pose(requirements, candidates, catalog, automatic_aid, pools or {}, assigned)
    return explain(problem, solve(problem), fire_related=fire_related, dues=dues)
