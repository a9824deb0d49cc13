"""The error for notation that cannot be read."""

from collections.abc import Iterable

from runcards.engine.names import listed


class NotationError(ValueError):
    """Text that cannot be read as exactly one assignment."""

    def __init__(
        self, message: str, *, unknown: Iterable[str] = (), meanings: Iterable[str] = (), is_about_count: bool = False
    ) -> None:
        super().__init__(message)
        self.is_about_count = is_about_count
        # Spellings that matched nothing, for an importer to offer for mapping.
        self.unknown = tuple(unknown)
        self.meanings = tuple(meanings)


def ambiguous(text: str, meanings: list[str], advice: str) -> NotationError:
    """Return the error for text that has several meanings, listing them with advice on how to say which."""
    choices = listed((f"“{meaning}”" for meaning in meanings), "or")
    return NotationError(f"“{text}” could mean {choices}. {advice}", meanings=meanings)
