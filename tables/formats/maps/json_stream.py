"""A JSON map's features, parsed one at a time. Parsed whole, a map takes ten times its size in memory."""

import json
import re
from collections.abc import Iterator
from typing import Any

# A GeoJSON sequence puts a record separator before each feature.
SPACE = re.compile(r"[ \t\r\n\x1e]*")


class JsonFeatures:
    """Iterates once over the features of a collection, of a list, or of a file that has one to a line.

    Afterwards `members` holds the rest of the collection, such as its `crs`. Raises JSONDecodeError.
    """

    def __init__(self, text: str) -> None:
        self.members: dict[str, Any] = {}
        self._text = text
        self._at = 0
        self._decode = json.JSONDecoder().raw_decode

    def __iter__(self) -> Iterator[Any]:
        if self._peek() == "[":
            yield from self._items()
        else:
            yield from self._first_object()
        while self._peek():
            yield self._value()
        self._text = ""

    def _first_object(self) -> Iterator[Any]:
        """Yield the object's features, or the object itself if it has no list of them."""
        is_collection = False
        for _ in self._entries("{", "}"):
            if self._peek() != '"':
                raise self._error("Expecting property name enclosed in double quotes")
            name = self._value()
            self._take(":")
            if name == "features" and self._peek() == "[":
                is_collection = True
                yield from self._items()
            else:
                self.members[name] = self._value()
        if not is_collection:
            yield self.members

    def _items(self) -> Iterator[Any]:
        for _ in self._entries("[", "]"):
            yield self._value()

    def _entries(self, opening: str, closing: str) -> Iterator[None]:
        """Pause at the start of each entry between the brackets, for the caller to read it."""
        self._take(opening)
        if self._peek() != closing:
            yield
            while self._peek() != closing:
                self._take(",")
                yield
        self._take(closing)

    def _value(self) -> Any:
        self._peek()
        value, self._at = self._decode(self._text, self._at)
        return value

    def _peek(self) -> str:
        """Move to the next character that is not a space, and return it. Blank at the end."""
        self._at = SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
        return self._text[self._at : self._at + 1]

    def _take(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._error(f"Expecting '{mark}' delimiter")
        self._at += 1

    def _error(self, message: str) -> json.JSONDecodeError:
        return json.JSONDecodeError(message, self._text, self._at)
