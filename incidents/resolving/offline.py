"""Answering a call with no database, from a bundle or a department file."""

from datetime import datetime
from typing import Any

from departments.models import Department
from incidents.resolving.answers import LoadedState, read_and_answer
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
BUNDLE_NOTICE = f"Answered from a bundle, {NOTHING_LIVE}"
FILE_NOTICE = f"Answered from a department file, {NOTHING_LIVE}"


def answer_from_bundle(bundle: Bundle, body: Any, *, now: datetime) -> dict[str, Any]:
    """Answer a body of `POST resolve/` from the bundle's revision that is in force at the call's time."""

    def load_state(at: datetime) -> LoadedState:
        return _offline_state(bundle.compiled_at(at), bundle.fleet, where="in the bundle", notice=BUNDLE_NOTICE)

    return read_and_answer(_unsaved_department(bundle.department), body, load_state, now=now)


def answer_from_file(file: DepartmentFile, body: Any, *, now: datetime) -> dict[str, Any]:
    """Answer a body of `POST resolve/` from the file's policy, as an unsigned first revision.

    Raises Refused if the file could not be loaded as a department.
    """
    compiled = CompiledRevision(1, "", policy_of_file(file))

    def load_state(at: datetime) -> LoadedState:
        return _offline_state(compiled, file, where="in the file", notice=FILE_NOTICE)

    return read_and_answer(_unsaved_department(file.department), body, load_state, now=now)


def _offline_state(compiled: CompiledRevision, fleet: Fleet, *, where: str, notice: str) -> LoadedState:
    """Return a state with every unit available and no mode on, and a warning if the revision is not approved."""
    warnings = []
    if not compiled.sha256:
        text = f"Revision {compiled.number} {where} is not approved. Do not dispatch from it."
        warnings.append(CodedWarning(WarningCode.REVISION_NOT_APPROVED, text))
    state = DispatchState(compiled, Crewing(compiled.policy, fleet.engine_units()), states={})
    return LoadedState(state, warnings=warnings, extra_fields={"offline": notice})


def _unsaved_department(entry: DepartmentEntry) -> Department:
    return Department(slug=entry.slug, name=entry.name, time_zone=entry.time_zone, notice=entry.notice)
