"""Reading a request's body: one small, plain JSON object, or a quick refusal that names the cause."""

import io
import json
import math
import re
from collections import Counter
from collections.abc import Mapping
from typing import IO, Any

from rest_framework.exceptions import APIException, ParseError, ValidationError
from rest_framework.parsers import BaseParser
from rest_framework.request import Request

from common.api.errors import field_path, quoted

MAX_BYTES = 512 * 1024
# A client that is still sending would see a broken connection, not our 413, so some excess is read and dropped.
MAX_DISCARDED = 32 * 1024 * 1024
MAX_LEVELS = 16
MAX_DIGITS = 18
TOO_DEEP = f"The body is nested more than {MAX_LEVELS} levels deep."
# No database stores these.
NOT_TEXT = re.compile(r"[\x00\ud800-\udfff]")


class TooLarge(APIException):
    status_code = 413
    default_code = "too_large"
    default_detail = f"The body is too large. The limit is {MAX_BYTES // 1024} KiB."


class LengthRequired(APIException):
    status_code = 411
    default_code = "length_required"
    default_detail = "This server cannot read a chunked body. Send a Content-Length header."


class ChunkedRequest(Request):
    """A request that can read a chunked body.

    Django and DRF both take a body with no Content-Length to be empty, and many HTTP clients send none.
    """

    _stream: Any

    def _load_stream(self) -> None:
        if self.META.get("CONTENT_LENGTH"):
            super()._load_stream()  # type: ignore[misc]
        elif self.META.get("wsgi.input_terminated"):
            body = _read_body(self.META["wsgi.input"])
            self._stream = io.BytesIO(body) if body else None
        elif self.META.get("HTTP_TRANSFER_ENCODING"):
            raise LengthRequired
        else:
            self._stream = None


class StrictJSONParser(BaseParser):
    """A parser for one JSON object. It refuses repeated keys, NULs, NaN, huge numbers and deep nesting."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        try:
            body = _decoder.decode(_read_body(stream).decode("utf-8-sig"))
        except UnicodeDecodeError as error:
            raise ParseError(f"The body is not UTF-8 text (at byte {error.start}).") from None
        except json.JSONDecodeError as error:
            raise ParseError(f"The body is not JSON. {error.msg}: line {error.lineno}, column {error.colno}.") from None
        except RecursionError:
            raise ParseError(TOO_DEEP) from None
        if not isinstance(body, dict):
            raise ParseError("The body must be a JSON object: {…}.")
        _check_value(body, ())
        return body


def _read_body(stream: IO[bytes]) -> bytes:
    body = bytearray()
    size = 0
    try:
        while size < MAX_DISCARDED and (part := stream.read(64 * 1024)):
            size += len(part)
            if size <= MAX_BYTES:
                body += part
    except OSError:
        raise ParseError("The connection broke before the whole body arrived.") from None
    if size > MAX_BYTES:
        raise TooLarge
    return bytes(body)


def _check_value(value: Any, path: tuple[str | int, ...]) -> None:
    """Refuse a parsed value that is nested too deeply, or holds text or a number that cannot be stored."""
    if isinstance(value, dict | list):
        if len(path) >= MAX_LEVELS:
            raise ParseError(TOO_DEEP)
        for part, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check_value(inner, (*path, part))
    elif isinstance(value, str) and NOT_TEXT.search(value):
        raise _error_at(path, "Holds a NUL character or half of a surrogate pair.")
    elif isinstance(value, float) and not math.isfinite(value):
        raise _error_at(path, f"Must be a finite number of at most {MAX_DIGITS} digits, not NaN or Infinity.")


def _error_at(path: tuple[str | int, ...], message: str) -> ValidationError:
    name = ""
    for part in path:
        name = field_path(name, part)
    return ValidationError({name[:200]: [message]})


def _parse_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if NOT_TEXT.search("".join(fields)):
        raise ParseError("A field's name holds a NUL character or half of a surrogate pair.")
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        raise ParseError(f"The field {quoted(name)} is given twice.")
    return fields


def _parse_integer(digits: str) -> float:
    # Infinity is refused later, when the field's name is known.
    return int(digits) if len(digits.lstrip("-")) <= MAX_DIGITS else math.inf


_decoder = json.JSONDecoder(object_pairs_hook=_parse_object, parse_int=_parse_integer)
