"""Each past call's first dispatch against the policy then in force."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import tzinfo
from typing import Any

from django.db.models import QuerySet

from common.database.turns import insert_in_turns
from common.errors import Conflict
from incidents.history.reading import StudyInputs
from incidents.history.store import BATCH
from incidents.models import Verdict
from runcards.engine.history.judging import Auditor, AuditResult
from runcards.policies import CompiledRevision, compiled_in_force, compiled_revision
from tables.writing import Cells


def audit(reading: StudyInputs) -> dict[str, Any]:
    """Judge every past call, save a verdict for each, and return the audit's summary."""
    study = reading.study
    auditor = Auditor(reading.names)
    zone = reading.department.tzinfo
    chosen = compiled_revision(study.revision) if study.revision else None
    results: Counter[str] = Counter()
    reasons: Counter[str] = Counter()
    closer: Counter[str] = Counter()

    def verdicts() -> Iterator[Verdict]:
        for past, modes in reading.calls("Auditing"):
            compiled: CompiledRevision | None = chosen
            with suppress(Conflict):
                compiled = compiled or compiled_in_force(reading.current, past.at)
            judged = auditor.judge(past, compiled.policy if compiled else None, modes, reading.closures(past.at))
            results[judged.result] += 1
            reasons[judged.reason] += 1
            closer.update(checked=judged.closer is not None, passed_over=bool(judged.closer))
            yield Verdict(
                study=study,
                number=past.number,
                at=past.at,
                hour=past.at.astimezone(zone).hour,
                address=past.address,
                revision=compiled.number if compiled else None,
                closer=judged.closer or "",
                call_type=judged.call_type,
                station=judged.station,
                result=judged.result,
                card=judged.card,
                sent=judged.sent,
                detail=judged.detail,
                reason=judged.reason,
            )

    insert_in_turns(verdicts())
    return {
        "results": [(result.value, results[result]) for result in AuditResult],
        "judged": results.total() - results[AuditResult.NOT_JUDGED],
        "reasons": [(reason, count) for reason, count in reasons.most_common() if reason],
        "closer_checked": int(closer["checked"]),
        "passed_over": int(closer["passed_over"]),
    }


def verdict_table(verdicts: QuerySet[Verdict], zone: tzinfo) -> Iterator[Cells]:
    """Yield the headings and then a row for each verdict, reading them in batches."""
    columns = {
        "number": "Incident",
        "at": "Dispatched",
        "call_type": "Call type",
        "station": "Station",
        "address": "Address",
        "revision": "Revision",
        "result": "Result",
        "card": "Card",
        "sent": "Sent",
        "detail": "Detail",
        "closer": "Closer unit (estimate)",
    }
    yield list(columns.values())
    last_pk = 0
    while rows := list(verdicts.filter(pk__gt=last_pk).values_list("pk", *columns)[:BATCH]):
        for _, number, at, *rest in rows:
            yield [number, at.astimezone(zone).isoformat(" "), *rest]
        last_pk = rows[-1][0]
