"""Try a call: the API's answer, on a page. It is all in the query, so a try can be linked."""

from contextlib import suppress
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from departments.changes import Current
from departments.errors import Conflict
from departments.models import Department
from departments.site.scope import departments_of
from incidents.admin.forms import CallForm
from incidents.answers import answer_request
from runcards.policies import edition_in_force, frozen_policy

TITLE = "Try a call"
site: Any = admin.site


@require_safe
def try_call(request: HttpRequest) -> HttpResponse:
    departments = departments_of(request)
    context: dict[str, Any] = {"title": TITLE, "departments": departments}
    if department := _chosen(departments, request.GET.get("department", "")):
        timezone.activate(department.tzinfo)
        context |= _tried(department, CallForm(request.GET), timezone.now())
    return site.render(request, "admin/incidents/try_call.html", context)


def _chosen(departments: list[Department], slug: str) -> Department | None:
    if not slug:
        return departments[0] if len(departments) == 1 else None
    for department in departments:
        if department.slug == slug:
            return department
    raise Http404("You have no role in that department.")


def _tried(department: Department, form: CallForm, now: datetime) -> dict[str, Any]:
    answer = form.answer(lambda body: answer_request(department, body, now=now))
    policy = frozen_policy(answer["revision"]["sha256"]) if answer else None
    with suppress(Conflict):
        policy = policy or edition_in_force(Current.of(department), now).policy
    if policy:
        form.offer(policy)
    return {"department": department, "form": form, "answer": answer, "has_policy": policy is not None}


site.add_page("try/", try_call, name="try_call", title=TITLE, nav_section="Dispatch", nav_order=10)
