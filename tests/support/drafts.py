"""Drafts, and forms filled in as a browser would send them."""

from contextlib import contextmanager
from dataclasses import replace

from django import forms
from django.db import transaction
from django.test import Client
from django.urls import reverse

from common.actors import SYSTEM
from departments.changes import changing
from runcards.loading import load_example, read_example
from runcards.models import Revision
from runcards.rows import read_document, write_document


def start_draft(department, document=None):
    first = department.revisions.get(number=1)
    with changing(department, SYSTEM):
        draft = Revision.objects.create(department=department, number=department.revisions.count() + 1, base=first)
        write_document(draft, document or read_document(first))
    return draft


@contextmanager
def rogers_with_a_draft(blocker):
    """For a module's fixture, since loading costs more than most tests. Each test's changes still roll back."""
    with blocker.unblock(), transaction.atomic():
        start_draft(load_example(read_example("rogers"), actor=SYSTEM))
        yield
        transaction.set_rollback(True)


def extend(draft, **sections):
    """Add entries as an import might, faults and all."""
    document = read_document(draft)
    longer = {name: (*getattr(document, name), *entries) for name, entries in sections.items()}
    with changing(draft.department, SYSTEM):
        write_document(draft, replace(document, **longer))


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def url(model, view, *args):
    return reverse(f"admin:runcards_{model._meta.model_name}_{view}", args=args)


def page_of(row, view="change"):
    return url(type(row), view, row.pk)


def filled_in(page):
    formsets = [inline.formset for inline in page.context["inline_admin_formsets"]]
    every = [page.context["adminform"].form, *(form for each in formsets for form in [each.management_form, *each])]
    return {
        field.html_name: field.value()
        for form in every
        for field in form
        if field.value() is not None and not (isinstance(field.field, forms.BooleanField) and not field.value())
    }


def submit(client, address, **changes):
    """Open a form, change some fields and save. Write an inline's `alarms-0-level` as `alarms__0__level`."""
    data = filled_in(client.get(address)) | {name.replace("__", "-"): value for name, value in changes.items()}
    return client.post(address, data)


def errors_of(response):
    assert response.status_code == 200, "The form was accepted."
    return response.context["adminform"].form.errors
