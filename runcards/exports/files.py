"""Every file that a revision can be exported as."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from django.template.loader import render_to_string

from common.errors import Missing, Refused
from runcards.department_file.shape import DepartmentFile
from runcards.department_file.writing import write_department_file
from runcards.engine.findings import PolicyError
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.sources import Kind, map_of
from runcards.engine.streets.stored import MapError
from runcards.exports.book import make_book
from runcards.exports.bundle import write_bundle
from runcards.exports.flat import TABLES
from runcards.exports.geojson import addresses_geojson, streets_geojson
from runcards.fleet import department_entry, read_fleet
from runcards.models import PolicySettings, Revision
from runcards.policies import compiled_revision
from runcards.rows import read_document
from runcards.stored_maps import stored_map
from tables.writing import CSV_TYPE, XLSX_TYPE, Cells, as_csv, as_xlsx

GEOJSON_TYPE = "application/geo+json"


@dataclass(frozen=True)
class Export:
    """One kind of file: its content type, and the function that writes it from a revision and the time."""

    content_type: str
    write: Callable[[Revision, datetime], bytes]


def export(revision: Revision, name: str, now: datetime) -> bytes:
    """Return the file that EXPORTS lists under this name. Raises Refused if it needs a draft that does not compile."""
    try:
        return EXPORTS[name].write(revision, now)
    except PolicyError as error:
        raise Refused(
            f"{revision} cannot be exported as this until it is fixed. {error.findings[0].message}"
        ) from error
    except MapError as error:
        raise Refused(str(error)) from error


def file_name(revision: Revision, name: str) -> str:
    """Return the name to save an export under, which says UNSIGNED unless the revision is approved."""
    unsigned = "" if revision.status == Revision.Status.APPROVED else "-UNSIGNED"
    return f"{revision.department.slug}-revision-{revision.number}{unsigned}-{name}"


def map_exports(revision: Revision) -> list[str]:
    """Return the names of the exports that hold this revision's maps."""
    hashes = PolicySettings.objects.filter(revision=revision).values_list("street_map", "address_points").first() or ()
    return [name for name, sha256 in zip(("streets.geojson", "addresses.geojson"), hashes, strict=False) if sha256]


def _pdf(revision: Revision, now: datetime) -> bytes:
    # Loaded only when a book is printed, to keep a worker small.
    from runcards.exports.pdf import as_pdf

    return as_pdf(make_book(revision, now))


def _page(revision: Revision, now: datetime) -> bytes:
    return render_to_string("runcards/book.html", {"book": make_book(revision, now)}).encode()


def _workbook(revision: Revision, now: datetime) -> bytes:
    compiled = compiled_revision(revision)
    fleet = read_fleet(revision.department)
    about: list[Cells] = [
        ["Department", "Revision", "Status", "SHA-256"],
        [revision.department.name, revision.number, revision.get_status_display(), compiled.sha256],
    ]
    return as_xlsx({title: table(compiled.policy, fleet) for title, table in TABLES.values()} | {"About": about})


def _table(name: str, revision: Revision, now: datetime) -> bytes:
    return as_csv(TABLES[name][1](compiled_revision(revision).policy, read_fleet(revision.department)))


def _department_file(revision: Revision, now: datetime) -> bytes:
    """Return the department file.

    A submitted revision is written with its snapshot's codes, so that no later alias can change what its cards mean.
    """
    department = revision.department
    entry = department_entry(department)
    policy = compiled_revision(revision).policy.document if revision.sha256 else read_document(revision)
    return write_department_file(
        DepartmentFile(format="1", department=entry, policy=policy, **vars(read_fleet(department)))
    ).encode()


def _map(kind: type[Kind], setting: str, write: Callable[[Kind], bytes], revision: Revision, now: datetime) -> bytes:
    data = map_of(kind, getattr(read_document(revision).settings, setting), stored_map)
    if data is None:
        raise Missing(f"{revision} has no {setting.replace('_', ' ')}.")
    return write(data)


EXPORTS = {
    "book.pdf": Export("application/pdf", _pdf),
    "book.html": Export("text/html; charset=utf-8", _page),
    "tables.xlsx": Export(XLSX_TYPE, _workbook),
    **{f"{name}.csv": Export(CSV_TYPE, partial(_table, name)) for name in TABLES},
    "department.yaml": Export("application/yaml", _department_file),
    "streets.geojson": Export(GEOJSON_TYPE, partial(_map, Centerlines, "street_map", streets_geojson)),
    "addresses.geojson": Export(GEOJSON_TYPE, partial(_map, AddressPoints, "address_points", addresses_geojson)),
    "bundle.json": Export("application/json", lambda revision, now: write_bundle(revision.department, [revision])),
}
