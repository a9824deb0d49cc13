"""The base serializers for request bodies, which warn of unknown fields and suggest what was meant."""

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
    """A JSON object in which null, or blank text in an optional field, means left out."""

    # One instance serves every request (see `_shared_instance`), so a subclass must keep no state.

    default_error_messages = {"invalid": "Must be a JSON object: {{…}}."}

    @classmethod
    def read(cls, data: Any) -> tuple[dict[str, Any], list[str]]:
        """Return the valid values and a warning for each unknown field, or raise ValidationError."""
        body = _shared_instance(cls)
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
        values = {}
        errors = {}
        for name, field, is_always_read in self._input_fields:
            if is_always_read or name in data:
                try:
                    value = field.run_validation(data.get(name, empty))
                    check = getattr(self, f"validate_{name}", None)
                    values[name] = check(value) if check else value
                except ValidationError as error:
                    errors[name] = error.detail
        if errors:
            raise ValidationError(errors)
        return values

    @cached_property
    def _input_fields(self) -> list[tuple[str, serializers.Field, bool]]:
        """Return each input's name, its field, and whether it is validated even when absent."""
        return [
            (name, field, field.required or field.default is not empty)
            for name, field in self.fields.items()
            if not field.read_only
        ]

    def _is_left_out(self, name: str, value: Any) -> bool:
        if isinstance(value, str) and not value.strip():
            return name in self.fields and not self.fields[name].required
        return value is None

    def unknown_fields(self, data: Mapping[str, Any], path: str) -> Iterator[str]:
        """Yield a warning for each field of `data` that is not declared, including those in lists of nested bodies."""
        for name, value in data.items():
            if name not in self.fields:
                hint = "".join(f" Did you mean “{meant}”?" for meant in self.fields_like(name))
                yield UnknownField(f"The field {quoted(field_path(path, name))} is unknown and was ignored.{hint}")
            elif isinstance(value, list):
                child = getattr(self.fields[name], "child", None)
                if isinstance(child, Body):
                    for index, item in enumerate(value):
                        yield from child.unknown_fields(item, field_path(field_path(path, name), index))

    def fields_like(self, name: str) -> list[str]:
        """Return a list of the one declared field that `name` most resembles, or an empty list."""
        typed = name[:40].lower()
        names = list(self.fields.keys())
        completions = [known for known in names if len(typed) > 2 and known.startswith(typed)]
        return completions[:1] or get_close_matches(typed, names, n=1, cutoff=0.7)


class LocatedBody(Body):
    latitude = Number(min_value=-90, max_value=90, required=False, help_text="WGS 84 degrees. Needs `longitude`.")
    longitude = Number(min_value=-180, max_value=180, required=False, help_text="WGS 84 degrees. Needs `latitude`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for present, other in (("latitude", "longitude"), ("longitude", "latitude")):
            if present in attrs and other not in attrs:
                raise ValidationError({other: f"Is required when {present} is given."})
        return attrs


@cache
def _shared_instance(kind: type[Body]) -> Body:
    # A new serializer deep-copies all its fields, which costs more than answering a call.
    return kind()


def _with_hints(errors: Any, body: Body, data: Mapping[str, Any]) -> Any:
    """Return the errors, with a hint added to each missing field that the body seems to have misspelt."""
    for name in islice((name for name in data if name not in body.fields), MAX_WARNINGS):
        for meant in body.fields_like(name):
            if meant in errors and meant not in data:
                errors[meant].append(f"The body has {quoted(name)}, which is not a field.")
    return errors
