import re

import pytest
from django.contrib.staticfiles import finders
from django.core.management import call_command
from jsonschema import Draft202012Validator

from incidents.api.examples import ANSWER, CAD_TIMES, HIGH_RISE, SECOND_ALARM
from tests.support.api import route


def strict(part):
    """Return OpenAPI 3.0 as JSON Schema in which a field that is not described is a fault."""
    if isinstance(part, list):
        return [strict(each) for each in part]
    if not isinstance(part, dict):
        return part
    part = {key: strict(value) for key, value in part.items()}
    if "properties" in part:
        part["additionalProperties"] = False
    return {"anyOf": [part, {"type": "null"}]} if part.get("nullable") else part


@pytest.fixture
def faults(client):
    schema = strict(client.get("/api/v1/schema/").json())

    def of(method, path, data):
        response = schema["paths"][f"/api/v1/departments/{{slug}}/{path}"][method]["responses"]["200"]
        shape = {**response["content"]["application/json"]["schema"], "components": schema["components"]}
        return [error.message for error in Draft202012Validator(shape).iter_errors(data)]

    return of


def test_the_schema_is_valid_with_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "A fire at a high-rise" in (tmp_path / "schema.yaml").read_text()


def test_real_answers_and_the_examples_match_the_schema(rogers, cad, dispatch, faults):
    client = cad(rogers)
    client.put(route(rogers, "units/L5/status/"), {"status": "on_scene"}, format="json")
    everything = {**HIGH_RISE, "alarm": 9, "zones": ["Lowell Auto Aid", "Out of City"]}
    bodies = (HIGH_RISE, SECOND_ALARM, CAD_TIMES, everything, {"call_type": "Move Up"})
    answers = [client.post(route(rogers, "resolve/"), body, format="json").json() for body in bodies]
    boxwood = dispatch("boxwood")
    answers += [boxwood.resolve("House Fire", alarm="Box", zones=["East"]), boxwood.resolve("Shop Fire", units=[])]
    assert [faults("post", "resolve/", answer) for answer in [*answers, ANSWER]] == [[]] * 8
    # Only an incident has units to spare.
    assert [part for part in ANSWER if not any(answer[part] for answer in answers)] == ["surplus"]
    assert answers[2]["units"] == ANSWER["units"]
    assert faults("post", "resolve/", {**ANSWER, "extra": 1})
    for path in ("call-types/", "classes/", "sites/", "zones/", "revisions/", "units/", "stations/"):
        page = client.get(route(rogers, path)).json()
        assert page["results"]
        assert faults("get", path, page) == []


def test_the_docs_page_runs_only_our_own_static_files(client):
    page = client.get("/api/v1/docs/").text
    scripts = re.findall(r'<script src="/static/([^"]+)"></script>', page)
    assert len(scripts) == page.count("<script") == 2
    assert all(finders.find(name) for name in scripts)
    assert "//" not in page
