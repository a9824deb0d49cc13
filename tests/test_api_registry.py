"""Every route of the API, found by walking the URL configuration so that a new one cannot be missed."""

import re

import pytest
from django.contrib.admindocs.views import simplify_regex
from django.urls import URLResolver, get_resolver
from rest_framework.test import APIClient

from common.actors import SYSTEM
from departments.api.views import DepartmentView
from departments.keys.issuing import revoke_key
from departments.models import ApiKey
from tests.support.api import error_of

PUBLIC = {"/api/v1/ping/", "/api/v1/schema/", "/api/v1/docs/"}
WRITES_NOTHING = {"/api/v1/departments/<slug>/resolve/"}


def walk(patterns, prefix=""):
    for entry in patterns:
        path = prefix + simplify_regex(str(entry.pattern)).removeprefix("/").replace("<str:", "<")
        if isinstance(entry, URLResolver):
            yield from walk(entry.url_patterns, path)
        elif path.startswith("/api/v"):
            yield path, entry.callback


def methods_of(view):
    offered = getattr(view, "actions", None) or [name for name in view.cls.http_method_names if hasattr(view.cls, name)]
    return [name.upper() for name in offered if name not in ("head", "options")]


ROUTES = dict(walk(get_resolver().url_patterns, "/"))
GUARDED = [(method, path) for path, view in ROUTES.items() if path not in PUBLIC for method in methods_of(view)]
every_route = pytest.mark.parametrize(("method", "path"), GUARDED)


def call(client, method, path, slug="alder"):
    return client.generic(method, re.sub("<[^>]+>", "1", path.replace("<slug>", slug)), "{}", "application/json")


def test_every_route_is_a_departments_or_is_known_to_be_public():
    assert ("PUT", "/api/v1/departments/<slug>/units/<unit>/status/") in GUARDED
    assert {path for path, view in ROUTES.items() if not issubclass(view.cls, DepartmentView)} == PUBLIC


@every_route
def test_no_key_is_refused_even_from_a_signed_in_superuser(department, admin_user, method, path):
    client = APIClient()
    client.force_login(admin_user)
    response = call(client, method, path)
    assert error_of(response, 401)["code"] == "not_authenticated"
    assert response["WWW-Authenticate"] == "Bearer"


@every_route
def test_a_revoked_key_is_refused(department, cad, method, path):
    client = cad(department)
    assert call(client, method, path).status_code not in (401, 403)
    revoke_key(key=ApiKey.objects.get(), actor=SYSTEM)
    assert error_of(call(client, method, path), 401)["code"] == "invalid_key"


@every_route
def test_another_departments_key_cannot_tell_whether_a_department_exists(department, neighbour, cad, method, path):
    client = cad(neighbour)
    assert error_of(call(client, method, path), 403) == error_of(call(client, method, path, "nowhere"), 403)


@every_route
def test_a_read_only_key_reaches_only_what_writes_nothing(department, cad, method, path):
    response = call(cad(department, read_only=True), method, path)
    if method == "GET" or path in WRITES_NOTHING:
        assert response.status_code not in (401, 403)
    else:
        assert error_of(response, 403)["code"] == "read_only_key"


@pytest.mark.parametrize("header", ["Bearer", "Bearer ", "Bearer é", "Bearer a b", "Basic YTpi", "rc_1"])
def test_a_malformed_authorization_header_is_a_401(department, header):
    error_of(APIClient().get("/api/v1/departments/alder/units/", HTTP_AUTHORIZATION=header), 401)
