"""The CAD audit's page, with its charts, filters and CSV."""

from typing import Any

import django_filters
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from common.errors import Missing
from departments.admin.base import site
from departments.admin.base.downloads import download
from departments.site.guards import get_or_post
from departments.site.scope import chosen_department, departments_of
from incidents.admin.history.charts import bars
from incidents.admin.history.studies import study_page
from incidents.history.audit import verdict_table
from incidents.history.studies import latest_study
from incidents.models import Study, Verdict
from tables.writing import CSV_TYPE, as_csv

TITLE = "CAD audit"
BARS_SHOWN = 14
PAGE_SIZE = 50


class VerdictFilters(django_filters.FilterSet):
    """The filters for drilling down into an audit's verdicts."""

    closer = django_filters.BooleanFilter(method=lambda rows, name, value: rows.exclude(closer="") if value else rows)
    hour = django_filters.ChoiceFilter(choices=[(hour, hour) for hour in range(24)])

    class Meta:
        model = Verdict
        fields = ["result", "call_type", "station", "reason"]


@get_or_post
def audit(request: HttpRequest, slug: str = "") -> HttpResponse:
    """Show the latest audit, or with `?csv` export its filtered verdicts. A POST starts another."""
    common = {"title": TITLE, "departments": departments_of(request)}
    if not (department := chosen_department(request, slug)):
        return site.render(request, "admin/incidents/history/audit.html", common)
    if "csv" in request.GET:
        study = latest_study(department, Study.Kind.AUDIT)
        if study is None or study.state != Study.State.DONE:
            raise Missing("There is no finished audit to export.")
        rows = verdict_table(VerdictFilters(request.GET, study.verdicts.all()).qs, department.tzinfo)
        return download(as_csv(rows), CSV_TYPE, f"{department.slug}-audit.csv")
    new = Study(department=department, kind=Study.Kind.AUDIT)
    return study_page(request, new, ("revision", "since", "until"), lambda done: common | _results(request, done))


def _results(request: HttpRequest, study: Study | None) -> dict[str, Any]:
    if study is None:
        return {}
    drill = VerdictFilters(request.GET, study.verdicts.all())
    verdicts = drill.qs
    charts = [(field, bars(verdicts, field)) for field in ("call_type", "station")]
    return {
        "chosen": [(name, value) for name, value in getattr(drill.form, "cleaned_data", {}).items() if value],
        "charts": [(field, found[:BARS_SHOWN], found[BARS_SHOWN : 20 * BARS_SHOWN]) for field, found in charts],
        "hours": bars(verdicts, "hour"),
        "page": Paginator(verdicts, PAGE_SIZE).get_page(request.GET.get("page")),
    }


site.add_page("history/", audit, name="audit_any", title=TITLE, nav_section="Dispatch", nav_order=90)
site.add_page("history/<str:slug>/", audit, name="audit")
