"""The containers that office files come in: a zip of XML parts, or the compound file of older versions."""

import io
import posixpath
import zipfile
from typing import Any

from common.errors import Refused
from tables.formats.safe_xml import parse_member

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
DAMAGED_WORKBOOK = "The workbook is damaged. Open it in a spreadsheet and save it again as XLSX."
HAS_PASSWORD = "The file has a password. Open it, save a copy without the password, and import that."


def related_parts(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """Return the names of the parts that this part refers to, both by id and by kind, such as "styles"."""
    folder, name = posixpath.split(part)
    found = {}
    for link in parse_member(archive, posixpath.join(folder, "_rels", f"{name}.rels")):
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
        found[link.get("Id", "")] = found[link.get("Type", "").rpartition("/")[2]] = target
    return found


def workbook_stream(content: bytes) -> bytes:
    """Return the workbook in a compound file. One that holds anything else is refused, saying what it is."""
    from xlrd.compdoc import CompDoc

    try:
        compound: Any = CompDoc(content, logfile=io.StringIO())
        names = {entry.name.lower() for entry in compound.dirlist}
        _check_chains(compound)
        is_word = "worddocument" in names
        stream = None if is_word else compound.get_named_stream("Workbook") or compound.get_named_stream("Book")
    # xlrd raises whatever its parser trips over.
    except Exception as error:
        raise Refused("This old Excel or Word file is damaged. Open it, and save it as XLSX or DOCX.") from error
    if "encryptedpackage" in names:
        raise Refused(HAS_PASSWORD)
    if is_word:
        raise Refused("This is an old Word file (.doc). In Word, choose Save As and Word Document (.docx).")
    if not stream:
        raise Refused("This Office file is not a workbook or a Word document. Save its table as XLSX or CSV.")
    return stream


def _check_chains(compound: Any) -> None:
    """Raise ValueError if a small workbook's sectors run in a circle, which xlrd would follow for ever."""
    for entry in compound.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < compound.min_size_std_stream:
            sector = entry.first_SID
            for _ in range(compound.min_size_std_stream):
                sector = compound.SSAT[sector] if sector >= 0 else sector
            if sector >= 0:
                raise ValueError(entry.name)
