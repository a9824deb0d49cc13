"""Probes, metrics, logs and the headers of every response."""

import json
import logging
from datetime import timedelta
from io import StringIO
from ipaddress import ip_network

import pytest
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from common.actors import SYSTEM
from config.logs import JsonLines
from departments.keys.issuing import issue_key
from operations.sweep import sweep
from tests.support.api import route
from tests.support.incidents.cad import Cad


@pytest.fixture
def log(caplog):
    """Gives the lines so far, as production writes them."""
    handler = logging.StreamHandler(lines := StringIO())
    handler.setFormatter(JsonLines())
    caplog.set_level(logging.INFO)
    logging.root.addHandler(handler)
    yield lambda: [json.loads(line) for line in lines.getvalue().splitlines()]
    logging.root.removeHandler(handler)


def measured(client, name, **labels):
    samples = (
        each for family in text_string_to_metric_families(client.get("/metrics").text) for each in family.samples
    )
    return sum(each.value for each in samples if each.name == name and labels.items() <= each.labels.items())


def test_probes_answer_under_any_host_name(client, db):
    for name in ("live", "ready"):
        assert client.get(f"/health/{name}", headers={"Host": "10.1.2.3"}).json() == {"status": name}


def test_metrics_count_answers_and_unfilled_places_and_time_the_sweep(client, rogers, cad):
    names = "runcards_resolve_seconds_count", "runcards_shortfalls_total"
    before = [measured(client, name, department="rogers") for name in names]
    # Class A has seven places.
    Cad(rogers, cad(rogers)).resolve("House Fire", units=[{"unit": "E2"}])
    assert [measured(client, name, department="rogers") for name in names] == [before[0] + 1, before[1] + 6]
    assert measured(client, "runcards_sweep_age_seconds") == float("inf")
    sweep(timezone.now() - timedelta(hours=1))
    assert 3600 <= measured(client, "runcards_sweep_age_seconds") < 7200


def test_metrics_are_for_this_machine_or_for_the_token(client, db, settings):
    assert client.get("/metrics", REMOTE_ADDR="10.0.0.9").status_code == 403
    assert client.get("/metrics", headers={"X-Forwarded-For": "10.0.0.9"}).status_code == 403
    settings.RUNCARDS_METRICS_TOKEN = "sesame"
    assert client.get("/metrics").status_code == 403
    assert client.get("/metrics", REMOTE_ADDR="10.0.0.9", headers={"Authorization": "Bearer sesame"}).status_code == 200


def test_log_lines_name_their_request_and_never_hold_a_key(client, department, log):
    key, secret = issue_key(department=department, name="CAD", actor=SYSTEM)
    headers = {"Authorization": f"Bearer {secret}", "X-Request-ID": "cad-77"}
    assert client.get(route(department, "stations/"), headers=headers)["X-Request-ID"] == "cad-77"
    assert {"request_id": "cad-77", "status": 200, "key_id": key.pk}.items() <= log()[-1].items()

    careless = client.get(
        route(department, f"units/{secret}/?key={secret}"), headers=headers | {"X-Request-ID": secret}
    )
    assert [line["request_id"] for line in log()[-2:]] == [careless["X-Request-ID"]] * 2
    logging.getLogger("runcards").error("postgres://runcards:hunter2@db/runcards")
    assert secret[3:] not in str(log())
    assert "hunter2" not in str(log())


@pytest.mark.parametrize(("peer", "believed"), [("127.0.0.1", "10.0.0.2"), ("10.0.0.3", "10.0.0.3")])
def test_only_our_own_proxy_is_believed_about_who_called(client, settings, log, peer, believed):
    settings.RUNCARDS_PROXIES = [ip_network("127.0.0.1")]
    client.get("/api/v1/ping/", REMOTE_ADDR=peer, headers={"X-Forwarded-For": "10.0.0.1, 10.0.0.2"})
    assert log()[-1]["client"] == believed


@pytest.mark.parametrize("page", ["/admin/login/", "/api/v1/docs/", "/api/v1/nothing/"])
def test_no_page_may_run_a_script_that_is_not_ours(client, db, page):
    policy = dict(part.split(maxsplit=1) for part in client.get(page)["Content-Security-Policy"].split("; "))
    assert policy.get("script-src", policy["default-src"]) == "'self'"
