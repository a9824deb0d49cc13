"""The lender's pages: the requests that neighbours have made for its units, and the page on which it answers one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_safe

from apparatus.models import Unit
from common.actors import Actor
from common.errors import Conflict, NotAllowed, Refused
from departments.admin.base import departments_of, local_time, site, within
from runcards.admin.review.neighbours import request_context
from runcards.lifecycle import consent, lenders
from runcards.lifecycle.lender_notices import request_url
from runcards.lifecycle.lenders import State
from runcards.lifecycle.steps import MAX_TEXT_LENGTH
from runcards.models import ConsentRequest, Revision

PER_PAGE = 25


class AnswerForm(forms.Form):
    answer = forms.ChoiceField(
        choices=[("accept", "Accept"), ("decline", "Decline")],
        error_messages=dict.fromkeys(["required", "invalid_choice"], "Choose Accept or Decline."),
    )
    reason = forms.CharField(
        label="Why you decline",
        help_text="The cards' authors read this. Say what you could accept instead.",
        required=False,
        max_length=MAX_TEXT_LENGTH,
        widget=forms.Textarea(attrs={"rows": 3}),
    )


@require_safe
def request_list(request: HttpRequest) -> HttpResponse:
    """List the requests made to the user's departments, the newest first."""
    departments = departments_of(request)
    asked = within(lenders.all_requests(), departments).defer("lines").reverse()
    page = Paginator(asked, PER_PAGE).get_page(request.GET.get("page"))
    rows = [
        {**request_context(each), "url": request_url(each), "asked": local_time(each.asked_at, each.lender)}
        for each in page
    ]
    context = {"title": "Neighbours' requests", "page": page, "rows": rows, "has_several": len(departments) > 1}
    return site.render(request, "admin/runcards/consent/list.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def answer_page(request: Any, consent_id: int) -> HttpResponse:
    """Show one request's cards to the lender's people, and take the answer. To anyone else it is a 404."""
    visible = within(lenders.all_requests(), departments_of(request))
    asked = get_object_or_404(visible, pk=consent_id)
    timezone.activate(asked.lender.tzinfo)
    form = AnswerForm(request.POST if request.method == "POST" else None, label_suffix="")
    status = 400 if form.is_bound else 200
    if form.is_valid():
        try:
            messages.success(request, _take_answer(asked, form.cleaned_data, Actor.of(request.user)))
            return redirect(request_url(asked))
        except Refused as refusal:
            form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)
            asked = visible.get(pk=consent_id)
            if isinstance(refusal, NotAllowed):
                status = 403
            elif isinstance(refusal, Conflict):
                status = 409
    context = {**_page_context(request.user, asked), "form": form}
    return site.render(request, "admin/runcards/consent/request.html", context, status)


def _take_answer(asked: ConsentRequest, data: dict[str, str], actor: Actor) -> str:
    """Record the answer, and return the message to show."""
    if data["answer"] == "accept":
        consent.accept(request=asked, actor=actor, now=timezone.now())
        return f"Accepted. {asked.borrower} has been told."
    consent.decline(request=asked, reason=data["reason"], actor=actor, now=timezone.now())
    return f"Declined. The cards have gone back to {asked.borrower} with your reason."


def _page_context(user: Any, asked: ConsentRequest) -> dict[str, Any]:
    context = request_context(asked)
    state = context["state"]
    submission = asked.submission
    revision = submission.revision
    is_current = revision.sha256 and revision.submissions.last() == submission
    is_waiting = state is State.WAITING
    return context | {
        "title": f"Request from {asked.borrower}",
        "units": Unit.objects.filter(department=asked.lender, code__in=asked.units),
        "effective_at": revision.effective_at if is_current and revision.status == Revision.Status.APPROVED else None,
        "is_open": is_current and revision.status == Revision.Status.IN_REVIEW,
        "starts_at": submission.starts_at if submission.starts_at and submission.starts_at > timezone.now() else None,
        "closed": "" if asked.outcome else consent.why_closed(asked, state),
        "is_waiting": is_waiting,
        "why_not_answer": lenders.why_not_answer(user, asked) if is_waiting else "",
    }


site.add_page(
    "neighbour-requests/",
    request_list,
    name="runcards_consents",
    title="Neighbours' requests",
    nav_section="Fleet",
    nav_order=64,
)
site.add_page("neighbour-requests/<int:consent_id>/", answer_page, name="runcards_consent")
