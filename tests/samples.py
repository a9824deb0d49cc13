"""Only for tests/format_1/, which is never edited. Other tests import from tests.support."""

from tests.support.times import LONG_AGO

__all__ = ["LONG_AGO"]
