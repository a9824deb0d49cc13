"""Decoding a department file and removing what text editors add to it."""

import re
import unicodedata

from runcards.department_file.errors import DepartmentFileError
from tables.formats.encodings import certain_encoding


def decode(content: bytes, encoding: str = "") -> str:
    """Return the file's text. Unless `encoding` is given, it must be Unicode or a code page that can be detected."""
    encoding = encoding or certain_encoding(content) or "utf-8"
    try:
        return content.decode(encoding)
    except LookupError as error:
        raise DepartmentFileError(f"“{encoding}” is not a text encoding.") from error
    except UnicodeDecodeError as error:
        line = tidy(content[: error.start].decode(encoding, "replace")).count("\n") + 1
        raise DepartmentFileError(f"Line {line} is not {encoding.upper()} text. Save the file as UTF-8.") from error


def tidy(text: str) -> str:
    """Return the text with plain line ends and spaces, and without the invisible marks that editors add."""
    text = re.sub(r"\r*\n|\r", "\n", text.rstrip("\x1a"))
    text = re.sub("[\ufeff\u200b]", "", text).replace("\xa0", " ")
    return unicodedata.normalize("NFC", text)


def without_tabs(text: str) -> list[str]:
    """Return the text with its indenting tabs expanded to 2, 4 and 8 spaces, or an empty list if it has none.

    YAML forbids indenting with tabs, and the width that the editor showed is unknown.
    """
    indent = re.compile(r"^[ -]*\t[ \t-]*", re.MULTILINE)
    if not indent.search(text):
        return []

    def spaced(width: int) -> str:
        return indent.sub(lambda found: found[0].expandtabs(width), text)

    return [spaced(width) for width in (2, 4, 8)]
