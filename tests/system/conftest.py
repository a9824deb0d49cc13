import pytest

from benchmarks.processes import own_postgres


@pytest.fixture
def postgres():
    with own_postgres() as server:
        yield server
