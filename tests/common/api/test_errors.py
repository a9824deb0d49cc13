import io

import pytest
from django.core.exceptions import ValidationError
from rest_framework.test import APIClient

from common.errors import Conflict, Missing, NotAllowed, Refused
from departments.api.stations import Stations
from tests.support.api import error_of, route
from tests.support.fleet import add_fleet

AVAILABLE = b'{"status": "available"}'


@pytest.fixture
def client(department, cad):
    add_fleet(department)
    return cad(department)


@pytest.fixture
def put(client, department):
    def send(body, content_type="application/json", **environ):
        return client.generic("PUT", route(department, "units/E1/status/"), body, content_type, **environ)

    return send


@pytest.fixture
def failing(client, department, monkeypatch):
    def get(error):
        def fail(*args, **kwargs):
            raise error

        monkeypatch.setattr(Stations, "list", fail)
        client.raise_request_exception = False
        return client.get(route(department, "stations/"))

    return get


def test_ping_needs_no_key_and_no_database():
    response = APIClient().get("/api/v1/ping/")
    assert (response.status_code, response.json()) == (200, {})


@pytest.mark.parametrize("path", ["/api", "/api/", "/api/v2/ping/", "/api/v1/departments/alder/trucks/", "/api/a%0Ab"])
def test_an_unknown_route_is_a_json_404(path):
    assert error_of(APIClient(enforce_csrf_checks=True).post(path), 404)["code"] == "not_found"


def test_a_missing_slash_is_explained_and_not_redirected(client, department):
    error = error_of(client.put(route(department, "units/E1/status")), 404)
    assert error["code"] == "missing_slash"
    assert route(department, "units/E1/status/") in error["message"]


def test_a_wrong_method_is_told_the_right_one(client, department):
    response = client.post(route(department, "units/E1/status/"))
    assert "takes PUT" in error_of(response, 405)["message"]
    assert "PUT" in response["Allow"]


@pytest.mark.parametrize("path", ["ping/", "schema/", "docs/", "departments/alder/units/"])
def test_an_accept_header_that_rules_out_the_answer_is_a_406(client, path):
    assert "Accept" in error_of(client.get(f"/api/v1/{path}", HTTP_ACCEPT="text/csv"), 406)["message"]


def test_a_form_body_is_told_the_content_type_to_use(put):
    assert "application/json" in error_of(put(AVAILABLE, "application/x-www-form-urlencoded"), 415)["message"]


def test_an_unknown_host_is_told_which_setting_refused_it():
    response = APIClient().get("/api/v1/ping/", HTTP_HOST="other.invalid")
    assert "RUNCARDS_ALLOWED_HOSTS" in error_of(response, 400)["message"]


@pytest.mark.parametrize(("kind", "status"), [(Refused, 400), (NotAllowed, 403), (Missing, 404), (Conflict, 409)])
def test_a_services_refusal_keeps_its_status_code_and_field(failing, kind, status):
    assert error_of(failing(kind("It is closed.", code="closed", field="cad_id")), status) == {
        "code": "closed",
        "message": "cad_id: It is closed.",
        "fields": {"cad_id": ["It is closed."]},
    }


def test_a_models_validation_error_is_a_400(failing):
    assert error_of(failing(ValidationError({"name": "Too long."})), 400)["fields"] == {"name": ["Too long."]}


def test_a_fault_of_our_own_is_logged_and_not_shown(failing, caplog):
    assert "the detail" not in error_of(failing(RuntimeError("the detail")), 500)["message"]
    assert "the detail" in caplog.text


BAD_BODIES = {
    "cut short": (b'{"status": ', "not JSON"),
    "a list": (b"[]", "JSON object"),
    "null": (b"null", "JSON object"),
    "very deep": (b"[" * 200_000, "nested"),
    "deep": (b'{"a":' * 20 + b"1" + b"}" * 20, "nested"),
    "NaN": (b'{"latitude": NaN}', "latitude: Must be a finite number"),
    "infinity": (b'{"x": [0, {"y": -Infinity}]}', "x[1].y: Must be a finite number"),
    "overflow": (b'{"latitude": 1e999}', "latitude: Must be a finite number"),
    "huge integer": (b'{"latitude": ' + b"9" * 100_000 + b"}", "latitude: Must be a finite number"),
    "Latin-1": (b'{"cad_id": "caf\xe9"}', "not UTF-8"),
    "UTF-16": (AVAILABLE.decode().encode("utf-16"), "not UTF-8"),
    "lone surrogate": (b'{"cad_id": "\\ud800"}', "cad_id: Holds"),
    "NUL": (b'{"cad_id": "a\\u0000"}', "cad_id: Holds a NUL"),
    "surrogate in a name": (b'{"\\udc00": 1}', "field's name"),
    "a field twice": (b'{"status": "available", "status": "on_scene"}', "“status” is given twice"),
    "empty": (b"", "status: This field is required"),
    "misspelt": (b'{"staus": "available"}', "The body has “staus”"),
}


@pytest.mark.parametrize(("body", "cause"), BAD_BODIES.values(), ids=BAD_BODIES)
def test_a_bad_body_is_a_400_that_names_the_cause(put, body, cause):
    assert cause in error_of(put(body), 400)["message"]


def test_a_byte_order_mark_and_a_whole_surrogate_pair_are_read(put):
    body = b'\xef\xbb\xbf{"status": "available", "cad_id": "\\ud83d\\ude92"}'
    assert put(body, "application/json; charset=utf-8").status_code == 200


def test_an_oversized_body_is_a_413(put):
    assert "512 KiB" in error_of(put(AVAILABLE + b" " * 3_000_000), 413)["message"]


def chunked(body, terminated=True):
    return {
        "CONTENT_LENGTH": "",
        "HTTP_TRANSFER_ENCODING": "chunked",
        "wsgi.input": io.BytesIO(body),
        "wsgi.input_terminated": terminated,
    }


def test_a_chunked_body_is_read_up_to_the_same_limit(put):
    assert put(AVAILABLE, **chunked(AVAILABLE)).status_code == 200
    error_of(put(AVAILABLE, **chunked(b" " * 600_000)), 413)


def test_a_server_that_cannot_read_chunks_asks_for_a_length(put):
    assert "Content-Length" in error_of(put(AVAILABLE, **chunked(AVAILABLE, terminated=False)), 411)["message"]


def test_a_nul_in_the_path_never_reaches_the_database(client, department):
    error_of(client.get(route(department, "units/E%001/")), 404)
