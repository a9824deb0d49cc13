"""The `warning_codes` that go with a reply's `warnings`."""

from typing import Any

from rest_framework.serializers import CharField, ListField

from runcards.engine.warnings import code_of


class WarningCodes(ListField):
    """Reads the `warnings` of what is serialized, and gives the code of each."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("source", "warnings")
        super().__init__(child=CharField(), help_text="A stable code for each warning, in the same order.", **options)

    def to_representation(self, warnings: Any) -> list[Any]:
        return [code_of(warning) for warning in warnings]
