"""Appending a decision. Call it inside `changing`."""

import hashlib
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from common.seals import seal
from incidents.models import Decision, Incident, SharedInput
from incidents.record.packing import DecisionInputs, canonical, pack, to_plain
from incidents.record.versions import engine_version, libraries
from incidents.resolving.resolve import DispatchState
from runcards.engine.crews import Crewing, Duty
from runcards.engine.fleet import Unit
from runcards.models import Revision


def append_decision(
    incident: Incident, state: DispatchState, inputs: DecisionInputs, answer: dict[str, Any], now: datetime
) -> Decision:
    """Save a decision with its inputs and answer, sealed to the department's previous one."""
    department = incident.department
    fleet, duty = map(_stored, _shared_inputs(state.crewing))
    decision = Decision(
        department=department,
        incident=incident,
        at=now,
        revision=Revision.objects.get(department=department, number=state.revision.number),
        engine=engine_version(),
        libraries=libraries(state.revision.policy.time_zone.key),
        fleet=fleet,
        duty=duty,
        given=pack(to_plain(inputs, DecisionInputs)),
        answer=pack(answer),
    )
    before = Decision.objects.filter(department=department).order_by("-id").values_list("seal", flat=True).first()
    decision.seal = seal(sealed_facts(decision, before or ""))
    decision.save()
    return decision


def sealed_facts(decision: Decision, seal_before: str) -> list[str | None]:
    """Return what a decision's seal covers. Stored seals depend on this order."""
    return [
        seal_before,
        decision.department.slug,
        decision.incident.cad_id,
        decision.at.astimezone(UTC).isoformat(),
        decision.revision.sha256,
        decision.engine,
        decision.fleet.sha256,
        decision.duty.sha256,
        hashlib.sha256(decision.given).hexdigest(),
        hashlib.sha256(decision.answer).hexdigest(),
        # The earliest decisions were sealed without it.
        *filter(None, [decision.libraries]),
    ]


@lru_cache(maxsize=32)
def _shared_inputs(crewing: Crewing) -> list[tuple[str, bytes]]:
    """Return the hash and the packed form of the fleet, and then of the staffing."""
    fleet = to_plain(tuple(crewing.units), tuple[Unit, ...])
    for unit in fleet:
        # Sets come out in a different order in each process.
        unit["also_serves_as"].sort()
        unit["equipment"].sort()
    return [(hashlib.sha256(canonical(data)).hexdigest(), pack(data)) for data in (fleet, to_plain(crewing.duty, Duty))]


def _stored(shared: tuple[str, bytes]) -> SharedInput:
    sha256, packed = shared
    return SharedInput.objects.defer("packed").get_or_create(sha256=sha256, defaults={"packed": packed})[0]
