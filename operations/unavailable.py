"""The 503 replies. Each says why, and when to try again."""

from django.http import HttpResponse
from django.template.loader import render_to_string

from common.api.errors import error_response
from common.api.fallbacks import PREFIX

RETRY_SECONDS = 2
AGAIN = "Send the same request again: if it was saved after all, it is not done twice."
BUSY = "busy"
AWAY = "database_away"
FULL = "database_full"
CAUSES = {
    BUSY: "Other work is in the way.",
    AWAY: "The database cannot be reached.",
    FULL: "The database's disk is full.",
}
AWAY_MESSAGE = f"{CAUSES[AWAY]} {AGAIN}"


def reply(path: str, code: str) -> HttpResponse:
    """Return the reply to a request for this path: JSON for the API, and otherwise a page."""
    if path.startswith(PREFIX):
        response: HttpResponse = error_response(503, code, f"{CAUSES[code]} {AGAIN}")
    else:
        response = HttpResponse(render_to_string(f"{code}.html"), status=503)
    response["Retry-After"] = RETRY_SECONDS
    return response
