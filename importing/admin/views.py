from copy import deepcopy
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
from tables.choices import Choices
from tables.writing import CSV_TYPE, XLSX_TYPE, as_csv, as_xlsx

TITLE = "Import"
RECENT = 10


@get_or_post
def start(request: HttpRequest, slug: str = "") -> HttpResponse:
    context: dict[str, Any] = {"title": TITLE, "departments": departments_of(request, EDITORS)}
    if department := chosen_department(request, slug, EDITORS):
        kinds = {kind: each for kind, each in importers().items() if has_role(request.user, department.pk, each.roles)}
        kept = KeptMapping.objects.filter(department=department)
        form = UploadForm(kinds, initial={"kind": request.GET.get("kind")})
        if "forget" in request.POST:
            _forget(
                request, department, kept.filter(kind__in=[kind for kind in kinds if kind == request.POST["forget"]])
            )
            return redirect(request.path)
        if request.method == "POST" and (form := UploadForm(kinds, request.POST, request.FILES)).is_valid():
            name, content = form.content()
            kind, actor = form.cleaned_data["kind"], Actor.of(request.user)
            return redirect(
                "admin:upload",
                upload_file(department=department, kind=kind, name=name, content=content, actor=actor).pk,
            )
        recent = Upload.objects.filter(department=department).defer("preview", "choices")[:RECENT]
        context |= {"department": department, "form": form, "kinds": kinds, "recent": recent, "kept": kept}
    return site.render(request, "admin/importing/start.html", context)


@get_or_post
def upload(request: HttpRequest, upload_id: int) -> HttpResponse:
    mine = within(Upload.objects.select_related("department"), departments_of(request, EDITORS))
    found, actor = get_object_or_404(mine, pk=upload_id), Actor.of(request.user)
    timezone.activate(found.department.tzinfo)
    preview = found.preview
    if request.method == "POST":
        if request.POST.get("seen", "") != preview.get("mark", ""):
            raise Conflict("The preview changed after you opened this page. Look it over again.")
        choices = choices_from(request.POST, preview, Choices(**deepcopy(found.choices)))
        # A changed answer must be previewed before it is imported.
        if "import" in request.POST and _is_as_previewed(choices, found):
            import_upload(upload=found, seen=preview.get("mark", ""), keep="keep" in request.POST, actor=actor)
        else:
            preview_again(upload=found, choices=choices, actor=actor)
        return redirect(request.path)
    context = {
        "title": f"{importer_of(found.kind).title}: preview"
        if not found.imported_at
        else importer_of(found.kind).title,
        "job": found,
        "preview": preview,
        "questions": questions_shown(preview),
        "is_asking": any(question["is_open"] for question in preview.get("questions", [])),
        "problems": problems_shown(preview),
        "lines": [*preview.get("implied", []), *preview.get("rows", [])],
    }
    return site.render(request, "admin/importing/upload.html", context)


@require_safe
def template(request: HttpRequest) -> HttpResponse:
    kind, _, ending = request.GET.get("file", "").partition(".")
    importer = importer_of(kind)
    if ending not in ("csv", "xlsx"):
        raise Http404("A template is CSV or XLSX.")
    content = as_csv(importer.template) if ending == "csv" else as_xlsx({importer.title: importer.template})
    return download(content, CSV_TYPE if ending == "csv" else XLSX_TYPE, f"{kind}-template.{ending}")


def _is_as_previewed(choices: Choices, found: Upload) -> bool:
    before = Choices(**found.choices)
    answers = {question["key"]: question["answer"] for question in found.preview.get("questions", [])}
    same_answers = all(choices.answers.get(key, answer) == answer for key, answer in answers.items())
    return same_answers and vars(choices) | {"answers": None} == vars(before) | {"answers": None}


def _forget(request: HttpRequest, department: Department, kept: Any) -> None:
    with changing(department, Actor.of(request.user), "Forgotten"):
        for mapping in kept:
            mapping.delete()
            messages.success(request, f"The mapping for {mapping.kind} is forgotten.")


site.add_page("import/", start, name="import", title=TITLE, nav_section="Department", nav_order=5, roles=EDITORS)
site.add_page("import/template/", template, name="import_template", roles=EDITORS)
site.add_page("import/to/<str:slug>/", start, name="import_to", roles=EDITORS)
site.add_page("import/<int:upload_id>/", upload, name="upload", roles=EDITORS)
