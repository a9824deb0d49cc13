"""The error for notation that cannot be read."""

from collections.abc import Iterable

from runcards.engine.names import listed

LIMITS = "See “Rules that cannot be written” in the manual (docs/chiefs/limits.md)."


class NotationError(ValueError):
    """Text that cannot be read as exactly one assignment."""

    def __init__(
        self,
        message: str,
        *,
        unknown: Iterable[str] = (),
        meanings: Iterable[str] = (),
        is_about_count: bool = False,
        is_about_form: bool = False,
    ) -> None:
        super().__init__(message)
        self.is_about_count = is_about_count
        # Spellings that matched nothing, for an importer to offer for mapping.
        self.unknown = tuple(unknown)
        # None of those is a name: each is a form such as "if available", which an importer may keep as a note.
        self.is_about_form = is_about_form
        self.meanings = tuple(meanings)


def ambiguous(text: str, meanings: list[str], advice: str) -> NotationError:
    """Return the error for text that has several meanings, listing them with advice on how to say which."""
    choices = listed((f"“{meaning}”" for meaning in meanings), "or")
    return NotationError(f"“{text}” could mean {choices}. {advice}", meanings=meanings)


def unsupported(text: str, advice: str) -> NotationError:
    """Return the error for a form that paper cards have and the notation has not, with what to write instead."""
    return NotationError(f"“{text}” is not supported. {advice} {LIMITS}")
