"""Whatever is fed to a reader gives a result or a refusal. The deadline is there only to catch a runaway."""

from contextlib import suppress

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from common.errors import Refused
from importing.importer import importers
from runcards.department_file import DepartmentFileError, read_department_file
from runcards.department_file.writing import write_department_file
from runcards.engine.addresses import SiteIndex
from runcards.engine.document import Site
from runcards.engine.notation import Notation, NotationError
from runcards.exports.bundle import read_bundle
from tests.support.imports import ELM, preview
from tests.support.table_writers import delimited, geojson, shapefile_zip, workbook

bounded = settings(max_examples=60, deadline=20_000, suppress_health_check=list(HealthCheck))
PIECES = [*'E1 0-+,;:|()"\t\n#=/.', "or", "Engine", "2nd Alarm", "St", "1e999", "nan", "9" * 30, "13/13/26", "\0", "²"]
pieces = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=6).map("".join)
# Long repeats are what makes a careless pattern run away.
texts = st.text() | pieces | st.builds(str.__mul__, pieces, st.integers(1, 3000))
CATALOG, MILL = read_department_file(ELM).catalog(), Site(name="Mill", address="1 E St")
SITES = SiteIndex([MILL], city="Elm Park", state="AR")
STATION = {"Station": "1"}, {"type": "Point", "coordinates": [-94.1, 36.3]}
FILES = [geojson(STATION).encode(), shapefile_zip([STATION]), workbook(Stations=[["Station"], ["1"]])]


@st.composite
def damaged(draw, content):
    start = draw(st.integers(0, len(content)))
    end = draw(st.integers(start, min(start + 8, len(content))) | st.just(len(content)))
    return content[:start] + draw(st.binary(max_size=4) | pieces.map(str.encode)) + content[end:]


@st.composite
def scribbled(draw, template):
    table = [list(row) for row in template]
    for _ in range(draw(st.integers(1, 3))):
        row = draw(st.sampled_from(table))
        row[draw(st.integers(0, len(row) - 1))] = draw(texts)
    return delimited(table).encode()


def is_told(found):
    return any(found["counts"].values()) and all(problem["message"] for problem in found["problems"])


@pytest.mark.parametrize("kind", importers())
@bounded
@given(data=st.data())
def test_any_table_is_previewed(elm, kind, data):
    content = data.draw(scribbled(importers()[kind].template) | texts.map(str.encode) | st.binary())
    assert is_told(preview(elm, kind, content))


@settings(bounded, max_examples=150)
@given(st.sampled_from(FILES).flatmap(damaged))
def test_a_damaged_map_or_workbook_is_previewed(elm, content):
    assert is_told(preview(elm, "stations", content))


@bounded
@given(damaged(ELM.encode()) | texts.map(str.encode) | st.binary())
@example(ELM.encode())
def test_any_department_file_is_refused_or_survives_being_written_and_read_again(content):
    try:
        file = read_department_file(content)
    except DepartmentFileError:
        return
    assert read_department_file(write_department_file(file)) == file


@bounded
@given(damaged(ELM.encode()) | texts.map(str.encode) | st.binary())
def test_anything_but_a_bundle_is_refused_as_one(content):
    with pytest.raises(Refused, match="bundle"):
        read_bundle(content)


@settings(bounded, max_examples=200)
@given(texts)
def test_any_text_is_an_assignment_or_refused_and_is_at_one_site_or_none(text):
    with suppress(NotationError):
        assert all(each.count > 0 for each in Notation(CATALOG, []).parse(text).requirements)
    assert SITES.match(text).sites in ((), (MILL,))
