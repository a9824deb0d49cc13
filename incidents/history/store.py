"""Reading and writing history a little at a time, so that neither memory nor a lock grows with it."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any, TypeVar

from django.db.models import QuerySet

from common.actors import Actor
from common.database.turns import delete_in_turns, insert_in_turns, one_turn
from common.errors import Conflict
from departments.locks import drafts_lock
from departments.models import Department
from departments.roles import EDITORS, require_role
from incidents.models import CadExport, PastIncident
from runcards.engine.fleet import Point
from runcards.engine.history.records import PastCall, Run

BATCH = 1000
ABANDONED_AFTER = timedelta(days=1)
TEXTS = ("call_type", "priority", "alarm", "address", "zone", "station")
Item = TypeVar("Item")


def exports_of(department: Department) -> QuerySet[CadExport]:
    """Return the department's exports that were imported in full."""
    return CadExport.objects.filter(department=department, is_whole=True)


def history_of(department: Department, since: date | None = None, until: date | None = None) -> QuerySet[PastIncident]:
    """Return the department's past incidents between two local dates, both included."""
    rows = PastIncident.objects.filter(export__in=list(exports_of(department).values_list("pk", flat=True)))
    if since:
        rows = rows.filter(at__gte=datetime.combine(since, time(), department.tzinfo))
    return rows.filter(at__lte=datetime.combine(until, time.max, department.tzinfo)) if until else rows


def past_calls(rows: QuerySet[PastIncident]) -> Iterator[tuple[int, PastCall]]:
    """Yield each row's id and its call, in order of time, reading them in batches."""
    ids = (pk for _, pk in sorted(rows.values_list("at", "pk").iterator(10 * BATCH)))
    for batch in batches(ids):
        found = {row.pop("pk"): row for row in _values(batch)}
        for pk in filter(found.__contains__, batch):
            row = found[pk]
            latitude, longitude = row.pop("latitude"), row.pop("longitude")
            runs = row.pop("runs")
            point = None if latitude is None else Point(latitude, longitude)
            yield pk, PastCall(**row, point=point, runs=tuple(Run(*run) for run in runs))


def add_export(export: CadExport, calls: Iterable[PastCall], replaced: Collection[int], known: Collection[int]) -> None:
    """Save an export and its calls, all or nothing, and delete the `replaced` rows that they supersede.

    `known` is the exports that the calls were compared with. Raises Conflict if those have changed since.
    """
    export.save()
    try:
        insert_in_turns(_row(export, call) for call in calls)
        with drafts_lock(export.department), one_turn():
            if set(exports_of(export.department).values_list("pk", flat=True)) != set(known):
                raise Conflict("Nothing was imported, because the history changed meanwhile. Try again.")
            for ids in batches(replaced):
                PastIncident.objects.filter(pk__in=ids).delete()
            export.is_whole = True
            export.save()
    except BaseException:
        _discard(export)
        raise


def remove_export(*, export: CadExport, actor: Actor) -> None:
    require_role(actor, export.department, EDITORS, "remove history")
    _discard(export)


def forget_abandoned_exports(now: datetime) -> None:
    """Delete the exports whose import was cut short more than a day ago."""
    for export in CadExport.objects.filter(is_whole=False, imported_at__lt=now - ABANDONED_AFTER):
        _discard(export)


def batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Yield the items in lists of up to BATCH."""
    stream = iter(items)
    while batch := list(islice(stream, BATCH)):
        yield batch


def _discard(export: CadExport) -> None:
    CadExport.objects.filter(pk=export.pk).update(is_whole=False)
    delete_in_turns(export.incidents.all())
    export.delete()


def _values(ids: list[int]) -> Any:
    return PastIncident.objects.filter(pk__in=ids).values("pk", "number", "at", *TEXTS, "latitude", "longitude", "runs")


def _row(export: CadExport, call: PastCall) -> PastIncident:
    latitude, longitude = call.point or (None, None)
    texts = {name: getattr(call, name) for name in TEXTS}
    return PastIncident(
        export=export, number=call.number, at=call.at, latitude=latitude, longitude=longitude, runs=call.runs, **texts
    )
