"""The import pages: choosing a file, previewing it, and downloading a template."""

from copy import deepcopy
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_safe

from common.actors import Actor
from common.errors import Conflict
from departments.admin.base import site
from departments.admin.base.downloads import download
from departments.changes import changing
from departments.models import Department, KeptMapping, Upload
from departments.roles import EDITORS, has_role
from departments.site.guards import get_or_post
from departments.site.scope import chosen_department, departments_of, within
from importing.admin.forms import UploadForm, choices_from, problems_shown, questions_shown
from importing.importer import importer_of, importers
from importing.uploads import import_upload, preview_again, upload_file
from tables.choices import ImportChoices
from tables.writing import CSV_TYPE, XLSX_TYPE, as_csv, as_xlsx

TITLE = "Import"
MAX_RECENT_UPLOADS = 10


@get_or_post
def start(request: HttpRequest, slug: str = "") -> HttpResponse:
    """Show the upload form and recent uploads. A POST uploads a file, or forgets a saved mapping."""
    context: dict[str, Any] = {"title": TITLE, "departments": departments_of(request, EDITORS)}
    if department := chosen_department(request, slug, EDITORS):
        kinds = {
            kind: importer
            for kind, importer in importers().items()
            if has_role(request.user, department.pk, importer.roles)
        }
        kept = KeptMapping.objects.filter(department=department)
        form = UploadForm(kinds, initial={"kind": request.GET.get("kind")})
        if "forget" in request.POST:
            named = [kind for kind in kinds if kind == request.POST["forget"]]
            _forget_mappings(request, department, kept.filter(kind__in=named))
            return redirect(request.path)
        if request.method == "POST":
            form = UploadForm(kinds, request.POST, request.FILES)
            if form.is_valid():
                name, content = form.content()
                kind = form.cleaned_data["kind"]
                actor = Actor.of(request.user)
                job = upload_file(department=department, kind=kind, name=name, content=content, actor=actor)
                return redirect("admin:upload", job.pk)
        recent = Upload.objects.filter(department=department).defer("preview", "choices")[:MAX_RECENT_UPLOADS]
        context |= {"department": department, "form": form, "kinds": kinds, "recent": recent, "kept": kept}
    return site.render(request, "admin/importing/start.html", context)


@get_or_post
def upload(request: HttpRequest, upload_id: int) -> HttpResponse:
    """Show an upload's preview or result. A POST imports it, or previews it again if any choice has changed."""
    uploads = within(Upload.objects.select_related("department"), departments_of(request, EDITORS))
    job = get_object_or_404(uploads, pk=upload_id)
    actor = Actor.of(request.user)
    timezone.activate(job.department.tzinfo)
    preview = job.preview
    if request.method == "POST":
        if request.POST.get("seen", "") != preview.get("mark", ""):
            raise Conflict("The preview changed after you opened this page. Look it over again.")
        choices = choices_from(request.POST, preview, ImportChoices(**deepcopy(job.choices)))
        # A changed answer must be previewed before it is imported.
        if "import" in request.POST and _is_as_previewed(choices, job):
            import_upload(upload=job, seen=preview.get("mark", ""), keep="keep" in request.POST, actor=actor)
        else:
            preview_again(upload=job, choices=choices, actor=actor)
        return redirect(request.path)
    title = importer_of(job.kind).title
    context = {
        "title": title if job.imported_at else f"{title}: preview",
        "job": job,
        "preview": preview,
        "questions": questions_shown(preview),
        "is_asking": any(question["is_open"] for question in preview.get("questions", [])),
        "problems": problems_shown(preview),
        "lines": [*preview.get("implied", []), *preview.get("rows", [])],
    }
    return site.render(request, "admin/importing/upload.html", context)


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    """Download an example file for one kind of import, named in the query as `file=units.csv`."""
    kind, _, ending = request.GET.get("file", "").partition(".")
    importer = importer_of(kind)
    if ending not in ("csv", "xlsx"):
        raise Http404("A template is CSV or XLSX.")
    content = as_csv(importer.template) if ending == "csv" else as_xlsx({importer.title: importer.template})
    return download(content, CSV_TYPE if ending == "csv" else XLSX_TYPE, f"{kind}-template.{ending}")


def _is_as_previewed(choices: ImportChoices, job: Upload) -> bool:
    """Return whether the choices are those that the preview was made with. Accepting a default answer is no change."""
    before = ImportChoices(**job.choices)
    answers = {question["key"]: question["answer"] for question in job.preview.get("questions", [])}
    same_answers = all(choices.answers.get(key, answer) == answer for key, answer in answers.items())
    return same_answers and replace(choices, answers=before.answers, take_suggestions=before.take_suggestions) == before


def _forget_mappings(request: HttpRequest, department: Department, kept: Any) -> None:
    with changing(department, Actor.of(request.user), "Forgotten"):
        for mapping in kept:
            mapping.delete()
            messages.success(request, f"The mapping for {mapping.kind} is forgotten.")


site.add_page("import/", start, name="import", title=TITLE, nav_section="Department", nav_order=5, roles=EDITORS)
site.add_page("import/template/", template, name="import_template", roles=EDITORS)
site.add_page("import/to/<str:slug>/", start, name="import_to", roles=EDITORS)
site.add_page("import/<int:upload_id>/", upload, name="upload", roles=EDITORS)
