"""From a file as an editor saved it to plain text."""

import codecs
import re
import unicodedata

from runcards.department_file.errors import DepartmentFileError

# UTF-32's little-endian mark starts with UTF-16's. With no mark, the zeros in the first letter show the width.
WIDE = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0[^\0]", "utf-16-be"),
    (rb"[^\0]\0", "utf-16-le"),
)
# What another code page, or UTF-8 mixed with one, looks like when it is read as Windows-1252.
NOT_WESTERN = re.compile(
    r"[^\0-\x7f\xa0‘’“”–—…•°§½¼¾×àáâäçèéêëíîïñóôöúûüÁÉÍÑÓÚ]|[à-ü]{3}|[a-z][‘“”–—…•°§\xa0][a-z]|[a-z][ÁÉÍÑÓÚ]"
)


def decode(content: bytes, encoding: str = "") -> str:
    """Unicode in any form, or Windows-1252 where that reading gives ordinary Western text."""
    marked = encoding or next((name for start, name in WIDE if re.match(start, content)), "")
    try:
        return content.decode(marked or "utf-8")
    except LookupError as error:
        raise DepartmentFileError(f"“{encoding}” is not a text encoding.") from error
    except UnicodeDecodeError as error:
        if not marked and not content.startswith(codecs.BOM_UTF8):
            western = content.decode("cp1252", "replace")
            if not NOT_WESTERN.search(western):
                return western
        line = tidy(content[: error.start].decode(marked or "utf-8", "replace")).count("\n") + 1
        name = (marked or "utf-8").upper()
        raise DepartmentFileError(f"Line {line} is not {name} text. Save the file as UTF-8.") from error


def tidy(text: str) -> str:
    """Without the marks that editors add and people cannot see."""
    text = re.sub(r"\r*\n|\r", "\n", text.rstrip("\x1a"))
    text = re.sub("[\ufeff\u200b]", "", text).replace("\xa0", " ")
    return unicodedata.normalize("NFC", text)


def without_tabs(text: str) -> list[str]:
    """YAML forbids indenting with tabs, so this is the text at each width that an editor may have shown."""
    indent = re.compile(r"^[ -]*\t[ \t-]*", re.MULTILINE)
    if not indent.search(text):
        return []

    def spaced(width: int) -> str:
        return indent.sub(lambda found: found[0].expandtabs(width), text)

    return [spaced(width) for width in (2, 4, 8)]
