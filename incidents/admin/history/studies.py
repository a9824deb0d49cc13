"""What the pages of the studies share."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.admin.base import site
from departments.models import Department
from departments.roles import EDITORS, has_role
from incidents.history.store import exports_of
from incidents.history.studies import STUDY_ROLES, is_outdated, latest_study, start_study
from incidents.models import Study
from runcards.models import Revision

MAX_SECONDS = 7200


class StudyForm(forms.ModelForm[Study]):
    """A study's options, limited to the `offered` fields."""

    class Meta:
        model = Study
        fields = ["revision", "since", "until", "first_unit_seconds", "full_card_seconds"]
        labels = {
            "revision": "Against",
            "since": "From",
            "until": "To",
            "first_unit_seconds": "First unit within (s)",
            "full_card_seconds": "Full card within (s)",
        }
        widgets = {name: forms.DateInput({"type": "date"}, "%Y-%m-%d") for name in ("since", "until")}

    def __init__(self, *args: Any, offered: tuple[str, ...], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        revision: Any = self.fields["revision"]
        revision.queryset = self.instance.department.revisions.all()
        revision.empty_label = "The policy then in force"
        if self.instance.kind == Study.Kind.TRAVEL:
            revision.empty_label = "The latest signed revision"
        revision.label_from_instance = lambda choice: f"{choice} ({choice.get_status_display().lower()})"
        self.fields = {name: self.fields[name] for name in offered}
        for name, field in self.fields.items():
            field.required = name.endswith("_seconds")

    def clean(self) -> None:
        for name, value in self.cleaned_data.items():
            if name.endswith("_seconds") and not 1 <= value <= MAX_SECONDS:
                raise forms.ValidationError(f"A benchmark is from 1 to {MAX_SECONDS:,} seconds.")
            if name in ("since", "until") and value and not 1970 <= value.year < 2200:
                raise forms.ValidationError("Check the year of the dates.")


def study_to_adopt(request: HttpRequest, department: Department, kind: str) -> Study:
    """Return the study that a POST asks to adopt. Raises Conflict unless it is the latest of its kind."""
    study = latest_study(department, kind)
    if not (study and study.summary and str(study.pk) == request.POST["adopt"]):
        raise Conflict("The proposal changed after you opened this page. Look it over again.")
    return study


def study_page(request: HttpRequest, new: Study, offered: tuple[str, ...], context: Any) -> HttpResponse:
    """Show the latest study like `new`, or on a POST start `new`.

    `context(study)` returns the page's own parts. It is passed None unless a study has finished.
    """
    department = new.department
    if request.method == "POST":
        form = StudyForm(request.POST, instance=new, offered=offered)
        if not form.is_valid():
            raise Refused(" ".join(str(error) for errors in form.errors.values() for error in errors))
        start_study(new, actor=Actor.of(request.user))
        return redirect(request.path)
    last = latest_study(department, new.kind, new.revision)
    if not last and new.kind == Study.Kind.AUDIT and not Revision.objects.approved(department).exists():
        new.revision = department.revisions.first()
    done = last if last and last.state == Study.State.DONE and last.summary else None
    shown = {
        "department": department,
        "job": last,
        "summary": done.summary if done else None,
        "is_outdated": done is not None and is_outdated(done),
        "form": StudyForm(instance=last or new, offered=offered),
        "has_history": exports_of(department).exists(),
        "may_study": has_role(request.user, department.pk, STUDY_ROLES),
        "may_import": has_role(request.user, department.pk, EDITORS),
    }
    return site.render(request, f"admin/incidents/history/{new.kind}.html", shown | context(done))
