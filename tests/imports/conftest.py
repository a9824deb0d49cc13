import pytest

from tests.imports.support import load_elm


@pytest.fixture
def elm(db):
    return load_elm()
