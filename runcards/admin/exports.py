"""The Print and export page, and the downloads that it links to."""

from threading import BoundedSemaphore

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from common.errors import Busy
from common.processes import run_in_process
from departments.admin.base import site
from departments.admin.base.downloads import download
from runcards.admin.revision.header import chosen_revision, revision_context, revision_or_404
from runcards.exports.files import EXPORTS, export, file_name, map_exports
from runcards.exports.flat import TABLES
from runcards.models import Revision

TITLE = "Print and export"
SLOT_WAIT_SECONDS = 10
# Each export has a process of its own, and one of the admin's threads waits for it.
_export_slots = BoundedSemaphore(2)


@require_safe
def exports(request: HttpRequest) -> HttpResponse:
    """Show the files that a revision can be exported as."""
    context = {"title": TITLE, "tables": [(f"{name}.csv", title) for name, (title, _) in TABLES.items()]}
    if revision := chosen_revision(request):
        context |= revision_context(request, revision) | {"maps": map_exports(revision)}
    return site.render(request, "admin/runcards/exports.html", context)


@require_safe
def exported(request: HttpRequest, revision_id: int, file: str) -> HttpResponse:
    """Return one export of a revision: the book to view, or any other file to save."""
    revision = revision_or_404(request, revision_id)
    if file not in EXPORTS:
        raise Http404("There is no such export.")
    content = _export_in_subprocess(revision, file)
    response = download(
        content, EXPORTS[file].content_type, file_name(revision, file), to_save=not file.startswith("book.")
    )
    # The printable page carries its own styles, and a browser's PDF viewer counts as an object.
    response["Content-Security-Policy"] = "script-src 'none'; connect-src 'none'; frame-ancestors 'none'"
    return response


def _export_in_subprocess(revision: Revision, file: str) -> bytes:
    """Return the export, made in another process. Raises Busy if too many are being made already."""
    if not _export_slots.acquire(timeout=SLOT_WAIT_SECONDS):
        raise Busy("Other books and files are being made. Try again when they are done.")
    try:
        return run_in_process(export, Revision.objects.get(pk=revision.pk), file, timezone.now())
    finally:
        _export_slots.release()


site.add_page("exports/", exports, name="runcards_exports", title=TITLE, nav_section="Policy", nav_order=18)
site.add_page("revisions/<int:revision_id>/export/<str:file>", exported, name="runcards_export")
