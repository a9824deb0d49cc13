"""Starting and running a study of the history."""

from collections.abc import Callable
from functools import partial
from typing import Any

from celery import shared_task

from common.actors import Actor
from common.database.turns import delete_in_turns
from common.errors import Conflict, Refused
from departments.jobs import ReportProgress, claim_job, ignore_progress, run_job, start_job
from departments.models import Department
from departments.roles import Role, require_role
from incidents.history.audit import audit
from incidents.history.first_draft import propose
from incidents.history.reading import StudyInputs, inputs_hash
from incidents.history.store import history_of
from incidents.history.travel import study_travel
from incidents.history.what_if import what_if
from incidents.models import Study
from runcards.engine.findings import PolicyError
from runcards.lifecycle.standing import latest_approved
from runcards.models import Revision

STUDY_ROLES = frozenset(Role) - {Role.VIEWER, Role.OFFICER}
# A shorter history is studied while the person waits.
QUICK_INCIDENTS = 500
WORK: dict[str, Callable[[StudyInputs], dict[str, Any]]] = {
    Study.Kind.AUDIT: audit,
    Study.Kind.WHAT_IF: what_if,
    Study.Kind.FIRST_DRAFT: propose,
    Study.Kind.TRAVEL: study_travel,
}


def latest_study(department: Department, kind: str, revision: Revision | None = None) -> Study | None:
    """Return the newest study of this kind. For a what-if, that is the newest of this revision."""
    studies = Study.objects.filter(department=department, kind=kind)
    return (studies.filter(revision=revision) if kind == Study.Kind.WHAT_IF else studies).first()


def start_study(study: Study, *, actor: Actor, watch: ReportProgress | None = None) -> None:
    """Save a study and start it. With `watch`, run it here and now, and report its progress to that."""
    department = study.department
    require_role(actor, department, STUDY_ROLES, "study the history")
    incidents = history_of(department, study.since, study.until).count()
    if not incidents:
        raise Refused(
            "There is no history for those dates." if study.since or study.until else "Import some history first."
        )
    if study.kind == Study.Kind.TRAVEL and not (study.revision or latest_approved(department)):
        study.revision = department.revisions.first()
        if not study.revision:
            raise Refused("Start a draft first. The fitted times are compared with a policy's, and saved in one.")
    last = latest_study(department, study.kind, study.revision)
    if last and last.is_busy and not last.is_stalled:
        raise Conflict("The last one is still running. Wait for it to finish.")
    study.save()
    if watch:
        claim_job(study, actor)
        run_job(Study, study.pk, partial(_work, watch=watch))
        study.refresh_from_db()
    else:
        start_job(study, run_study, actor, at_once=incidents <= QUICK_INCIDENTS)


@shared_task(name="incidents.history.studies.run_study")
def run_study(pk: int) -> None:
    run_job(Study, pk, _work, apart=True)


def is_outdated(study: Study) -> bool:
    """Return whether the history, mapping, fleet or policy has changed since the study ran."""
    return study.mark != inputs_hash(study)


def _work(study: Study, record: ReportProgress, watch: ReportProgress = ignore_progress) -> None:
    """Run the study, save its summary, and delete the earlier studies that it replaces."""

    def progress(step: str, done: int, total: int) -> None:
        record(step, done, total)
        watch(step, done, total)

    mark = inputs_hash(study)
    try:
        reading = StudyInputs(study, progress)
        summary = WORK[study.kind](reading) | reading.about()
    except PolicyError as error:
        raise Refused(f"{study.revision} cannot answer calls yet. {error.findings[0].message}") from error
    Study.objects.filter(pk=study.pk).update(summary=summary, mark=mark)
    earlier = Study.objects.filter(department=study.department, kind=study.kind, pk__lt=study.pk)
    for old in earlier.filter(revision=study.revision) if study.kind == Study.Kind.WHAT_IF else earlier:
        delete_in_turns(old.verdicts.all())
        old.delete()
