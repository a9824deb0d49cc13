"""Generated calls, so that the studies and the planning pages have something to show."""

from datetime import datetime, time, timedelta
from itertools import takewhile
from typing import Any

from django.utils import timezone

from departments.jobs import ignore_progress
from importing.running import read_file, save_import
from incidents.history.generating import HEADINGS, generated_rows
from incidents.history.importer import HistoryImporter
from incidents.history.store import exports_of
from incidents.history.studies import start_study
from incidents.models import Study
from operations.demo.state import ACTOR, SCRIPT, Demo
from runcards.fleet import read_units
from runcards.models import Revision
from runcards.policies import compiled_revision
from tables.choices import ImportChoices
from tables.writing import as_csv


def generate_history(demo: Demo) -> None:
    """Import generated calls and study them, but only in departments that have no history or studies."""
    for script in SCRIPT["history"]:
        _generate(demo, script)


def _generate(demo: Demo, script: dict[str, Any]) -> None:
    now = timezone.now()
    department = demo.departments.get(script["department"])
    if not department or exports_of(department).exists() or Study.objects.filter(department=department).exists():
        return
    revision = Revision.objects.in_force(department, now)
    units = read_units(department)
    if not revision or not any(unit.quarters and not unit.agency for unit in units):
        return
    today = now.astimezone(department.tzinfo).date()
    start = datetime.combine(today - timedelta(days=script["days"]), time(), department.tzinfo)
    policy = compiled_revision(revision).policy
    calls = filter(None, generated_rows(policy, units, start, minutes_between=script["minutes_between_calls"]))
    dispatched = HEADINGS.index("Dispatched")
    before_today = takewhile(lambda call: call[0][dispatched] < today.isoformat(), calls)
    rows = [row for call in before_today for row in call]
    importer = read_file(department, HistoryImporter.kind, as_csv([HEADINGS, *rows]), ImportChoices())
    assert isinstance(importer, HistoryImporter)
    importer.is_generated = True
    save_import(importer, name=script["name"], actor=ACTOR, now=now)
    for kind in script["studies"]:
        start_study(Study(department=department, kind=kind), actor=ACTOR, watch=ignore_progress)
    if demo.in_review and demo.in_review.department == department:
        study = Study(department=department, kind=Study.Kind.WHAT_IF, revision=demo.in_review)
        start_study(study, actor=ACTOR, watch=ignore_progress)
