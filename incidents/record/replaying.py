"""Giving a decision's inputs to the engine again."""

import hashlib
import zlib
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from django.db.models import TextChoices

from common.errors import Refused
from common.seals import Seal, check_seal
from incidents.models import Decision, SharedInput
from incidents.record.packing import DecisionInputs, adapter, canonical, unpack
from incidents.record.running import answer_again
from incidents.record.versions import changed_libraries, engine_version, libraries
from incidents.record.writing import sealed_facts
from incidents.resolving.resolve import DispatchState
from runcards.engine.crews import Crewing, Duty
from runcards.engine.fleet import Unit
from runcards.engine.policy import Policy
from runcards.policies import CompiledRevision, DamagedSnapshotError, frozen_policy


class ReplayVerdict(TextChoices):
    """What a replay shows of a decision."""

    SAME = "same", "Replays to the same answer"
    ENGINE_CHANGED = "engine_changed", "Intact, but a later engine or library answers differently"
    ALTERED = "altered", "Altered"
    UNKNOWN_KEY = "unknown_key", "Sealed with a secret key that this server does not have"


@dataclass(frozen=True, slots=True)
class Replay:
    """The result of replaying one decision."""

    verdict: ReplayVerdict
    detail: str = ""
    # Today's, if the inputs could be read.
    answer: dict[str, Any] | None = None
    # The fields of the answer that are not as recorded.
    differences: tuple[str, ...] = ()


def replay(decision: Decision, seal_before: str | None = None) -> Replay:
    """Check a decision's seal, give its inputs to the engine again, and compare the answer with the recorded one.

    `seal_before` is the seal of the department's previous decision. It is looked up if it is not passed.
    """
    if seal_before is None:
        earlier = Decision.objects.filter(department=decision.department_id, pk__lt=decision.pk)
        seal_before = earlier.values_list("seal", flat=True).last() or ""
    seal = check_seal(sealed_facts(decision, seal_before), decision.seal)
    if seal == Seal.BROKEN:
        return Replay(
            ReplayVerdict.ALTERED, "Its seal does not match: it was changed, or the decision before it was removed."
        )
    try:
        recorded = unpack(decision.answer)
        inputs = adapter(DecisionInputs).validate_python(unpack(decision.given))
        policy = frozen_policy(decision.revision.sha256)
        policy.load_maps()
        crewing = _crewing(policy, _checked(decision.fleet), _checked(decision.duty))
    except (DamagedSnapshotError, ValueError, IndexError, zlib.error) as error:
        return Replay(ReplayVerdict.ALTERED, f"Its inputs are damaged. {str(error)[:300]}")
    compiled = CompiledRevision(decision.revision.number, decision.revision.sha256, policy)
    try:
        answer = answer_again(DispatchState(compiled, crewing, inputs.states), inputs)
    except Refused as refusal:
        answer = {"error": refusal.message}
    # A field that a later release has added is no difference.
    differences = tuple(name for name in recorded if not _matches(answer.get(name), recorded[name]))
    if seal == Seal.UNKNOWN_KEY:
        return Replay(ReplayVerdict.UNKNOWN_KEY, "Add the old key to RUNCARDS_OLD_SECRET_KEYS.", answer, differences)
    if not differences:
        return Replay(ReplayVerdict.SAME, "", answer)
    changes = changed_libraries(decision.libraries, libraries(policy.time_zone.key))
    if changes or decision.engine != engine_version():
        since = f" A library has changed since: {'; '.join(changes)}." if changes else ""
        detail = f"It was decided by engine {decision.engine}.{since}"
        return Replay(ReplayVerdict.ENGINE_CHANGED, detail, answer, differences)
    return Replay(ReplayVerdict.ALTERED, "The same engine now answers differently.", answer, differences)


def _matches(replayed: Any, recorded: Any) -> bool:
    """Return whether the replayed value equals the recorded one, ignoring keys that only it has, at any depth."""
    if isinstance(recorded, dict) and isinstance(replayed, dict):
        return all(name in replayed and _matches(replayed[name], value) for name, value in recorded.items())
    if isinstance(recorded, list) and isinstance(replayed, list):
        return len(replayed) == len(recorded) and all(map(_matches, replayed, recorded))
    return bool(replayed == recorded)


def _checked(shared: SharedInput) -> bytes:
    """Return a stored fleet or staffing, still packed. Raises ValueError if it does not match its hash."""
    packed = bytes(shared.packed)
    if _hash_of(packed) != shared.sha256:
        raise ValueError("The stored fleet or staffing no longer matches its hash.")
    return packed


@lru_cache(maxsize=64)
def _hash_of(packed: bytes) -> str:
    return hashlib.sha256(canonical(unpack(packed))).hexdigest()


@lru_cache(maxsize=32)
def _crewing(policy: Policy, fleet: bytes, duty: bytes) -> Crewing:
    units = adapter(tuple[Unit, ...]).validate_python(unpack(fleet))
    return Crewing(policy, units, adapter(Duty).validate_python(unpack(duty)))
