"""Fixtures that every app's tests share."""

import socket
from datetime import timedelta

import hypothesis
import pytest
from django.contrib.auth.models import User
from django.core.cache import cache as default_cache
from django.utils import timezone
from rest_framework.test import APIClient

from common.actors import SYSTEM
from common.database import outages
from departments.keys.issuing import issue_key
from departments.models import Department, Membership
from runcards.loading import load_example
from tests.support.accounts import PASSWORD
from tests.support.department_files import example_file
from tests.support.imports import load_elm
from tests.support.incidents.cad import Cad
from tests.support.lifecycle import Office

# Seeded, so that a failure repeats. `--hypothesis-profile default` hunts with new examples.
hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def department(db):
    """Return Alder Fire, which has no fleet or policy."""
    return Department.objects.create(slug="alder", name="Alder Fire", time_zone="America/Chicago")


@pytest.fixture
def neighbour(db):
    """Return Birch Fire, a second empty department in another time zone."""
    return Department.objects.create(slug="birch", name="Birch Fire", time_zone="America/New_York")


@pytest.fixture
def example(db):
    """Return a function that loads an example, in force: example("springdale")."""
    return lambda slug: load_example(example_file(slug), actor=SYSTEM)


@pytest.fixture
def dispatch(example, cad):
    """Return a function that loads an example and returns its Cad: dispatch("rogers")."""

    def make(slug):
        department = example(slug)
        return Cad(department, cad(department))

    return make


@pytest.fixture
def rogers(example):
    return example("rogers")


@pytest.fixture
def winchester(example):
    return example("winchester")


@pytest.fixture
def elm(db):
    """Return Elm Park, the small department that files are imported into."""
    return load_elm()


@pytest.fixture
def office(member):
    return Office(member)


@pytest.fixture
def member(db):
    """Return a function that adds a user with some roles: member(department, "editor")."""

    def make(department, *roles, username=None):
        username = username or "-".join([department.slug, *roles])
        user = User.objects.create_user(username, f"{username}@example.org", PASSWORD, is_staff=True)
        for role in roles:
            Membership.objects.create(department=department, user=user, role=role)
        return user

    return make


@pytest.fixture
def cad(db):
    """Return a function that makes an API client with a new key: cad(department)."""

    def make(department, read_only=False):
        _, secret = issue_key(department=department, name="CAD", read_only=read_only, actor=SYSTEM)
        return APIClient(headers={"Authorization": f"Bearer {secret}"})

    return make


@pytest.fixture
def wait(time_machine):
    """Stop the clock, and return a function that moves it on: wait(minutes=5)."""
    time_machine.move_to(timezone.now(), tick=False)
    return lambda **length: time_machine.shift(timedelta(**length))


@pytest.fixture(autouse=True)
def _fresh_process():
    """Counts of bad keys and news of an outage must not pass from one test to the next."""
    default_cache.clear()
    outages.note_return()


@pytest.fixture
def closed_port():
    """Hold a loopback port with nothing listening on it, and yield its number."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]
