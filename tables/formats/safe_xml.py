"""Reading XML that cannot be trusted. A DOCTYPE is refused, so there are no entities to expand or fetch."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from common.errors import Refused
from tables.limits import MAX_XML_BYTES, check_size

CHUNK = 1 << 16
DAMAGE = (
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
    expat.ExpatError,
    zipfile.BadZipFile,
    zlib.error,
)


@contextmanager
def refusing_damage(message: str) -> Iterator[None]:
    """Turn what a broken archive, broken XML or nonsense within it raises into a refusal."""
    try:
        yield
    except DAMAGE as error:
        raise Refused(message) from error


def elements(file: IO[bytes]) -> Iterator[Element]:
    """Yield each element as it ends, with the namespace dropped from its tag. The root comes last."""
    _refuse_doctype(file)
    file.seek(0)
    names: dict[str, str] = {}
    for _, element in ElementTree.iterparse(file):
        if element.tag not in names:
            names[element.tag] = element.tag.rpartition("}")[2]
        element.tag = names[element.tag]
        yield element


def plain_attributes(element: Element) -> dict[str, str]:
    """Return the attributes without their namespaces. Of two with one name, the first is kept."""
    return {name.rpartition("}")[2]: value for name, value in reversed(element.attrib.items())}


def parse(content: bytes) -> Element:
    """Return the root of the whole tree, with no namespaces in tags or attributes."""
    check_size(len(content), MAX_XML_BYTES, "Unpacked, the file")
    for element in elements(io.BytesIO(content)):
        if element.keys():
            element.attrib = plain_attributes(element)
    return element


def parse_member(archive: zipfile.ZipFile, name: str) -> Element:
    """Return the tree of a file in the archive, or an empty element if there is none of that name."""
    if name not in archive.namelist():
        return Element("")
    check_size(archive.getinfo(name).file_size, MAX_XML_BYTES, "Unpacked, the file")
    return parse(archive.read(name))


def _refuse_doctype(file: IO[bytes]) -> None:
    def refuse(*_: object) -> None:
        raise Refused("The file's XML has a DOCTYPE, which is not read. Save it again from the program that made it.")

    started: list[str] = []
    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = lambda name, _: started.append(name)
    # A DOCTYPE can only come before the first element.
    while chunk := file.read(CHUNK):
        parser.Parse(chunk)
        if started:
            break
