"""Zipped shapefiles."""

import io
import re
import struct
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from common.errors import Refused
from tables.choices import Questions
from tables.formats.delimited import choose_encoding
from tables.formats.encodings import is_readable, readable_as
from tables.formats.maps.features import ANY_MAP, Feature, FeatureRows, MapSpec
from tables.limits import check_size
from tables.sheet import Sheet

RECORD_COUNT = slice(4, 8)
LANGUAGE_BYTE = 29
# The values of a DBF's language byte for each code page. 0x57, "whichever Windows used", names none.
LANGUAGES = {
    "cp437": b"\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b",
    "cp850": b"\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
    "cp852": b"\x1f\x22\x23\x40\x64\x87",
    "cp857": b"\x6b\x88",
    "cp860": b"\x24",
    "cp861": b"\x67",
    "cp863": b"\x1c\x6c",
    "cp865": b"\x08\x17\x66",
    "cp866": b"\x26\x65",
    "cp737": b"\x6a\x86",
    "cp874": b"\x50\x7c",
    "cp932": b"\x13\x7b",
    "cp936": b"\x4d\x7a",
    "cp949": b"\x4e\x79",
    "cp950": b"\x4f\x78",
    "cp1250": b"\xc8",
    "cp1251": b"\xc9",
    "cp1252": b"\x03\x58\x59",
    "cp1253": b"\xcb",
    "cp1254": b"\xca",
    "cp1257": b"\xcc",
    "mac_roman": b"\x04",
}


def read_shapefiles(
    archive: zipfile.ZipFile, names: list[str], questions: Questions, spec: MapSpec = ANY_MAP
) -> list[Sheet]:
    """Return one layer of the zip as a sheet, asking which if it holds several."""
    check_size(sum(member.file_size for member in archive.infolist()), spec.most_bytes, "Unpacked, the map")
    members = {name.lower(): name for name in names}
    layers = [name[:-4] for name in names if name.lower().endswith(".shp")]
    layer = layers[0]
    if len(layers) > 1:
        layer = questions.ask("sheet", "The zip holds several shapefiles. Which one?", [(n, n) for n in layers])
    parts = {
        ending: archive.read(members[name])
        for ending in ("shp", "shx", "dbf", "prj", "cpg")
        if (name := f"{layer}.{ending}".lower()) in members
    }
    if "dbf" not in parts:
        raise Refused(f"The zip has no {PurePosixPath(layer).name}.dbf, which holds the names. Zip all of its files.")
    projection = parts.get("prj", b"").decode("utf-8-sig", "ignore").strip()
    # A damaged header may claim more records than it has bytes.
    spec.check_count(min(int.from_bytes(parts["dbf"][RECORD_COUNT], "little"), len(parts["dbf"])))
    return [FeatureRows(_features(parts, _encoding(parts, questions)), spec).sheet(projection, questions)]


def _features(parts: dict[str, bytes], encoding: str) -> Iterator[Feature]:
    import shapefile

    files: Any = {ending: io.BytesIO(parts[ending]) for ending in ("shp", "shx", "dbf") if ending in parts}
    try:
        with warnings.catch_warnings(action="ignore"), shapefile.Reader(**files, encoding=encoding) as reader:
            records = reader.iterRecords(deleted_as_None=True)
            for record, shape in zip(records, reader.iterShapes(), strict=True):
                if record is not None:
                    yield record.as_dict(), shape.__geo_interface__ if shape and shape.points else None
    except UnicodeDecodeError as error:
        raise Refused("The shapefile's text is not in the encoding that it names. Export it as UTF-8.") from error
    except (shapefile.ShapefileException, shapefile.GeoJSON_Error, struct.error, LookupError, ValueError) as error:
        raise Refused("The shapefile is damaged, or its parts do not belong together. Export it again.") from error


def _encoding(parts: dict[str, bytes], questions: Questions) -> str:
    """Return the encoding that the .cpg or else the language byte names. Failing those, it is worked out or asked."""
    table = parts["dbf"]
    # Zeros, which pad some fields, would make it look like UTF-16.
    text = table[int.from_bytes(table[8:10], "little") :].replace(b"\0", b" ")
    if not questions.given("encoding"):
        if named := readable_as(text, _code_page(parts.get("cpg", b"").decode("utf-8-sig", "ignore"))):
            return named
        # Programs that write UTF-8 often leave the language byte at its default.
        if is_readable(text, "utf-8"):
            return "utf-8"
        language = table[LANGUAGE_BYTE : LANGUAGE_BYTE + 1]
        if named := readable_as(text, next((name for name, values in LANGUAGES.items() if language in values), "")):
            return named
    return choose_encoding(text, questions)


def _code_page(written: str) -> str:
    """Return the encoding for a .cpg's spelling, such as 88592, ISO 8859-2, ANSI 1250 or 65001."""
    name = written.strip("\0\x1a \t\r\n").upper()
    if iso := re.fullmatch(r"(?:ISO)?[-_ ]?(?:8859[-_ ]?(\d\d?)|2859(\d))", name):
        return f"iso8859_{iso[1] or iso[2]}"
    if page := re.fullmatch(r"(?:ANSI|OEM|CP|WIN|WINDOWS)?[-_ ]?(\d{3,5})", name):
        return {"65001": "utf-8", "28605": "iso8859_15", "10000": "mac_roman"}.get(page[1], f"cp{page[1]}")
    return name
