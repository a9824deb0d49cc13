"""Every admin model and URL, found by walking the site, so that a new one is tested without being listed."""

import logging
from dataclasses import dataclass

import pytest
from django import forms
from django.contrib.auth.models import Group, User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, reverse

from departments.admin.base import DepartmentAdmin, site
from departments.roles import Role
from tests.support.admin import as_shown, forms_on, signed_in, url, writes
from tests.support.samples import MARKUP, Samples

# Django's own routes that show no records. Autocomplete has its own test.
NOT_ABOUT_RECORDS = {"login", "logout", "jsi18n", "app_list", "view_on_site", "autocomplete"}


@dataclass(frozen=True)
class Route:
    name: str
    parameters: tuple
    model: type | None

    def to(self, samples):
        known = samples.url_arguments(self.model)
        unknown = set(self.parameters) - set(known)
        assert not unknown, (
            f"admin:{self.name} takes {unknown}. Add that to Samples.url_arguments in tests/support/samples.py."
        )
        return reverse(f"admin:{self.name}", kwargs={name: known[name] for name in self.parameters})


def routes(patterns=None, model=None):
    models = {f"{each._meta.app_label}/{each._meta.model_name}/": each for each in site._registry}
    for entry in site.get_urls() if patterns is None else patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, models.get(str(entry.pattern), model))
        elif entry.name is None:
            assert entry.lookup_str.startswith("django."), f"Name the route {entry.pattern}, so that it is tested."
        elif entry.name not in NOT_ABOUT_RECORDS:
            yield Route(entry.name, tuple(entry.pattern.regex.groupindex), model)


@pytest.fixture(autouse=True)
def _quiet(caplog):
    # Formatting a traceback for each refusal would take most of the time.
    caplog.set_level(logging.ERROR, "django.request")


@pytest.fixture
def ours(db):
    return Samples("alder")


@pytest.fixture
def theirs(db):
    return Samples("birch")


@pytest.fixture
def insider(ours, member):
    """Holds every role in our department."""
    return signed_in(member(ours.department, *Role.values, username="insider"))


def assert_clean(response):
    """The page shows nothing of the other department, and no stored text as markup."""
    where = f"{response.request['PATH_INFO']}?{response.request.get('QUERY_STRING', '')}"
    assert response.status_code < 500, where
    if response.get("Content-Type", "").startswith("text/html"):
        assert MARKUP[:2] not in response.text, f"{where} does not escape its text."
    assert b"birch" not in response.getvalue().lower(), f"{where} shows another department."


def post_without_permission(client, route, samples):
    response = client.post(route.to(samples), {"post": "yes"})
    # An invalid form would write nothing either, so forms must be refused outright.
    if route.model and route.name.endswith(("_add", "_change", "_delete")):
        assert response.status_code in (403, 404), route


def test_every_registered_model_is_scoped_searchable_and_has_a_sample(ours):
    assert Group not in site._registry
    for model, model_admin in site._registry.items():
        assert ours[model].pk
        assert model is User or isinstance(model_admin, DepartmentAdmin), f"{model_admin} is not a DepartmentAdmin."
        assert model_admin.search_fields, f"{model_admin} has no search."
    assert {page.name for page in site.pages} <= {route.name for route in routes()}


def test_a_visitor_is_sent_to_sign_in_from_everywhere(ours):
    visitor = Client()
    with writes() as written:
        for address in [*(route.to(ours) for route in routes()), reverse("admin:autocomplete")]:
            for send in (visitor.get, visitor.post):
                assert send(address).get("Location", "").startswith(reverse("admin:login")), address
    assert written == []


def test_no_role_reaches_another_departments_rows(ours, theirs, member):
    addresses = [route.to(theirs) for route in routes() if route.parameters]
    for role in Role.values:
        client = signed_in(member(ours.department, role))
        with writes() as written:
            for address in addresses:
                # A POST is looked up as a GET is, so the roles that can edit are enough to try it.
                for send in [client.get, client.post] if role in ("administrator", "editor") else [client.get]:
                    response = send(address, {"post": "yes"})
                    assert response.status_code in (302, 403, 404, 405), (role, address)
                    assert_clean(response)
        assert written == [], role


def test_a_role_in_one_department_gives_no_power_in_another(ours, theirs, member):
    user = member(ours.department, *Role.values, username="both")
    user.memberships.create(department=theirs.department, role="viewer")
    client = signed_in(user)
    with writes() as written:
        for route in routes():
            if route.parameters:
                post_without_permission(client, route, theirs)
        for model in site._registry:
            run_every_action(client, theirs[model])
    assert written == []


def test_every_page_of_our_own_keeps_text_as_text_and_shows_no_other_department(ours, theirs, insider):
    for route in routes():
        response = insider.get(route.to(ours), follow=True)
        assert_clean(response)
        if route.name.endswith(("_changelist", "_change")):
            assert response.status_code == 200, route
        if response.context and "adminform" in response.context:
            assert_choices_are_ours(response, theirs)


def assert_choices_are_ours(response, theirs):
    """Autocomplete fields too, which accept any row of their queryset, offered or not."""
    blank_rows = [inline.formset.empty_form for inline in response.context["inline_admin_formsets"]]
    for field in (field for form in [*forms_on(response), *blank_rows] for field in form):
        if isinstance(field.field, forms.ModelChoiceField) and not field.is_hidden:
            assert theirs[field.field.queryset.model] not in field.field.queryset, field.html_name


def test_searches_and_filters_find_nothing_of_another_department(ours, theirs, insider):
    listed = set()
    for model, model_admin in site._registry.items():
        queries = [{"q": "birch"}, {"department": "birch"}, {"id": theirs[model].pk}, {"revision": theirs.draft.pk}]
        for query in queries:
            response = insider.get(url(model, "changelist"), query)
            listing = response.context.get("cl") if response.context else None
            if listing:
                listed.add(model)
                assert theirs[model] not in listing.queryset, (model_admin, query)
    # Some lists redirect or refuse these queries. If most did, this would check nothing.
    assert len(listed) > len(site._registry) / 2


def test_autocomplete_offers_nothing_of_another_department(ours, theirs, insider):
    answered = 0
    for model in site._registry:
        for field in model._meta.fields:
            if field.related_model in site._registry:
                query = {"app_label": model._meta.app_label, "model_name": model._meta.model_name}
                response = insider.get(reverse("admin:autocomplete"), {**query, "field_name": field.name})
                assert_clean(response)
                answered += b"alder" in response.content
    assert answered


def run_every_action(client, row):
    model_admin = site.get_model_admin(type(row)) if type(row) in site._registry else None
    for _, name, _ in model_admin._get_base_actions() if model_admin else ():
        client.post(url(type(row), "changelist"), {"action": name, "_selected_action": row.pk, "post": "yes"})


def test_actions_and_new_rows_cannot_be_aimed_at_another_department(ours, theirs, insider):
    with writes() as written:
        for model in site._registry:
            run_every_action(insider, theirs[model])
            if getattr(model, "department_path", "pk") != "pk":
                owner = site.get_model_admin(model).owner_field
                key = "birch" if owner == "department" else getattr(theirs[model], owner).pk
                assert insider.get(url(model, "add"), {owner: key}).status_code in (403, 404), model
    assert written == []


def test_a_viewer_cannot_write_anywhere(ours, member):
    viewer = signed_in(member(ours.department, "viewer"))
    with writes() as written:
        for route in routes():
            post_without_permission(viewer, route, ours)
        for model in site._registry:
            run_every_action(viewer, ours[model])
            assert_clean(viewer.get(url(ours[model])))
    assert written == []


def test_history_pages_answer_only_get(ours, insider):
    addresses = [route.to(ours) for route in routes() if route.name.endswith("_history")]
    assert {insider.post(address).status_code for address in addresses} == {405}


def test_a_page_sent_back_as_shown_is_never_an_error_and_escapes_its_messages(ours, insider):
    for model in site._registry:
        page = insider.get(url(ours[model]))
        if page.context["has_change_permission"]:
            response = insider.post(url(ours[model]), as_shown(page), follow=True)
            assert response.status_code == 200, model
            assert_clean(response)


def test_a_list_makes_as_many_queries_for_many_rows_as_for_few(ours, insider):
    def counts():
        found = {}
        for model in site._registry:
            with CaptureQueriesContext(connection) as queries:
                insider.get(url(model, "changelist"), follow=True)
            found[model._meta.label] = len(queries)
        return found

    def add_and_count():
        ours.add_rows()
        # The first page after a change fills this process's caches.
        insider.get(reverse("admin:index"))
        return counts()

    few = add_and_count()
    assert {label: count for label, count in add_and_count().items() if count > few[label]} == {}
