"""Checking all that a department has on record."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Exists, OuterRef

from common.seals import Seal, check_seal
from departments.models import Department
from incidents.models import Commitment, Decision, Incident, IncidentEvent
from incidents.record.replaying import ReplayVerdict, replay
from runcards.engine.policy.snapshot import sha256_of
from runcards.lifecycle.lenders import record_faults
from runcards.models import Revision, Signature


@dataclass
class VerifyResult:
    """How many records of each kind were checked, and what was wrong with them."""

    checked: Counter[str] = field(default_factory=Counter)
    # Signs of tampering or damage.
    faults: list[str] = field(default_factory=list)
    # Intact decisions that a corrected engine answers differently.
    corrected: list[str] = field(default_factory=list)


def verify(department: Department) -> VerifyResult:
    """Check the department's snapshots and signatures, and replay all its decisions."""
    findings = VerifyResult()
    for revision in department.revisions.exclude(snapshot=None).select_related("snapshot").order_by("number"):
        findings.checked["snapshots"] += 1
        findings.faults += (f"{revision}: {fault}" for fault in _revision_faults(revision, findings))
    seal_before = ""
    decisions = Decision.objects.filter(department=department)
    for decision in decisions.select_related("department", "incident", "revision", "fleet", "duty").iterator(500):
        findings.checked["decisions"] += 1
        result = replay(decision, seal_before)
        seal_before = decision.seal
        if result.verdict != ReplayVerdict.SAME:
            fields = f" It differs in: {', '.join(result.differences)}." if result.differences else ""
            lines = findings.corrected if result.verdict == ReplayVerdict.ENGINE_CHANGED else findings.faults
            lines.append(f"{decision} of {decision.incident}: {result.verdict.label}. {result.detail}{fields}")
    findings.faults += _missing_decisions(department)
    return findings


def _revision_faults(revision: Revision, findings: VerifyResult) -> Iterator[str]:
    if revision.snapshot and sha256_of(revision.snapshot.text) != revision.sha256:
        yield "its snapshot no longer matches its hash."
    for signature in Signature.objects.filter(submission__revision=revision):
        findings.checked["signatures"] += 1
        seal = check_seal(signature.sealed_facts(), signature.seal)
        if seal == Seal.UNKNOWN_KEY:
            yield f"the signature of {signature.name} was sealed with a secret key that this server does not have."
        elif seal == Seal.BROKEN or signature.sha256 != signature.submission.snapshot_id:
            yield f"the signature of {signature.name} was altered."
    yield from record_faults(revision)
    if revision.status == Revision.Status.APPROVED:
        if submission := revision.submissions.last():
            if submission.signatures.filter(sha256=revision.sha256).count() < submission.signatures_needed:
                yield "it is approved without the signatures that it needed for this hash."
        # An example's first revision is adopted unsigned.
        elif revision.number > 1:
            yield "it is approved, but was never submitted."


def _missing_decisions(department: Department) -> Iterator[str]:
    """Return a fault for each incident that has lost a decision.

    The chain of seals cannot show that its last links were cut off, but the rows that pointed to them can.
    """
    stored = Exists(Decision.objects.filter(pk=OuterRef("decision_id")))
    orphans = set(Incident.objects.filter(department=department, decisions=None).values_list("cad_id", flat=True))
    for model in (IncidentEvent, Commitment):
        dangling = model.objects.filter(~stored, incident__department=department, decision__isnull=False)
        orphans.update(dangling.values_list("incident__cad_id", flat=True))
    return (f"Incident {cad_id}: one of its decisions was removed." for cad_id in sorted(orphans))
