"""Answering a call from a bundle, with no database."""

from datetime import datetime
from typing import Any

from departments.models import Department
from incidents.answers import answer_json
from incidents.calls import CallRequest, call_from
from incidents.resolve import Situation
from runcards.engine.crews import Crewing
from runcards.exports.bundle import Bundle

UNKNOWN = (
    "Answered from a bundle, which knows nothing live: every unit is taken as available, staffing as usual, "
    "and no mode as on unless it is named."
)


def answer_from_bundle(bundle: Bundle, body: Any, *, now: datetime) -> dict[str, Any]:
    values, unknown_fields = CallRequest.read(body)
    call, doubts = call_from(values, Department(**vars(bundle.department)), now)
    edition = bundle.edition_at(call.at)
    if not edition.sha256:
        doubts.append(f"Revision {edition.number} in the bundle is not approved. Do not dispatch from it.")
    situation = Situation(edition, Crewing(edition.policy, bundle.fleet.engine_units()), {})
    return answer_json(situation.resolve(call), unknown_fields + doubts) | {"offline": UNKNOWN}
