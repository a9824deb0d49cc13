"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial

from common.errors import Refused
from tables.choices import Questions
from tables.formats.encodings import accented_parts, certain_encoding, is_readable, without_padding
from tables.limits import MAX_CELL_LENGTH
from tables.sheet import Sheet

SEPARATORS = "\t,;|"
# Columns lined up with spaces, as text copied from a PDF often is.
SPACES = "  "
CODE_PAGES = ("cp1252", "mac_roman", "cp850", "cp1250", "iso8859_2", "cp1251", "shift_jis", "gb18030", "cp949")

csv.field_size_limit(MAX_CELL_LENGTH)


def choose_encoding(content: bytes, questions: Questions) -> str:
    """Return the text's encoding, asking the user if the bytes do not tell."""
    encoding = "" if questions.given("encoding") else certain_encoding(content)
    if encoding:
        if not is_readable(content, encoding):
            raise Refused(f"The file starts as {encoding.upper()} text, but part of it is not. Save it as UTF-8.")
        return encoding
    from charset_normalizer import from_bytes

    parts = accented_parts(content)
    likely = [match.encoding for match in from_bytes(content[:200_000])][:2]
    options = [
        (name, f"{name}, which reads “{' '.join(parts[:60].decode(name, 'ignore').split())}”")
        for name in dict.fromkeys(["utf-8", *CODE_PAGES, *likely])
        if is_readable(content, name)
    ]
    text = "The file is not UTF-8, and its accented letters could be in several encodings. Which is it in?"
    return questions.ask("encoding", text, options)


def readings(content: bytes, encoding: str) -> list[Sheet]:
    """Return a sheet for each separator that the text may use. The headings later decide among them."""
    start = content[:200_000].decode(encoding, "ignore").lstrip("\ufeff")
    # Old systems pad their cells with zeros, so those alone do not make a file binary.
    if "\0" in start and re.search("[\x01-\x08]", start):
        raise Refused("This is not a text file or a workbook. Save it as CSV or XLSX.")
    if declared := re.match(r'"?sep=(.)"?[\r\n]', start, re.IGNORECASE):
        separators = [declared[1]]
    else:
        separators = [separator for separator in (*SEPARATORS, SPACES) if separator in start] or [","]
    length = content.count(b"\n") or content.count(b"\r")
    return [
        Sheet(lines=partial(_lines, content, encoding, separator), length=length, separator=separator)
        for separator in separators
    ]


def _lines(content: bytes, encoding: str, separator: str) -> Iterator[list[str]]:
    text = _decoded_lines(content, encoding)
    if separator == SPACES:
        yield from (re.split(r" {2,}", line.strip()) for line in text)
        return
    if separator == "\t" and not _quotes_pair_up(content, encoding):
        # Text copied from a document is not quoted: a quotation mark in it is just that.
        yield from (line.rstrip("\r\n").split("\t") for line in text)
        return
    number = 0
    try:
        for number, cells in enumerate(_reader(text, separator), 1):  # noqa: B007
            yield cells
    except csv.Error as error:
        too_long = "field larger" in str(error)
        cause = f"a cell is over {MAX_CELL_LENGTH:,} characters" if too_long else "its quotation marks do not pair up"
        raise Refused(f"Row {number + 1} cannot be read: {cause}.") from error


def _reader(text: Iterator[str], separator: str) -> Iterator[list[str]]:
    if separator != "\t":
        # A space after a closing quote is as harmless as one before an opening quote.
        padded = re.compile(rf'(?<!")" +(?=[{re.escape(separator)}\r\n]|$)')
        text = (padded.sub('"', line) if '" ' in line else line for line in text)
    return csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)


def _quotes_pair_up(content: bytes, encoding: str) -> bool:
    try:
        for _ in _reader(_decoded_lines(content, encoding), "\t"):
            pass
    except csv.Error:
        return False
    return True


def _decoded_lines(content: bytes, encoding: str) -> Iterator[str]:
    """Yield each line of text. Every line is unpadded, since joined files have byte-order marks in the middle too."""
    text = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
    while line := text.readline(2 * MAX_CELL_LENGTH):
        if len(line) == 2 * MAX_CELL_LENGTH:
            raise Refused(f"A line is over {2 * MAX_CELL_LENGTH:,} characters long. Is this a table?")
        yield without_padding(line)
