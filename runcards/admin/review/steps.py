"""The views that receive the review page's forms."""

from collections.abc import Callable
from contextlib import nullcontext

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.debug import sensitive_post_parameters

from common.actors import Actor
from common.errors import Conflict, NotAllowed, Refused
from departments.sign_in.lockout import counting_guesses
from runcards.admin.review.forms import DECISIONS, CommentForm, StepForm
from runcards.admin.review.page import render_review
from runcards.admin.revision.header import review_url, revision_or_404

STEPS: list[type[StepForm]] = [*DECISIONS, CommentForm]


def take_step(step: type[StepForm]) -> Callable[..., HttpResponse]:
    """Return the view for one step's form. If the step is refused, the review page is shown again with the reason."""

    @sensitive_post_parameters("password", "code")
    def view(request: HttpRequest, revision_id: int) -> HttpResponse:
        revision = revision_or_404(request, revision_id)
        if request.method != "POST":
            return redirect(review_url(revision))
        form = step(revision, request.POST)
        status = 400
        form.fit(request)
        if form.is_valid():
            try:
                has_password = "password" in form.fields
                with counting_guesses(request, request.user.get_username()) if has_password else nullcontext():
                    messages.success(request, form.take(Actor.of(request.user), timezone.now()))
                return redirect(review_url(revision))
            except Refused as refusal:
                form.add_error(refusal.field if refusal.field in form.fields else None, refusal.message)
                if isinstance(refusal, NotAllowed):
                    status = 403
                elif isinstance(refusal, Conflict):
                    status = 409
        return render_review(request, revision, refused=form, status=status)

    return view
