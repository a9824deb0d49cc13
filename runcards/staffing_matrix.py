"""The staffing matrix of a revision, read and written whole."""

from typing import TypeVar

from django.core.exceptions import ValidationError

from common.actors import Actor, acting
from common.database.turns import one_turn
from common.errors import Conflict, Refused, in_one_line
from departments.roles import EDITORS, require_role
from runcards.engine.resources import Catalog, Kind
from runcards.fleet import read_fleet
from runcards.lifecycle.steps import require_status
from runcards.models import Revision, Tier, TierCrew
from runcards.rows.saving import holding_drafts

# Each tier's number on duty, with each of its units' crews.
Matrix = dict[int, dict[str, int]]
Row = TypeVar("Row", Tier, TierCrew)


def read_matrix(revision: Revision, catalog: Catalog) -> Matrix:
    """Return the revision's crews by number on duty, then by unit code."""
    tiers = Tier.objects.filter(revision=revision).prefetch_related("crews")
    return {tier.on_duty: {_code(crew.unit, catalog): crew.people for crew in tier.crews.all()} for tier in tiers}


def save_matrix(*, draft: Revision, seen: Matrix, matrix: Matrix, actor: Actor, reason: str = "") -> None:
    """Save the matrix in the draft, touching only the crews that differ.

    `seen` is the matrix that the editor started from. Raises Conflict if someone else has changed it since.
    """
    require_role(actor, draft.department, EDITORS, "change the staffing matrix")
    with holding_drafts(draft.department), acting(actor, reason), one_turn():
        draft.refresh_from_db()
        require_status(draft, [Revision.Status.DRAFT], "changed")
        catalog = read_fleet(draft.department).catalog()
        if (stored := read_matrix(draft, catalog)) not in (seen, matrix):
            since = " ".join(matrix_changes(seen, stored))
            raise Conflict(f"Nothing was saved, because the matrix changed after you opened it. {since}", code="stale")
        tiers = {tier.on_duty: tier for tier in Tier.objects.filter(revision=draft)}
        for on_duty in tiers.keys() - matrix.keys():
            tiers[on_duty].delete()
        for on_duty, crews in matrix.items():
            tier = tiers.get(on_duty) or _saved(Tier(revision=draft, on_duty=on_duty))
            _write_crews(tier, dict(crews), catalog)


def matrix_changes(before: Matrix, after: Matrix) -> list[str]:
    """Return a sentence for each tier that was added or removed, and for each crew that changed."""
    sentences = [f"The tier of {on_duty} was removed." for on_duty in before if on_duty not in after]
    for on_duty, crews in after.items():
        if on_duty not in before:
            sentences.append(f"A tier of {on_duty} was added.")
            continue
        for unit in before[on_duty] | crews:
            old, new = before[on_duty].get(unit, "unlisted"), crews.get(unit, "unlisted")
            if old != new:
                sentences.append(f"At {on_duty} on duty, {unit} went from {old} to {new}.")
    return sentences


def _write_crews(tier: Tier, crews: dict[str, int], catalog: Catalog) -> None:
    for row in tier.crews.all():
        if (people := crews.pop(_code(row.unit, catalog), None)) is None:
            row.delete()
        elif people != row.people:
            row.people = people
            _saved(row)
    for unit, people in crews.items():
        if unit not in catalog or catalog[unit].kind is not Kind.UNIT:
            raise Refused(f"Nothing was saved. “{unit}” is not a unit of this department.")
        _saved(TierCrew(revision=tier.revision, tier=tier, unit=unit, people=people))


def _saved(row: Row) -> Row:
    try:
        row.clean_fields(exclude=["revision", "tier"])
    except ValidationError as error:
        raise Refused(f"Nothing was saved. {row}: {in_one_line(error)}") from error
    row.save()
    return row


def _code(spelling: str, catalog: Catalog) -> str:
    """Return the code of a unit that a file named by its name or an alias. An unknown spelling is returned as it is."""
    found = catalog.spelled(spelling)
    return found[0].code if spelling not in catalog and len(found) == 1 else spelling
