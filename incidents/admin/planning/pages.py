"""The Planning pages: coverage, and what if the stations changed."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from common.actors import Actor
from common.errors import Busy, NotAllowed, Refused
from departments.admin.base import site
from departments.models import Department
from departments.roles import has_role, require_role
from departments.site.guards import get_or_post
from departments.site.scope import chosen_department, departments_of
from incidents.admin.planning.editor import PlanEditor
from incidents.admin.planning.report import headline, report
from incidents.history.studies import STUDY_ROLES
from incidents.models import Plan
from incidents.planning.plans import is_outdated, plans_of, start_plan
from runcards.admin.map.widget import usual_revision
from runcards.models import Revision

TITLE = "Planning"
TEMPLATE = "admin/incidents/planning/page.html"


def planning(kind: str, request: HttpRequest, slug: str = "") -> HttpResponse:
    """Show the latest plan of this kind, or the one that `?plan` names. A POST edits the next one, or starts it."""
    route = "admin:planning" if kind == Plan.Kind.COVERAGE else "admin:planning_what_if"
    context: dict[str, Any] = {"title": TITLE, "departments": departments_of(request), "route": route}
    if not (department := chosen_department(request, slug)):
        return site.render(request, TEMPLATE, context)
    plans = plans_of(department, kind)
    plan = _numbered(plans, "pk", request.GET.get("plan")) or plans.first()
    revision = _numbered(department.revisions.all(), "number", request.GET.get("revision"))
    revision = revision or _usual_revision(department, plan)
    is_posted, may_plan = request.method == "POST", has_role(request.user, department.pk, STUDY_ROLES)
    if is_posted:
        require_role(Actor.of(request.user), department, STUDY_ROLES, "plan coverage")
    if revision and may_plan:
        try:
            editor = PlanEditor(revision, kind, plan, request.POST if is_posted else None)
        except Refused as refusal:
            context["refusal"] = refusal.message
        else:
            if is_posted and "run" in request.POST and _started(request, editor):
                return redirect(route, department.slug)
            context |= editor.context()
    is_done = plan is not None and plan.state == Plan.State.DONE and bool(plan.summary)
    if plan and is_done:
        context |= report(plan, request.GET.get("map", "")) | {"is_outdated": is_outdated(plan)}
    is_open = is_posted or not is_done or "revision" in request.GET
    context |= {
        "department": department,
        "is_what_if": kind == Plan.Kind.WHAT_IF,
        "job": plan,
        "revision": revision,
        "revisions": department.revisions.all(),
        "is_form_open": is_open,
        "runs": [(each, headline(each)) for each in plans if each.summary],
    }
    return site.render(request, TEMPLATE, context)


def _started(request: HttpRequest, editor: PlanEditor) -> bool:
    """Start the editor's plan and return True, or leave it with the errors to show."""
    plan = editor.plan()
    if plan is None:
        return False
    try:
        start_plan(plan, actor=Actor.of(request.user), now=timezone.now())
    except (Busy, NotAllowed):
        raise
    except Refused as refusal:
        editor.errors.append(refusal.message)
        return False
    return True


def _usual_revision(department: Department, plan: Plan | None) -> Revision | None:
    """Return the plan's revision while that is still being worked on, or else the one in force."""
    is_open = plan and plan.revision.status in (Revision.Status.DRAFT, Revision.Status.IN_REVIEW)
    return plan.revision if plan and is_open else usual_revision(department)


def _numbered(rows: QuerySet[Any], field: str, number: str | None) -> Any:
    """Return the row with this number, or None if none was given. Raises Http404 if there is no such row."""
    if number is None:
        return None
    is_number = number.isascii() and number.isdigit() and len(number) < 10
    if not (is_number and (row := rows.filter(**{field: number}).first())):
        raise Http404("There is no such plan or revision. Only the latest plans are kept.")
    return row


@get_or_post
def coverage(request: HttpRequest, slug: str = "") -> HttpResponse:
    return planning(Plan.Kind.COVERAGE, request, slug)


@get_or_post
def what_if(request: HttpRequest, slug: str) -> HttpResponse:
    return planning(Plan.Kind.WHAT_IF, request, slug)


site.add_page("planning/", coverage, name="planning_any", title=TITLE, nav_section="Dispatch", nav_order=95)
site.add_page("planning/<str:slug>/", coverage, name="planning")
site.add_page("planning/<str:slug>/what-if/", what_if, name="planning_what_if")
