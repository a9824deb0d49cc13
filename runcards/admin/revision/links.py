"""URLs of a revision's pages."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from runcards.admin.revision.contents import contents_of
from runcards.models import Revision
from runcards.rows import SECTIONS

BACK = "back"


def revision_url(revision: Revision) -> str:
    """Return the URL of the revision's main page, the run card matrix."""
    return reverse("admin:runcards_revision_cards", args=[revision.pk])


def list_url(revision: Revision, model: Any) -> str:
    return f"{_url(model, 'changelist')}?revision={revision.pk}"


def add_url(revision: Revision, model: Any, **initial: str) -> str:
    """Return the URL of the page that adds a row to the revision, with any initial values."""
    return f"{_url(model, 'add')}?{urlencode({'revision': revision.pk, **initial})}"


def row_url(revision: Revision, section: str, key: str) -> str:
    """Return the URL that edits an entry, or failing that its section's list, or the revision's main page.

    It costs one query for each section, however many entries are linked through the same `revision` object.
    """
    if section not in SECTIONS:
        return revision_url(revision)
    model = SECTIONS[section].model
    pk = contents_of(revision).ids(section).get(key)
    return list_url(revision, model) if pk is None else _url(model, "change", pk)


def settings_url(revision: Revision, section: str) -> str:
    """Return the URL that edits a section's one row of settings, or that adds it if the revision has none."""
    if contents_of(revision).ids(section):
        return row_url(revision, section, "")
    return add_url(revision, SECTIONS[section].model)


def standards_context(
    request: HttpRequest, revision: Revision, section: str, describe: Callable[[Any], tuple[str, list[str]]]
) -> dict[str, Any]:
    """Return a section's entries with their links, for includes/standards.html.

    `describe` returns an entry's title and its sentences.
    """
    model = SECTIONS[section].model
    rows = [
        (*describe(entry), entry.assumption, with_return_url(row_url(revision, section, entry.key), request))
        for entry in contents_of(revision).entries(section)
    ]
    return {
        "rows": rows,
        "url": list_url(revision, model),
        "add_url": with_return_url(add_url(revision, model), request),
    }


def with_return_url(url: str, request: HttpRequest) -> str:
    """Return an edit page's URL with a parameter that leads back to this page after a save."""
    return f"{url}{'&' if '?' in url else '?'}{urlencode({BACK: request.get_full_path()})}"


def return_url_of(request: HttpRequest) -> str:
    """Return the URL that `with_return_url` added to this request, or "" if none leads into the admin."""
    url = request.GET.get(BACK, "")
    is_ours = url.startswith(reverse("admin:index")) and url_has_allowed_host_and_scheme(url, None)
    return url if is_ours and url.isprintable() else ""


def _url(model: Any, view: str, *args: int) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=args)
