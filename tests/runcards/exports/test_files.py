import csv
import io
import json
from dataclasses import replace

import pytest
from django.core.management import CommandError
from django.utils import timezone
from openpyxl import load_workbook
from pypdf import PdfReader

from runcards.department_file import read_department_file
from runcards.department_file.writing import write_department_file
from runcards.engine.document import Site
from runcards.exports.files import export
from runcards.fleet import read_fleet
from runcards.loading import example_slugs
from runcards.policies import compiled_revision
from tests.support.commands import run
from tests.support.department_files import example_file, load
from tests.support.imports import imported, preview
from tests.support.lifecycle import Office
from tests.support.times import DAY

BUNDLE = "/api/v1/departments/cedar/bundle/"


def exported(revision, name):
    return export(revision, name, timezone.now())


def pages_of(revision):
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(exported(revision, "book.pdf"))).pages
    ]


def test_the_rogers_book_is_enough_to_dispatch_from_and_its_tables_read_back_unchanged(rogers):
    revision = rogers.revisions.get()
    book = " ".join(pages_of(revision))
    for wanted in (
        revision.sha256,
        "House Fire Emergency Class A 3E 1L 1MED 1R 1BC",
        "3333 S Pinnacle Hills Pkwy JB Hunt Building",
        "1 L1 4 4 3 3 3 3",
        "District 6 Stations 6, 2, 5, 8, 7, 4, 1, 3",
        "E: Engine company E6, E2, E8, E7, E4, E3",
        "BFU7 (with E7)",
        "in storm mode",
    ):
        assert wanted in book
    assert "DRAFT" not in book
    for kind, name in [
        *((each, each) for each in ("sites", "zones", "staffing", "stations", "units")),
        ("cards", "classes"),
    ]:
        counts = preview(rogers, kind, exported(revision, f"{name}.csv"))["counts"]
        assert counts["unchanged"] == sum(counts.values()) > 0, name
    cards = list(csv.reader(io.StringIO(exported(revision, "cards.csv").decode("utf-8-sig"))))
    assert ["House Fire", "", "Lowell Auto Aid", "1", "emergency", "3E 1L 1MED 1R 1BC 1LFD"] in [
        row[:6] for row in cards
    ]


def test_a_book_names_its_signers_and_one_that_is_not_in_force_is_watermarked(member):
    office = Office(member)
    signed = office.approved()
    assert f"Signed by {office.approver.username}, approver" in pages_of(signed)[0]
    assert all("SUPERSEDED" in page for page in pages_of(office.first))
    draft = office.draft()
    assert all("DRAFT" in page for page in pages_of(draft))
    assert b'class="watermark" aria-hidden="true">DRAFT' in exported(draft, "book.html")


def test_users_text_is_never_a_formula_or_markup(elm):
    imported(elm, "cards", 'Call type,Assignment,Note\n"=HYPERLINK(1)",1E,<b>北 & co\n@SUM,1L,')
    draft = elm.revisions.first()
    assert "'=HYPERLINK(1)," in exported(draft, "cards.csv").decode()
    assert "'@SUM," in exported(draft, "neris.csv").decode()
    cells = [
        cell for sheet in load_workbook(io.BytesIO(exported(draft, "tables.xlsx"))) for row in sheet for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=HYPERLINK(1)"} == {"s"}
    assert "<b>[U+5317] & co" in " ".join(pages_of(draft))
    assert "&lt;b&gt;北 &amp; co" in exported(draft, "book.html").decode()


@pytest.mark.parametrize("slug", example_slugs())
def test_a_department_file_reads_back_the_same(slug):
    file = example_file(slug)
    awkward = Site(name="null", address="1 Main St #2", note="a\xa0b\r\n: - [no] é\u200b", tags=("007",))
    for each in (file, replace(file, policy=replace(file.policy, sites=(awkward,)))):
        assert read_department_file(write_department_file(each)) == each


def test_an_exported_department_loads_with_the_same_policy_and_fleet(example):
    original = example("springdale")
    copy = load(
        exported(original.revisions.get(), "department.yaml").decode().replace("slug: springdale", "slug: copy")
    )
    assert (
        compiled_revision(copy.revisions.get()).policy.document
        == compiled_revision(original.revisions.get()).policy.document
    )
    assert read_fleet(copy) == read_fleet(original)


def test_a_bundle_keeps_its_etag_until_something_in_it_changes_and_never_holds_a_draft(member, cad):
    office = Office(member)
    client = cad(office.department, read_only=True)
    held = {"If-None-Match": client.get(BUNDLE)["ETag"]}
    draft = office.draft()
    assert client.get(BUNDLE, headers=held).status_code == 304
    assert client.get(BUNDLE, {"revision": draft.number}).status_code == 404
    imported(office.department, "stations", "Station,Name\n1,Central")
    assert client.get(BUNDLE, headers=held).status_code == 200


def test_a_bundle_answers_as_the_server_does_with_no_database(member, cad, tmp_path, django_assert_num_queries):
    office, file, later = Office(member), tmp_path / "bundle.json", timezone.now() + 2 * DAY
    office.approved("3E", starts_at=later - DAY)
    file.write_bytes(cad(office.department).get(BUNDLE).content)
    for when, engines in (([], 1), (["--at", later.isoformat()], 3)):
        with django_assert_num_queries(0):
            offline = json.loads(run("resolve", "--bundle", file, "Fire", "--json", *when))
        assert "every unit is taken as available" in offline.pop("offline")
        assert offline == json.loads(run("resolve", "cedar", "Fire", "--json", *when))
        assert len(offline["units"]) == engines
    file.write_text(file.read_text().replace("1E", "2E"))
    with pytest.raises(CommandError, match="does not match its hash"):
        run("resolve", "--bundle", file, "Fire")
    file.write_text("{")
    with pytest.raises(CommandError, match="not a whole Runcards bundle"):
        run("resolve", "--bundle", file, "Fire")
