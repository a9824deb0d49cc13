"""The staffing board. Any role may look; those in command also set the day's count and give orders."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from apparatus.models import Unit
from common.actors import Actor
from common.errors import Conflict, Refused
from departments.models import Department
from departments.roles import has_role, require_role
from departments.site.scope import department_or_404, departments_of
from staffing.access import COMMAND_ROLES, stations_of
from staffing.admin.board.display import Board
from staffing.admin.board.forms import MAX_ROW_ID, TotalForm, allow_already_ended, time_in_words
from staffing.cuts import cut_unit, cuts_for
from staffing.models import CrewException, UnitOrder
from staffing.orders import approve_exception, end_record

TITLE = "Staffing board"
site: Any = admin.site


class OrderForm(forms.Form):
    """What one of the board's buttons posts. Each button fills one field."""

    # A unit's code and its new crew.
    order = forms.RegexField(r"\A.+ [0-9]{1,2}\Z", required=False)
    end = forms.IntegerField(min_value=0, max_value=MAX_ROW_ID, required=False)
    approve = forms.IntegerField(min_value=0, max_value=MAX_ROW_ID, required=False)


@require_safe
def boards(request: HttpRequest) -> HttpResponse:
    """List the user's departments, or go straight to the board if there is only one."""
    departments = departments_of(request)
    if len(departments) == 1:
        return redirect("admin:staffing_board", departments[0].slug)
    return site.render(request, "admin/staffing/board.html", {"title": TITLE, "departments": departments})


def board(request: HttpRequest, slug: str) -> HttpResponse:
    """Show a department's board, and take its head count."""
    department = department_or_404(request, slug)
    form = TotalForm(request, department)
    if request.method == "POST":
        require_role(Actor.of(request.user), department, COMMAND_ROLES, "report the number on duty")
        if count := form.save():
            messages.success(
                request, f"{count} until {time_in_words(count.ends_at)}. Dispatch now uses the crews below."
            )
            return redirect(request.path)
    context = {"title": TITLE, "departments": departments_of(request), "form": form}
    return site.render(request, "admin/staffing/board.html", context | _board_context(request, department))


@require_safe
def board_now(request: HttpRequest, slug: str) -> HttpResponse:
    """Return the part of the board that the page refreshes."""
    context = _board_context(request, department_or_404(request, slug))
    return TemplateResponse(request, "admin/staffing/includes/board_now.html", context)


@require_POST
def order(request: HttpRequest, slug: str) -> HttpResponse:
    """Do what the pressed button asks: close or shorten a unit, end an order, or approve an exception."""
    department = department_or_404(request, slug)
    form = OrderForm(request.POST)
    actor = Actor.of(request.user)
    now = timezone.now()
    posted = form.cleaned_data if form.is_valid() else {}
    if posted.get("order"):
        code, people = posted["order"].rsplit(" ", 1)
        unit = get_object_or_404(Unit, department=department, code=code)
        result = cut_unit(unit=unit, people=int(people), actor=actor, now=now)
        if isinstance(result, UnitOrder):
            messages.success(request, f"{result} until {time_in_words(result.ends_at)}.")
        else:
            messages.warning(request, f"Asked for an exception: {result}. Once it is approved, shorten {code} here.")
    elif posted.get("end"):
        record = get_object_or_404(UnitOrder, department=department, pk=posted["end"])
        with allow_already_ended(request):
            end_record(row=record, actor=actor, now=now)
            messages.success(request, f"Ended the order: {record}.")
    elif posted.get("approve"):
        exception = get_object_or_404(CrewException, department=department, pk=posted["approve"])
        approve_exception(exception=exception, actor=actor, now=now)
        messages.success(request, f"Approved: {exception}.")
    else:
        raise Refused("Nothing was changed. Use one of the board's buttons.")
    return redirect("admin:staffing_board", slug)


def _board_context(request: HttpRequest, department: Department) -> dict[str, Any]:
    try:
        board = Board(department, timezone.now())
    except Conflict as conflict:
        return {"department": department, "problem": conflict.message}
    commands = has_role(request.user, department.pk, COMMAND_ROLES)
    return {
        "department": department,
        "board": board,
        "commands": commands,
        "may_approve": has_role(request.user, department.pk, board.staffing.approver_roles),
        "cuts": cuts_for(board.crewing) if commands else [],
        "my_stations": set(stations_of(request.user).filter(department=department).values_list("pk", flat=True)),
    }
