"""An example with a draft, loaded once for each module because loading costs more than most tests."""

import pytest
from django.db import transaction

from common.actors import SYSTEM
from runcards.loading import load_example
from runcards.models import Revision
from tests.support.admin import signed_in
from tests.support.department_files import example_file
from tests.support.drafts import start_draft


@pytest.fixture(scope="module")
def slug():
    """Name the example. A module overrides this to use another."""
    return "rogers"


@pytest.fixture(scope="module")
def loaded(slug, django_db_setup, django_db_blocker):
    """Keep the example and its draft for the whole module. Each test's own changes still roll back."""
    with django_db_blocker.unblock(), transaction.atomic():
        start_draft(load_example(example_file(slug), actor=SYSTEM))
        yield
        transaction.set_rollback(True)


@pytest.fixture
def draft(loaded, slug, db):
    return Revision.objects.get(department__slug=slug, number=2)


@pytest.fixture
def editor(draft, member):
    return signed_in(member(draft.department, "editor"))
