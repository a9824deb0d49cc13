"""What must be true afterwards, judged from what the CADs were told and what the database holds."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from time import monotonic, sleep
from typing import Any

from django.utils import timezone

from apparatus.models import StatusReport
from benchmarks.faults.traffic import ADDRESS, CALL_TYPES, Reply, Traffic
from benchmarks.harness import percentiles
from departments.models import Department
from incidents.models import Commitment, IncidentEvent
from incidents.record.verifying import verify
from incidents.resolving.answers import answer_request
from runcards.policies import compiled_revision

CARD = ("revision", "assignment", "requirements", "trace")
SECONDS_TO_RECOVER = 60


@dataclass(frozen=True)
class Check:
    """A claim, the figures measured for it, and each time that it failed. With no faults it holds."""

    claim: str
    measured: str
    faults: list[str]

    def __str__(self) -> str:
        verdict = f"FAILED {len(self.faults)} times" if self.faults else "holds"
        return "\n    ".join([f"{self.claim}: {verdict}. {self.measured}", *self.faults[:5]])


def nothing_lost(traffic: Traffic) -> Check:
    events = Counter(IncidentEvent.objects.values_list("incident__cad_id", "kind"))
    committed = set(Commitment.objects.values_list("incident__cad_id", "code"))
    reported = set(StatusReport.objects.values_list("cad_id", "unit__code"))
    kinds = {"": "opened", "requests": "request", "close": "closed"}

    def is_stored(write: Reply) -> bool:
        route, name, step, *_ = [*write.path.split("/"), ""]
        if route == "units":
            return (write.body["cad_id"], name) in reported
        cad_id = name or write.body["cad_id"]
        units = {(cad_id, pick["unit"]) for pick in write.data.get("units", ())}
        return events[cad_id, kinds[step]] == 1 and units <= committed

    writes = [reply for reply in traffic.replies if reply.is_ok and reply.path != "resolve/"]
    repeated = sum(bool(write.data.get("repeated")) for write in writes)
    return Check(
        "Every acknowledged write is stored once",
        f"{len(writes):,} writes, of which {repeated} had been saved by a try that got no reply.",
        [f"{write.path} {write.body}" for write in writes if not is_stored(write)] + traffic.given_up,
    )


def no_unit_twice(traffic: Traffic) -> Check:
    stored = Commitment.objects.values_list("code", "committed_at", "released_at", "incident__cad_id")
    never_released = [f"{row[0]} is still on {row[3]}" for row in stored if row[2] is None]
    return Check(
        "No unit is committed twice",
        f"{len(traffic.holds):,} commitments, as the CADs saw them.",
        [*_overlaps(traffic.holds), *never_released],
    )


def one_revision_each(traffic: Traffic, department: Department, signed_at: float) -> Check:
    """Check that each answer comes wholly from one revision. The two differ for every call type that is asked about."""
    cards = {
        (revision.number, call_type): answer_request(
            department,
            {"call_type": call_type, "address": ADDRESS},
            now=timezone.now(),
            compiled=compiled_revision(revision),
        )
        for revision in department.revisions.all()
        for call_type in CALL_TYPES
    }
    answers = [reply for reply in traffic.replies if reply.is_ok and "call_type" in reply.body]
    faults = []
    counts = Counter[int]()
    for reply in answers:
        number = reply.data["revision"]["number"]
        counts[number] += 1
        card = cards[number, reply.body["call_type"]]
        if any(reply.data[part] != card[part] for part in CARD) or not _fills_its_card(reply.data):
            faults.append(f"Not revision {number}'s answer: {reply.data}")
        if number == 1 and reply.sent_at > signed_at and not reply.data.get("repeated"):
            faults.append(f"Revision 1 answered {reply.sent_at - signed_at:.2f} s after revision 2 was signed.")
    faults += [f"Revision {number} gave no answer." for number in (1, 2) if not counts[number]]
    return Check("No answer mixes revisions", f"{counts[1]:,} from the old one, {counts[2]:,} from the new.", faults)


def answered_in_outage(traffic: Traffic, start: float, end: float) -> Check:
    during = [reply for reply in traffic.replies if start < reply.sent_at and reply.got_at < end]
    resolves = [reply for reply in during if reply.path == "resolve/"]
    writes = [reply for reply in during if reply.path != "resolve/"]
    faults = [
        f"resolve: {reply.status} {reply.data}" for reply in resolves if not (reply.is_ok and _age(reply) is not None)
    ]
    faults += [f"{reply.path}: {reply.status}" for reply in writes if reply.status != 503 or not reply.retry_after]
    if not (resolves and writes):
        return Check("The outage was tested", "", ["No request fell inside it."])
    return Check(
        "With the database away, resolve answers and writes are told to retry",
        f"{len(resolves):,} degraded answers ({percentiles([reply.got_at - reply.sent_at for reply in resolves])}), "
        f"from data up to {max(_age(reply) or 0 for reply in resolves)} s old. {len(writes):,} writes got a 503.",
        faults,
    )


def no_other_errors(traffic: Traffic) -> Check:
    resolves = [reply for reply in traffic.replies if reply.path == "resolve/"]
    gap = max(later - first for first, later in pairwise(sorted(reply.got_at for reply in resolves if reply.is_ok)))
    broken = sum(not reply.status for reply in traffic.replies)
    errors = [reply for reply in traffic.replies if reply.status and not reply.is_ok]
    wrong = [reply for reply in errors if reply.status != 503 or reply.path == "resolve/"]
    return Check(
        "No other error is returned",
        f"{len(traffic.replies):,} requests. {broken} lost their connection. The longest wait for any answer from "
        f"resolve was {gap:.2f} s.",
        [f"{reply.path}: {reply.status} {reply.data}" for reply in wrong],
    )


def recovers(traffic: Traffic, since_what: str) -> Check:
    """Wait until a write is saved and answers are no longer degraded, and check that it happens in time."""
    claim = "Dispatch recovers without a restart"
    start = monotonic()
    while monotonic() < start + SECONDS_TO_RECOVER:
        resolves, writes = traffic.between(start, monotonic())
        if any(write.is_ok for write in writes) and resolves and not any(map(_is_degraded, resolves[-20:])):
            return Check(claim, f"{monotonic() - start:.1f} s after {since_what}.", [])
        sleep(0.1)
    return Check(claim, "", [f"It had not, {SECONDS_TO_RECOVER} s after {since_what}."])


def record_is_clean(department: Department) -> Check:
    found = verify(department)
    measured = f"{found.checked['decisions']:,} decisions replayed."
    return Check("verify is clean", measured, [*found.faults, *found.corrected])


def _is_degraded(reply: Reply) -> bool:
    return "degraded" in (reply.data or ())


def _age(reply: Reply) -> int | None:
    return (reply.data or {}).get("degraded", {}).get("age_seconds")


def _fills_its_card(answer: dict[str, Any]) -> bool:
    """Return whether the units sent and the shortfalls add up to the answer's requirements."""
    required = Counter({requirement["resource"]: requirement["count"] for requirement in answer["requirements"]})
    short = Counter({shortfall["resource"]: shortfall["count"] for shortfall in answer["shortfalls"]})
    return required == short + Counter(pick["fills"] for pick in answer["units"])


def _overlaps(holds: Iterable[tuple[str, float, float, str]]) -> Iterator[str]:
    by_unit = defaultdict(list)
    for unit, *hold in sorted(holds):
        by_unit[unit].append(hold)
    for unit, unit_holds in by_unit.items():
        for (_, until, first), (since, _, second) in pairwise(unit_holds):
            if since < until:  # type: ignore[operator]
                yield f"{unit} was on both {first} and {second}"
