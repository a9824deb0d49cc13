"""Answering a request as plain data, which the API, the admin and the terminal all present."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from departments.models import Department
from incidents.resolving.calls import read_call
from incidents.resolving.duplicates import OpenCall, possible_duplicates
from incidents.resolving.resolve import DispatchState, Resolution, read_dispatch_state
from runcards.engine.notation import in_words
from runcards.engine.requirements import tally
from runcards.engine.warnings import warnings_json
from runcards.policies import CompiledRevision


@dataclass(slots=True)
class LoadedState:
    """A dispatch state, with what its source adds to any answer from it."""

    state: DispatchState
    # The open incidents that the call may be a second report of.
    open_calls: Sequence[OpenCall] = ()
    # About the source itself, such as that its data is old.
    warnings: Sequence[str] = ()
    # Further keys for the answer: `degraded` or `offline`.
    extra_fields: Mapping[str, Any] = field(default_factory=dict)


def read_and_answer(
    department: Department, body: Any, load_state: Callable[[datetime], LoadedState], *, now: datetime
) -> dict[str, Any]:
    """Read a body of `POST resolve/` into a call, and answer it from `load_state(the call's time)`.

    The callers differ only in where the state comes from: the database (`answer_request`), the database or else the
    last reading (`standby`), or a bundle or file (`offline`).
    Raises DRF's ValidationError if the body is malformed, or Refused.
    """
    call, warnings = read_call(department, body, now)
    loaded = load_state(call.at)
    resolution = loaded.state.resolve(call)
    warnings += loaded.warnings
    if loaded.open_calls:
        city = loaded.state.revision.policy.settings.city
        warnings += possible_duplicates(loaded.open_calls, call.address, resolution.answer.facts.point, city)
    answer = answer_json(resolution, warnings)
    answer.update(loaded.extra_fields)
    return answer


def answer_request(
    department: Department, body: Any, *, now: datetime, compiled: CompiledRevision | None = None
) -> dict[str, Any]:
    """Answer a body of `POST resolve/` from the database, for the admin and the terminal.

    `compiled` is a revision to try in place of the one in force. Unlike the API, this does not look for duplicates.
    """

    def load_state(at: datetime) -> LoadedState:
        return LoadedState(read_dispatch_state(department, at, compiled))

    return read_and_answer(department, body, load_state, now=now)


def answer_json(resolution: Resolution, request_warnings: Iterable[str] = ()) -> dict[str, Any]:
    """Return an answer as the API's JSON, with `request_warnings` ahead of the engine's own."""
    answer = resolution.answer
    facts, card, selection = answer.facts, answer.card, answer.selection
    resource_names = {frozenset(requirement.options): requirement.resource for requirement in card.requirements}
    return {
        "revision": {"number": resolution.revision.number, "sha256": resolution.revision.sha256},
        "call_type": card.call_type,
        "alarm": card.alarm,
        "response_type": card.response_type.value,
        "assignment": in_words(card.requirements, answer.catalog),
        "requirements": [
            {"resource": resource_names[options], "count": count, "optional": optional}
            for (options, optional), count in tally(card.requirements).items()
        ],
        "units": [
            {
                "unit": pick.unit,
                "fills": pick.fills,
                "due": pick.due,
                "crew": pick.crew,
                "ems_only": pick.ems_only,
                "eta_seconds": pick.eta_seconds,
                "ranked_by": pick.basis.value,
                "substitute_for": pick.substitute_for or None,
                "agency": pick.agency or None,
                "carries": list(pick.carries),
                "reason": pick.reason,
            }
            for pick in selection.picks
        ],
        "head_count": selection.head_count,
        "unknown_crews": list(selection.unknown_crews),
        "shortfalls": [
            {"resource": shortfall.resource, "count": shortfall.count, "reason": shortfall.reason}
            for shortfall in selection.shortfalls
        ],
        "skipped": [{"unit": skipped.unit, "reason": skipped.reason} for skipped in selection.skipped],
        "surplus": list(selection.surplus),
        "notify": [{"who": notice.who, "rule": notice.rule, "about": notice.about} for notice in card.notify],
        "notes": list(card.notes),
        "understood": {
            "sites": [site.key for site in facts.sites],
            "site_tags": list(facts.site_tags),
            "zones": list(facts.zones),
            "occupancies": list(facts.occupancies),
            "conditions": list(facts.conditions),
            "modes": list(facts.modes),
        },
        "trace": [{"rule": step.rule, "applied": step.applied, "text": step.text} for step in card.trace],
        **({} if answer.closer is None else {"closer": list(map(asdict, answer.closer))}),
        **warnings_json([*request_warnings, *answer.warnings]),
    }
