"""What becomes of one thing that the file does not list: it is kept, refused or removed."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress

from common.errors import Refused
from importing.preview import Preview, RowAction
from runcards.engine.names import listed
from runcards.imports.usual_names import spelling_key
from tables.table import Row

MAX_WORDS_IN_NAME = 10
MAX_USES_SHOWN = 4


class Unlisted:
    """Decides and previews what becomes of each thing that the file does not list.

    `unread` holds the rows that were refused or left out. Whatever one of them names counts as listed.
    """

    def __init__(self, preview: Preview, unread: Sequence[Row]) -> None:
        self.unread = unread
        self._preview = preview
        self._named: dict[Hashable, int] = {}
        for number, text in preview.passed_over:
            for key in _keys_in_line(text.split(), is_row=number in preview.unread_numbers):
                self._named.setdefault(key, number)

    def spare(self, keys_in: Callable[[Row], Iterable[Hashable]]) -> None:
        """Note what each unread row names. `keys_in` may refuse a row, and what it has given by then counts."""
        for row in self.unread:
            with suppress(Refused):
                for key in keys_in(row):
                    if key:
                        self._named.setdefault(key, row.number)

    def is_spared(self, subject: str, keys: Iterable[Hashable]) -> bool:
        """Return whether a row that was not read has one of these keys, and say so in the preview."""
        number = next((self._named[key] for key in keys if key in self._named), None)
        if number is not None:
            self._preview.add(None, RowAction.SKIPPED, subject, f"Kept, since row {number} names it and was not read.")
        return number is not None

    def is_in_use(self, subject: str, reason: str) -> bool:
        """Return whether there is a reason to keep it. That stops the import, unless what is refused is left out."""
        if reason and self._preview.choices.leave_out_refused:
            self._preview.add(None, RowAction.SKIPPED, subject, f"Kept, as you asked, since {reason}.")
        elif reason:
            message = f"{subject} is not in the file, but must stay, since {reason}."
            self._preview.add(None, RowAction.REFUSED, subject, message, is_in_use=True)
        return bool(reason)

    def remove(self, subject: str, detail: str = "Not in the file.") -> None:
        """Preview the removal. The caller makes it."""
        self._preview.add(None, RowAction.REMOVED, subject, detail)


def _keys_in_line(words: list[str], *, is_row: bool) -> list[str]:
    """Return every phrase of a row, such as a hidden one, or the start of a line that seemed to be a title."""
    starts = range(len(words)) if is_row else [0]
    phrases = (words[start : start + size + 1] for start in starts for size in range(MAX_WORDS_IN_NAME))
    keys = filter(None, (spelling_key(" ".join(phrase)) for phrase in phrases))
    # The number that starts "1 of 3" is not a station's.
    return [key for key in keys if is_row or len(words) == 1 or not key.isdecimal()]


def first_few(names: Iterable[str]) -> str:
    """Return the first few names as a phrase, with how many more there are."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - MAX_USES_SHOWN
    return listed([*distinct[:MAX_USES_SHOWN], f"{more:,} more"] if more > 0 else distinct)


def named_in(uses: Iterable[str]) -> str:
    """Return "it is named in …" for these uses, or "" if there are none."""
    phrase = first_few(uses)
    return f"it is named in {phrase}" if phrase else ""
