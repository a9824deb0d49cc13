import codecs
import io
import struct
import warnings
import zipfile
from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any

from departments.errors import Refused
from departments.tables.choices import Questions
from departments.tables.encodings import certain_encoding
from departments.tables.features import Feature, feature_sheet
from departments.tables.limits import MOST_MAP_BYTES, check_size
from departments.tables.sheet import Sheet


def read_shapefiles(archive: zipfile.ZipFile, names: list[str], questions: Questions) -> list[Sheet]:
    check_size(sum(member.file_size for member in archive.infolist()), MOST_MAP_BYTES, "Unpacked, the map")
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
    return [feature_sheet("", _features(parts), projection, questions)]


def _features(parts: dict[str, bytes]) -> list[Feature]:
    import shapefile

    files: Any = {ending: io.BytesIO(parts[ending]) for ending in ("shp", "shx", "dbf") if ending in parts}
    try:
        with warnings.catch_warnings(action="ignore"), shapefile.Reader(**files, encoding=_encoding(parts)) as reader:
            records = reader.iterRecords(deleted_as_None=True)
            return [
                (record.as_dict(), shape.__geo_interface__ if shape and shape.points else None)
                for record, shape in zip(records, reader.iterShapes(), strict=True)
                if record is not None
            ]
    except UnicodeDecodeError as error:
        raise Refused("The shapefile's text is not in the encoding that it names. Export it as UTF-8.") from error
    except (shapefile.ShapefileException, shapefile.GeoJSON_Error, struct.error, LookupError, ValueError) as error:
        raise Refused("The shapefile is damaged, or its parts do not belong together. Export it again.") from error


def _encoding(parts: dict[str, bytes]) -> str:
    with suppress(LookupError, ValueError):
        return codecs.lookup(parts["cpg"].decode("ascii").strip().removeprefix("ANSI ")).name
    header_length = int.from_bytes(parts["dbf"][8:10], "little")
    return certain_encoding(b"  " + parts["dbf"][header_length:]) or "utf-8"
