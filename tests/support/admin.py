"""Using admin pages as a browser does."""

from contextlib import contextmanager

from django import forms
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils.html import strip_tags


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def url(target, view="change"):
    """Return an admin URL: url(Station, "add") for a model, or url(station) for a row's page."""
    arguments = [] if isinstance(target, type) else [target.pk]
    return reverse(f"admin:{target._meta.app_label}_{target._meta.model_name}_{view}", args=arguments)


def forms_on(response):
    """Return the forms of an add or change page, with those of its inlines."""
    found = [response.context["adminform"].form]
    for inline in response.context["inline_admin_formsets"]:
        found += [inline.formset.management_form, *inline.formset.forms]
    return found


def as_shown(response):
    """Return what a browser would send back from this add or change page."""
    data = {}
    for field in (field for form in forms_on(response) for field in form):
        value = field.value()
        if value is not None and not (value is False and isinstance(field.field, forms.BooleanField)):
            data[field.html_name] = value
    return data


def submit(client, address, **typed):
    """Open a form, change some fields and save. Write an inline's `alarms-0-level` as `alarms__0__level`."""
    changes = {name.replace("__", "-"): value for name, value in typed.items()}
    return client.post(address, as_shown(client.get(address)) | changes)


def errors(response):
    """Return every error on the page, with its inlines, as one text."""
    assert response.status_code == 200, "The form was accepted."
    return " ".join(str(error) for group in response.context["errors"] for error in _messages(group))


def _messages(group):
    return [group] if isinstance(group, str) else group


@contextmanager
def writes():
    """Collect the statements that change the database, apart from sessions."""
    seen = []

    def watch(execute, sql, *args):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")) and "django_session" not in sql:
            seen.append(sql)
        return execute(sql, *args)

    with connection.execute_wrapper(watch):
        yield seen


def errors_of(response):
    """Return the main form's errors, by field."""
    assert response.status_code == 200, "The form was accepted."
    return response.context["adminform"].form.errors


def words(response):
    """Return the page's text with no markup and single spaces."""
    assert response.status_code == 200
    return " ".join(strip_tags(response.text.replace("><", "> <")).split())
