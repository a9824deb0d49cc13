"""Which encoding a file's bytes are in."""

import codecs
import re
from itertools import islice

# UTF-32's little-endian mark starts with UTF-16's. With no mark, the zeros in the first letter show the width.
MARKS = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0[^\0]", "utf-16-be"),
    (rb"[^\0]\0", "utf-16-le"),
    (rb"\xef\xbb\xbf", "utf-8"),
)
# What text looks like when it is read in the wrong code page, or is UTF-8 mixed with one.
NOT_WESTERN = re.compile(
    r"[^\0-\x7f\xa0‘’“”–—…•°§½¼¾×àáâäçèéêëíîïñóôöúûüÁÉÍÑÓÚ]|[à-ü]{3}|[a-z][‘“”–—…•°§\xa0][a-z]|[a-z][ÁÉÍÑÓÚ]| [Ñà-ü] \D"
)
# Larger pieces fragment the heap, which can cost as much memory again as the file.
CHUNK = 1 << 16


def marked_encoding(content: bytes) -> str:
    """Return the Unicode encoding that the first bytes show. Blank if they show none."""
    return next((name for start, name in MARKS if re.match(start, content)), "")


def is_readable(content: bytes, encoding: str) -> bool:
    """Return whether all of the bytes can be decoded in this encoding."""
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for start in range(0, len(content), CHUNK):
            decoder.decode(content[start : start + CHUNK])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def readable_as(content: bytes, name: str) -> str:
    """Return Python's name for an encoding that a file names. Blank if it is unknown, or the bytes are not in it."""
    try:
        # This refuses the codecs that are not for text, such as "zip".
        b"text".decode(name, "ignore")
    except (LookupError, ValueError):
        return ""
    return codecs.lookup(name).name if is_readable(content, name) else ""


def without_padding(text: str) -> str:
    """Return the text without a byte-order mark before it, or the padding that old systems put after it."""
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def accented_parts(content: bytes) -> bytes:
    """Return the first 5,000 runs of bytes beyond ASCII, a line for each, with the letters around them."""
    found = islice(re.finditer(rb"[\x80-\xff]+", content), 5000)
    return b"\n".join(content[max(run.start() - 12, 0) : run.end() + 12] for run in found)


def certain_encoding(content: bytes) -> str:
    """Return the Unicode form, or the code page that gives ordinary Western text. Blank if the bytes do not tell."""
    if marked := marked_encoding(content):
        return marked
    if is_readable(content, "utf-8"):
        return "utf-8"
    parts = accented_parts(content)
    readings = {name: parts.decode(name, "replace") for name in ("cp1252", "mac_roman", "cp850")}
    ordinary = [name for name, text in readings.items() if not NOT_WESTERN.search(text)]
    return ordinary[0] if ordinary[:1] == ["cp1252"] or len(ordinary) == 1 else ""
