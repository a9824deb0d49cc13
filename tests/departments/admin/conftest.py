import pytest

from tests.support.admin import signed_in


@pytest.fixture
def client(administrator):
    return signed_in(administrator)
