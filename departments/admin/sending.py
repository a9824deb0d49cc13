"""The banner while mail and webhooks are held, and the page that releases them."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from common.actors import Actor
from common.errors import NotAllowed
from departments.admin.base import site
from departments.mail.sending_hold import count_waiting, release_sending
from departments.models.mail import SendingHold
from departments.site.guards import get_or_post


def hold_banner(request: HttpRequest) -> tuple[str, dict[str, Any]] | None:
    hold = SendingHold.objects.first()
    return ("admin/departments/hold_banner.html", {"hold": hold}) if hold else None


@get_or_post
def sending(request: Any) -> HttpResponse:
    """Show whether mail and webhooks are held, and on a superuser's POST release them."""
    if request.method == "POST":
        if not request.user.is_superuser:
            raise NotAllowed("Only a superuser can release sending, since it covers every department.")
        outcome = release_sending(actor=Actor.of(request.user), send_waiting="send_waiting" in request.POST)
        messages.success(request, outcome)
        return redirect("admin:index")
    context = {"title": "Mail and webhooks", "hold": SendingHold.objects.first(), "waiting": count_waiting()}
    return site.render(request, "admin/departments/sending.html", context)


site.add_banner(hold_banner, order=0)
site.add_page("sending/", sending, name="sending")
