import pytest

from tests.support.staffing.reports import mixed_department


@pytest.fixture
def elm(db):
    """Replace the importers' Elm with one that has a station of each crew style."""
    return mixed_department()
