"""The two routes of single sign-on. Its libraries are loaded only where it is switched on."""

import logging
from importlib import import_module

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse

from common.database.outages import is_outage
from common.errors import Refused

logger = logging.getLogger(__name__)


def start(request: HttpRequest) -> HttpResponse:
    """Send the browser to the single sign-on provider."""
    return _run_oidc_view("Start", request)


def finish(request: HttpRequest) -> HttpResponse:
    """Receive the browser back from the provider."""
    return _run_oidc_view("Finish", request)


def _run_oidc_view(view: str, request: HttpRequest) -> HttpResponse:
    """Run the view of this name in `oidc`. Any failure but a database outage becomes a message to the user."""
    if not settings.RUNCARDS_OIDC_ISSUER:
        raise Http404("Single sign-on is not set up.")
    oidc = import_module("departments.sign_in.oidc")
    try:
        return getattr(oidc, view).as_view()(request)
    except Refused as refusal:
        logger.warning("Single sign-on was refused: %s", refusal.message)
        return oidc.refused(request, refusal.message)
    # A provider can fail in any of the ways that HTTP, JSON and JWT can.
    except Exception as error:
        if is_outage(error):
            raise
        logger.warning("Single sign-on failed: %s: %s", type(error).__name__, error)
        return oidc.refused(request, "Single sign-on failed. Try again, or sign in with your password.")
