"""Addresses of a revision's pages."""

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
    """Its main page, the run card matrix."""
    return reverse("admin:runcards_revision_cards", args=[revision.pk])


def list_url(revision: Revision, model: Any) -> str:
    return f"{_url(model, 'changelist')}?revision={revision.pk}"


def add_url(revision: Revision, model: Any, **initial: str) -> str:
    return f"{_url(model, 'add')}?{urlencode({'revision': revision.pk, **initial})}"


def row_url(revision: Revision, section: str, key: str) -> str:
    """The editor of the entry that a Finding names; failing that its section's list, or the revision.

    It costs one query for each section, however many findings are linked through the same `revision` object.
    """
    if section not in SECTIONS:
        return revision_url(revision)
    model, pk = SECTIONS[section].model, contents_of(revision).ids(section).get(key)
    return list_url(revision, model) if pk is None else _url(model, "change", pk)


def returning(url: str, request: HttpRequest) -> str:
    """An editor's address, set to come back to this page after a save."""
    return f"{url}{'&' if '?' in url else '?'}{urlencode({BACK: request.get_full_path()})}"


def way_back(request: HttpRequest) -> str:
    """The admin page that `returning` named, if any."""
    url = request.GET.get(BACK, "")
    is_ours = url.startswith(reverse("admin:index")) and url_has_allowed_host_and_scheme(url, None)
    return url if is_ours and url.isprintable() else ""


def _url(model: Any, view: str, *args: int) -> str:
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=args)
