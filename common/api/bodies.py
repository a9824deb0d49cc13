"""The shape of a request's body."""

from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from functools import cache, cached_property
from itertools import islice
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.fields import empty

from common.api.errors import field_path, quoted
from common.api.fields import Number

MAX_WARNINGS = 20


class UnknownField(str):
    """The warning for a field that was ignored."""

    code = "unknown_field"


class Body(serializers.Serializer):
    """A JSON object in which null, or blank text in an optional field, means left out.

    One instance serves every request, so it must keep no state.
    """

    default_error_messages = {"invalid": "Must be a JSON object: {{…}}."}

    @classmethod
    def read(cls, data: Any) -> tuple[dict[str, Any], list[str]]:
        """The valid values, and a warning for each field that was not understood."""
        body = _shared(cls)
        try:
            values = body.run_validation(data)
        except ValidationError as error:
            raise ValidationError(_with_hints(error.detail, body, data)) from None
        return values, list(islice(body.unknown_fields(data, ""), MAX_WARNINGS))

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for field in fields.values():
            # For the schema. The nulls themselves are dropped before any field sees them.
            field.allow_null = not field.required
        return fields

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, dict):
            return super().to_internal_value(data)
        data = {name: value for name, value in data.items() if not self._is_left_out(name, value)}
        # DRF would raise and catch an exception for each optional field that is not there.
        values, faults = {}, {}
        for name, field, is_always_read in self._readable:
            if is_always_read or name in data:
                try:
                    value = field.run_validation(data.get(name, empty))
                    values[name] = check(value) if (check := getattr(self, f"validate_{name}", None)) else value
                except ValidationError as error:
                    faults[name] = error.detail
        if faults:
            raise ValidationError(faults)
        return values

    @cached_property
    def _readable(self) -> list[tuple[str, serializers.Field, bool]]:
        fields = self.fields.items()
        return [(name, each, each.required or each.default is not empty) for name, each in fields if not each.read_only]

    def _is_left_out(self, name: str, value: Any) -> bool:
        if isinstance(value, str) and not value.strip():
            return name in self.fields and not self.fields[name].required
        return value is None

    def unknown_fields(self, data: Mapping[str, Any], path: str) -> Iterator[str]:
        for name, value in data.items():
            if name not in self.fields:
                hint = "".join(f" Did you mean “{meant}”?" for meant in self.fields_like(name))
                yield UnknownField(f"The field {quoted(field_path(path, name))} is unknown and was ignored.{hint}")
            elif isinstance(value, list) and isinstance(child := getattr(self.fields[name], "child", None), Body):
                for index, item in enumerate(value):
                    yield from child.unknown_fields(item, field_path(field_path(path, name), index))

    def fields_like(self, name: str) -> list[str]:
        typed, names = name[:40].lower(), list(self.fields.keys())
        begun = [known for known in names if len(typed) > 2 and known.startswith(typed)]
        return begun[:1] or get_close_matches(typed, names, n=1, cutoff=0.7)


class LocatedBody(Body):
    latitude = Number(min_value=-90, max_value=90, required=False, help_text="WGS 84 degrees. Needs `longitude`.")
    longitude = Number(min_value=-180, max_value=180, required=False, help_text="WGS 84 degrees. Needs `latitude`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for given, other in (("latitude", "longitude"), ("longitude", "latitude")):
            if given in attrs and other not in attrs:
                raise ValidationError({other: f"Is required when {given} is given."})
        return attrs


@cache
def _shared(kind: type[Body]) -> Body:
    # A new serializer deep-copies all its fields, which costs more than answering a call.
    return kind()


def _with_hints(faults: Any, body: Body, data: Mapping[str, Any]) -> Any:
    """A field that is missing because it was misspelt says so."""
    for name in islice((name for name in data if name not in body.fields), MAX_WARNINGS):
        for meant in body.fields_like(name):
            if meant in faults and meant not in data:
                faults[meant].append(f"The body has {quoted(name)}, which is not a field.")
    return faults
