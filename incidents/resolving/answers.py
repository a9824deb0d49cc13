"""An answer as plain data. The API, the admin and the terminal all present this."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import datetime
from typing import Any

from departments.models import Department
from incidents.resolving.calls import CallRequest, call_from
from incidents.resolving.resolve import Resolution, resolve
from runcards.engine.notation import in_words
from runcards.engine.requirements import tally
from runcards.engine.warnings import warnings_json
from runcards.policies import CompiledRevision


def answer_request(
    department: Department, body: Any, *, now: datetime, edition: CompiledRevision | None = None
) -> dict[str, Any]:
    """The answer to a body of `POST resolve/`. Raises DRF's ValidationError if it is malformed, or Refused."""
    values, unknown_fields = CallRequest.read(body)
    call, doubts = call_from(values, department, now)
    return answer_json(resolve(department, call, edition), unknown_fields + doubts)


def answer_json(resolution: Resolution, request_warnings: Iterable[str] = ()) -> dict[str, Any]:
    edition, answer = resolution.edition, resolution.answer
    facts, card, selection = answer.facts, answer.card, answer.selection
    spelled = {frozenset(each.options): each.resource for each in card.requirements}
    return {
        "revision": {"number": edition.number, "sha256": edition.sha256},
        "call_type": card.call_type,
        "alarm": card.alarm,
        "response_type": card.response_type.value,
        "assignment": in_words(card.requirements, answer.catalog),
        "requirements": [
            {"resource": spelled[options], "count": count, "optional": optional}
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
            {"resource": short.resource, "count": short.count, "reason": short.reason} for short in selection.shortfalls
        ],
        "skipped": [{"unit": skipped.unit, "reason": skipped.reason} for skipped in selection.skipped],
        "surplus": list(selection.surplus),
        "notify": [{"who": each.who, "rule": each.rule, "about": each.about} for each in card.notify],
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
