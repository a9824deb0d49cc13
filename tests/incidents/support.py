"""Only for tests/format_1/, which is never edited. Other tests import from tests.support."""

from tests.support.incidents.cad import sent

__all__ = ["sent"]
