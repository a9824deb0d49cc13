"""Only for tests/format_1/, which is never edited. Other tests import from tests.support."""

from tests.support.commands import command, run

__all__ = ["command", "run"]
