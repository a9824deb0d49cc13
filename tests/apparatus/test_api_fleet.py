import pytest

from apparatus.models import ApparatusType, Unit, UnitStatus
from tests.support.api import error_of, route
from tests.support.fleet import add_fleet


@pytest.fixture
def get(department, neighbour, cad):
    add_fleet(department)
    add_fleet(neighbour)
    UnitStatus.objects.create(unit=department.unit_set.get(code="E1"), status="on_scene", latitude=36, longitude=-94)
    client = cad(department)
    return lambda path: client.get(route(department, path))


def codes(response, field="code"):
    return [row[field] for row in response.json()["results"]]


def add_engines(department, count):
    engine = ApparatusType.objects.get(department=department, code="E")
    Unit.objects.bulk_create(Unit(department=department, code=f"X{n}", name="X", type=engine) for n in range(count))


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("types/", {"E", "L"}),
        ("groups/", {"FC"}),
        ("equipment/", {"GAS"}),
        ("agencies/", {"NFD"}),
        ("units/", {"E1", "E-2", "L1", "N1"}),
        ("units/?type=l", {"L1"}),
        ("units/?station=1&type=E", {"E1"}),
        ("units/?agency=nfd", {"N1"}),
        ("units/?equipment=gas", {"L1"}),
        ("units/?status=available", {"E-2", "L1", "N1"}),
        ("units/?status=on_scene", {"E1"}),
        ("units/?search=engine", {"E1", "E-2"}),
        ("units/?search=%25", set()),
        ("units/?retired=true", set()),
    ],
)
def test_a_list_holds_the_departments_own_rows_that_match(get, path, expected):
    assert sorted(codes(get(path))) == sorted(expected)


def test_stations_are_in_order_of_number(get):
    assert codes(get("stations/"), "number") == ["1", "2", "10"]
    assert get("stations/2/").json()["name"] == "Lakeside"


def test_a_unit_shows_its_roles_status_and_position(get):
    quint, engine = get("units/l-1/").json(), get("units/e1/").json()
    assert (quint["type"], quint["also_serves_as"], quint["equipment"], quint["station"]) == ("L", ["E"], ["GAS"], "1")
    assert (quint["status"], quint["latitude"]) == ("available", None)
    assert (engine["status"], engine["latitude"], engine["longitude"]) == ("on_scene", 36, -94)


def test_an_unknown_unit_is_named(get):
    assert error_of(get("units/E9/"), 404)["message"] == "Alder Fire has no unit “E9”."


@pytest.mark.parametrize(
    "query",
    [
        *("status=asleep", "type=Q", "station=99", "agency=E", "equipment=E1", "retired=maybe", "staton=1"),
        *("type=E&type=L", "search=%00", "search=" + "x" * 201, "page=0", "page=two", "page_size=-1", "page_size=²"),
    ],
)
def test_a_bad_filter_is_a_400_that_names_it(get, query):
    assert list(error_of(get(f"units/?{query}"), 400)["fields"]) == [query.partition("=")[0]]


def test_pages_cover_every_row_once(get):
    first, second = get("units/?page_size=3"), get("units/?page_size=3&page=2")
    assert codes(first) + codes(second) == codes(get("units/"))
    assert first.json()["count"] == 4
    assert second.json()["next"] is None
    assert "last page is 2" in error_of(get("units/?page_size=3&page=3"), 404)["message"]


def test_the_page_size_is_capped_and_does_not_change_the_query_count(get, department, django_assert_num_queries):
    add_engines(department, 600)
    for size, rows in ((2, 2), (9999, 500)):
        with django_assert_num_queries(5):
            assert len(codes(get(f"units/?page_size={size}"))) == rows
