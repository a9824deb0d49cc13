"""Putting a study's fitted travel and turnout times in a draft, with the fit as their assumption."""

from dataclasses import replace
from datetime import datetime
from typing import Any, TypeVar

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.roles import EDITORS, require_role
from incidents.history.reading import inputs_hash
from incidents.history.travel import studied_revision
from incidents.models import Study
from runcards.engine.document import Document, Settings, StationStandard
from runcards.engine.history.turnout_fit import DEPARTMENT, Slot, own_hours, with_turnouts
from runcards.lifecycle.drafts import change_draft
from runcards.lifecycle.standing import latest_approved
from runcards.models import PolicySettings, Revision
from runcards.policies import compiled_revision
from runcards.rows.saving import holding_drafts

# Each begins a line of an assumption, which the next fit replaces.
TRAVEL_FITTED = "Travel is fitted to "
TURNOUT_FITTED = "Turnout is fitted to "
MAX_ASSUMPTION = PolicySettings._meta.get_field("assumption").max_length or 0
Fitted = TypeVar("Fitted", Settings, StationStandard)


def offers_something(summary: dict[str, Any]) -> bool:
    return bool(summary["travel"]["is_offered"] or summary["turnout"]["is_offered"])


def adopt_times(*, study: Study, actor: Actor, now: datetime) -> Revision:
    """Save what the study offers in the draft that it studied, or else the newest or a new one, and return the draft.

    Raises Refused if it offers nothing, and Conflict if it is out of date or does not hold for that draft.
    """
    department, summary = study.department, study.summary
    require_role(actor, department, EDITORS, "put these times in a draft")
    if not offers_something(summary):
        raise Refused("The study offers no times, so no draft was changed.")
    with holding_drafts(department):
        if study.mark != inputs_hash(study):
            raise Conflict("The history, fleet or policy has changed since these times were fitted. Fit them again.")
        studied = studied_revision(study)
        drafts = department.revisions.filter(status=Revision.Status.DRAFT)
        draft = drafts.filter(pk=studied.pk).first() or drafts.first()
        source = draft or latest_approved(department)
        if source is None:
            raise Conflict(f"{studied} is not a draft, and there is no signed revision to start one from.")
        basis = compiled_revision(studied).policy.document

        def change(document: Document) -> Document:
            if document.settings.maps != basis.settings.maps or own_hours(document) != own_hours(basis):
                raise Conflict(
                    f"{source} has another map, or other turnout hours, than {str(studied).lower()}, which these times "
                    f"were fitted for. Fit them again for {str(source).lower()}."
                )
            return _with_turnout(_with_travel(document, summary), summary)

        return change_draft(
            department=department,
            draft=draft,
            change=change,
            with_it=lambda: None,
            actor=actor,
            reason="Fitted to CAD history",
            now=now,
        )


def _with_travel(document: Document, summary: dict[str, Any]) -> Document:
    travel = summary["travel"]
    if not travel["is_offered"]:
        return document
    way = "by road" if travel["by_road"] else "in a straight line"
    how = f"{travel['used']:,} trips {way} {_source(summary)} {_errors(travel)}"
    return replace(document, settings=_assuming(replace(document.settings, **travel["fitted"]), TRAVEL_FITTED, how))


def _with_turnout(document: Document, summary: dict[str, Any]) -> Document:
    turnout = summary["turnout"]
    if not turnout["is_offered"]:
        return document
    changed = {Slot(row["station"], row["hours"]): row for row in turnout["times"] if row["fitted"] != row["today"]}
    document = with_turnouts(document, {slot: row["fitted"] for slot, row in changed.items()})

    def noted(entry: Fitted, station: str) -> Fitted:
        runs = sum(row["runs"] for slot, row in changed.items() if slot.station.upper() == station.upper())
        how = f"{runs:,} runs {_source(summary)} {_errors(turnout, ' for all stations')}"
        return _assuming(entry, TURNOUT_FITTED, how) if runs else entry

    stations = tuple(noted(entry, entry.station) for entry in document.stations)
    return replace(document, settings=noted(document.settings, DEPARTMENT.station), stations=stations)


def _source(summary: dict[str, Any]) -> str:
    history = "generated history, not real calls" if summary["is_generated"] else "CAD history"
    return f"in {history}, {summary['first']} to {summary['last']}."


def _errors(part: dict[str, Any], whose: str = "") -> str:
    errors = part["errors"]
    return (
        f"The mean error{whose} on days that were not fitted is {errors['fitted']} s, against {errors['today']} s "
        f"before and {errors['constant']} s for a constant."
    )


def _assuming(entry: Fitted, start: str, rest: str) -> Fitted:
    """Return the entry with a line in its assumption, in place of any that starts the same. Other lines are kept."""
    kept: list[str] = [line for line in entry.assumption.splitlines() if not line.startswith(start)]
    assumption = "\n".join([*kept, start + rest])
    if len(assumption) > MAX_ASSUMPTION:
        whose = "the dispatch settings" if isinstance(entry, Settings) else f"Station {entry.station}"
        raise Refused(f"Nothing was saved. The assumption of {whose} has no room to record the fit. Shorten it.")
    return replace(entry, assumption=assumption)
