"""Answering a call with no database, from a bundle or a department file."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from departments.models import Department
from incidents.resolving.answers import answer_json
from incidents.resolving.calls import CallRequest, call_from
from incidents.resolving.resolve import DispatchState
from runcards.department_file import DepartmentFile
from runcards.department_file.shape import DepartmentEntry, Fleet
from runcards.engine.crews import Crewing
from runcards.engine.warnings import CodedWarning, WarningCode
from runcards.exports.bundle import Bundle
from runcards.loading import policy_of_file
from runcards.policies import CompiledRevision

NOTHING_LIVE = (
    "which knows nothing live: every unit is taken as available, staffing as usual, "
    "and no mode as on unless it is named."
)
UNKNOWN = f"Answered from a bundle, {NOTHING_LIVE}"


def answer_from_bundle(bundle: Bundle, body: Any, *, now: datetime) -> dict[str, Any]:
    answer = _answer(bundle.department, bundle.fleet, bundle.edition_at, "in the bundle", body, now)
    return answer | {"offline": UNKNOWN}


def answer_from_file(file: DepartmentFile, body: Any, *, now: datetime) -> dict[str, Any]:
    """The file's policy answers as an unsigned first revision. Raises Refused if it could not be loaded."""
    edition = CompiledRevision(1, "", policy_of_file(file))
    answer = _answer(file.department, file, lambda at: edition, "in the file", body, now)
    return answer | {"offline": f"Answered from a department file, {NOTHING_LIVE}"}


def _answer(
    about: DepartmentEntry,
    fleet: Fleet,
    edition_at: Callable[[datetime], CompiledRevision],
    where: str,
    body: Any,
    now: datetime,
) -> dict[str, Any]:
    values, unknown_fields = CallRequest.read(body)
    call, doubts = call_from(values, Department(**vars(about)), now)
    edition = edition_at(call.at)
    if not edition.sha256:
        text = f"Revision {edition.number} {where} is not approved. Do not dispatch from it."
        doubts.append(CodedWarning(WarningCode.REVISION_NOT_APPROVED, text))
    situation = DispatchState(edition, Crewing(edition.policy, fleet.engine_units()), {})
    return answer_json(situation.resolve(call), unknown_fields + doubts)
