"""Starting and running a plan."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from django.db.models import QuerySet

from common.actors import Actor
from common.errors import Conflict
from departments.jobs import ReportProgress, claim_job, ignore_progress, run_job, start_job
from departments.models import Department
from departments.roles import require_role
from incidents.history.studies import STUDY_ROLES
from incidents.models import Plan
from incidents.planning.drawing import pack_drawing
from incidents.planning.inputs import PlanInputs, benchmarks_of, inputs_hash, refusing
from incidents.planning.summary import work_out
from runcards.engine.planning.coverage.benchmarks import Benchmarks, drawn_layers, suggested_benchmarks
from runcards.engine.policy import Policy

# Of each kind, so that one site for a station can be held against another.
PLANS_KEPT = 10


def plans_of(department: Department, kind: str | None = None) -> QuerySet[Plan]:
    """Return the department's plans, newest first, without their maps."""
    plans = Plan.objects.filter(department=department).select_related("revision").defer("drawing")
    return plans.filter(kind=kind) if kind else plans


def usual_benchmarks(department: Department, policy: Policy) -> Benchmarks:
    """Return the last run's benchmarks, with a suggestion for each that this policy cannot use, or that is missing."""
    with refusing():
        suggested = suggested_benchmarks(policy)
    last = plans_of(department).first()
    if last is None:
        return suggested
    kept = benchmarks_of(last)
    layers = drawn_layers(policy)

    def known(codes: Sequence[str]) -> tuple[str, ...]:
        return tuple(filter(policy.catalog.__contains__, codes))

    # No layer was no choice if there was none to choose.
    keeps_layer = kept.layer in layers or (not kept.layer and last.summary.get("layers"))
    return replace(
        kept,
        call_type=policy.glossaries["call_types"].find(kept.call_type) or suggested.call_type,
        layer=kept.layer if keeps_layer else suggested.layer,
        first_unit_types=known(kept.first_unit_types),
        engine_types=known(kept.engine_types),
        ladder_types=known(kept.ladder_types),
    )


def start_plan(plan: Plan, *, actor: Actor, now: datetime, watch: ReportProgress | None = None) -> None:
    """Save a plan and start it. With `watch`, run it here and now, and report its progress to that.

    What is wrong with its benchmarks or changes is refused first, and nothing is saved.
    """
    require_role(actor, plan.department, STUDY_ROLES, "plan coverage")
    plan.started_at = now
    with refusing(plan.revision):
        PlanInputs(plan).check()
    if any(last.is_busy and not last.is_stalled for last in plans_of(plan.department, plan.kind)):
        raise Conflict("The last one is still running. Wait for it to finish.")
    plan.save()
    if watch:
        claim_job(plan, actor)
        run_job(Plan, plan.pk, partial(_work, watch=watch))
        plan.refresh_from_db()
    else:
        start_job(plan, run_plan, actor)


def run_plan(pk: int) -> None:
    run_job(Plan, pk, _work, apart=True)


def is_outdated(plan: Plan) -> bool:
    """Return whether the history, fleet or policy has changed since the plan ran."""
    return plan.mark != inputs_hash(plan)


def _work(plan: Plan, record: ReportProgress, watch: ReportProgress = ignore_progress) -> None:
    """Run the plan, save its result, and delete the oldest of its kind."""

    def progress(step: str, done: int, total: int) -> None:
        record(step, done, total)
        watch(step, done, total)

    mark = inputs_hash(plan)
    with refusing(plan.revision):
        summary, drawing = work_out(PlanInputs(plan), progress)
    Plan.objects.filter(pk=plan.pk).update(summary=summary, drawing=pack_drawing(drawing), mark=mark)
    for old in plans_of(plan.department, plan.kind)[PLANS_KEPT:]:
        old.delete()
