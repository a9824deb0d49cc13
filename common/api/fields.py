"""Request fields that take only their own JSON type, within bounds. DRF's would read true as 1 and 12 as "12"."""

import math
import re
from datetime import UTC, datetime, tzinfo
from typing import Any

from django.utils import timezone
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

YEARS = range(1970, 2200)
# A date alone is refused: taking it as midnight would change which hours rules match.
DATE_AND_TIME = re.compile(r"\d{4}-?\d\d-?\d\d[T ]\d\d:?\d\d(:?\d\d([.,]\d{1,9})?)?(Z|[+-]\d\d(:?[0-5]\d)?)?")


class Text(serializers.CharField):
    def __init__(self, *, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            raise ValidationError("Must be text, in quotes.")
        return data.strip()


class Choice(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str) or data not in self.choices:
            raise ValidationError(f"Must be one of: {', '.join(self.choices)}.")
        return data


class Switch(serializers.BooleanField):
    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            raise ValidationError("Must be true or false, without quotes.")
        return data


class Number(serializers.FloatField):
    def __init__(self, *, min_value: float, max_value: float, **options: Any) -> None:
        super().__init__(min_value=min_value, max_value=max_value, **options)

    def to_internal_value(self, data: Any) -> float:
        if type(data) not in (int, float):
            raise ValidationError(f"Must be a number from {self.min_value} to {self.max_value}, without quotes.")
        # NaN passes every range check.
        if math.isnan(data):
            raise ValidationError(f"Must be a number from {self.min_value} to {self.max_value}.")
        return float(data)


class WholeNumber(serializers.IntegerField):
    def __init__(self, *, min_value: int, max_value: int, **options: Any) -> None:
        super().__init__(min_value=min_value, max_value=max_value, **options)

    def to_internal_value(self, data: Any) -> int:
        if type(data) not in (int, float) or data != int(data):
            raise ValidationError(f"Must be a whole number from {self.min_value} to {self.max_value}, without quotes.")
        return int(data)


class List(serializers.ListField):
    def __init__(self, *, max_length: int, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> list[Any]:
        if not isinstance(data, list):
            raise ValidationError("Must be a list: […].")
        # DRF would read every item before it counted them.
        if self.max_length and len(data) > self.max_length:
            raise ValidationError(f"Has {len(data)} items. The limit is {self.max_length}.")
        return super().to_internal_value(data)


class LocalTime(serializers.DateTimeField):
    """An ISO 8601 time. With no offset it is in the current time zone, which the view activates."""

    def to_internal_value(self, value: Any) -> datetime:
        return read_time(value, timezone.get_current_timezone())


class WrittenTime(serializers.DateTimeField):
    """An ISO 8601 time, left as it was written. With no offset, `possible_moments` says what it can mean."""

    def to_internal_value(self, value: Any) -> datetime:
        return parse_time(value)


def read_time(text: Any, zone: tzinfo) -> datetime:
    """Return the moment that ISO 8601 text means, in UTC. With no offset it is read in `zone`.

    A local time that the clocks skip or repeat raises ValidationError. UTC is used because local times compare wrongly
    in the repeated hour.
    """
    written = parse_time(text)
    moments = possible_moments(written, zone)
    if len(moments) != 1:
        raise ValidationError(clock_change_message(written, zone))
    return moments[0]


def parse_time(text: Any) -> datetime:
    """Return ISO 8601 text as a datetime, naive if it has no offset. Anything else raises ValidationError."""
    text = text.strip().upper() if isinstance(text, str) else ""
    if not DATE_AND_TIME.fullmatch(text):
        raise ValidationError("Must be a date and time in ISO 8601, like 2026-03-14T09:30:00 or 2026-03-14T14:30:00Z.")
    try:
        written = datetime.fromisoformat(text)
    except ValueError as error:
        raise ValidationError(f"{text} is not a real date and time: {error}.") from None
    if written.year not in YEARS:
        raise ValidationError(f"The year must be from {YEARS[0]} to {YEARS[-1]}.")
    return written


def possible_moments(written: datetime, zone: tzinfo) -> list[datetime]:
    """Return the UTC moments that a time can mean: none in the hour the clocks skip, two in the hour they repeat."""
    if written.tzinfo:
        return [written.astimezone(UTC)]
    first, second = (written.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    return [] if first > second else sorted({first, second})


def clock_change_message(written: datetime, zone: tzinfo) -> str:
    """Return the message for a local time that the clocks skip or repeat."""
    first, second = (written.replace(tzinfo=zone, fold=fold).isoformat() for fold in (0, 1))
    happens = "happens twice" if possible_moments(written, zone) else "does not exist"
    return (
        f"{written.isoformat()} {happens} in {zone}, because the clocks change. Give the offset: {first} or {second}."
    )
