import pytest
from django.core.management import CommandError
from django.db import OperationalError, connection

from departments.management.base import find_department


def test_an_unknown_department_is_named_without_its_control_characters(department):
    with pytest.raises(CommandError, match=r"“a\\x1b\[2J\\x00”"):
        find_department("a\x1b[2J\0")


def test_an_unreachable_database_is_one_line(db):
    def refuse(*args):
        raise OperationalError("connection refused\nmore")

    with connection.execute_wrapper(refuse), pytest.raises(CommandError, match=r"connection refused\. Check"):
        find_department("alder")
