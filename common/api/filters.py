"""django-filter, made strict: a filter that is misspelt, repeated or unreadable is an error, never ignored."""

import re
from collections.abc import Collection, Sequence
from functools import reduce
from operator import or_
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.utils import timezone
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from common.api.fields import read_time
from common.api.parsing import NOT_TEXT

MAX_VALUE_LENGTH = 200


class Search(django_filters.CharFilter):
    """A filter for rows that hold the text in any of the given fields, ignoring case."""

    def __init__(self, *within: str, help_text: str) -> None:
        super().__init__(help_text=help_text)
        self.within: Sequence[str] = within

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        if not value:
            return qs
        found = qs.filter(reduce(or_, (Q(**{f"{name}__icontains": value}) for name in self.within)))
        # By key, so that a match in two related rows does not list a row twice.
        return qs.filter(pk__in=found.values("pk"))


class TrueOrFalseField(forms.NullBooleanField):
    """A boolean that takes only “true” or “false”. Django's own treats other text as left out."""

    widget = forms.TextInput

    def to_python(self, value: Any) -> Any:
        if value and value.lower() not in ("true", "false"):
            raise forms.ValidationError("Must be true or false.")
        return value.lower() == "true" if value else None


class TrueOrFalse(django_filters.BooleanFilter):
    field_class = TrueOrFalseField


class TimeField(forms.Field):
    """An ISO 8601 time in a query. With no offset it is in the current time zone."""

    def to_python(self, value: Any) -> Any:
        # A + that was not escaped in the address arrives as a space.
        text = re.sub(r"(:\d\d) (\d\d:\d\d)$", r"\1+\2", value or "")
        try:
            return read_time(text, timezone.get_current_timezone()) if text else None
        except ValidationError as error:
            raise forms.ValidationError(list(map(str, error.detail))) from None


class Time(django_filters.DateTimeFilter):
    field_class = TimeField


class OneOf(django_filters.ChoiceFilter):
    """A choice filter whose error lists the choices."""

    def __init__(self, *, choices: Sequence[tuple[str, Any]], **options: Any) -> None:
        message = f"Must be one of: {', '.join(value for value, _ in choices)}."
        super().__init__(choices=choices, error_messages={"invalid_choice": message}, **options)


def check_parameters(request: Request, known: Collection[str]) -> None:
    """Raise ValidationError for a query parameter that is unknown, repeated, too long or not storable as text."""
    for name, values in request.query_params.lists():
        if name not in known:
            choices = f"Use {', '.join(sorted(known))}." if known else "It takes none."
            raise ValidationError({name[:MAX_VALUE_LENGTH]: f"Is not a parameter of this route. {choices}"})
        if len(values) > 1:
            raise ValidationError({name: "Is given more than once."})
        if len(values[0]) > MAX_VALUE_LENGTH or NOT_TEXT.search(values[0]):
            raise ValidationError({name: f"Must be text of at most {MAX_VALUE_LENGTH} characters, with no NUL."})
