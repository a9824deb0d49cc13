import pytest


@pytest.fixture
def administrator(department, member):
    return member(department, "administrator")
