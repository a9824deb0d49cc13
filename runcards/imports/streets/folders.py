"""The maps that lie beside a department file."""

import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from common.errors import Refused
from departments.management.terminal import printable
from importing.preview import Preview, RowAction
from runcards.department_file import DepartmentFile
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.imports.streets.centerlines import StreetReader
from runcards.imports.streets.columns import ADDRESSES, STREETS
from runcards.imports.streets.points import PointReader, house_numbers_beside
from runcards.imports.streets.summary import points_in_brief, report_streets, streets_in_brief
from runcards.imports.streets.surroundings import Surroundings
from tables.choices import ImportChoices
from tables.limits import MAX_BYTES, check_size
from tables.table import Table

# What a GIS or an editor leaves beside a map.
SIDE_FILE = re.compile(
    r".*(\.(q[a-z]{2}|sb[nx]|ai[nh]|atx|csvt|lyrx?|lock|bak|md5?)|(?<!\.osm)\.xml|~|-shm|-wal)", re.IGNORECASE
)
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def with_maps(file: DepartmentFile, paths: dict[str, list[Path]], say: Callable[[str], object]) -> DepartmentFile:
    """Return the file with the maps at these paths, which are by kind of import. Raises Refused, naming the map.

    A map takes the place of any that the file names. `say` is given its summary and the remarks of its preview.
    """
    surroundings = Surroundings(file.department.time_zone, file, file.policy)
    maps: dict[str, Centerlines | AddressPoints] = {}
    for kind in ("addresses", "streets"):
        if not (parts := _without_side_files(paths[kind])):
            continue
        preview = Preview(ImportChoices())
        try:
            table = Table(
                _content(parts), STREETS if kind == "streets" else ADDRESSES, preview.choices, preview.questions
            )
            preview.layout = table.layout
            table.check_columns()
            briefs = _read(kind, table, preview, surroundings, maps)
        except Refused as refusal:
            preview.add(None, RowAction.REFUSED, "The file", refusal.message)
        if not preview.is_clear:
            raise Refused(_refusal(parts[0], kind, preview))
        for line in (*briefs, *preview.remarks):
            say(printable(f"{parts[0].name}: {line}"))
    hashes = {setting: data.pack()[0] for setting, data in maps.items()}
    for setting, sha256 in hashes.items():
        if getattr(file.policy.settings, setting) not in ("", sha256):
            say(f"The folder's {maps[setting].kind} are not those that “{setting}” names, and take their place.")
    settings = replace(file.policy.settings, **hashes)  # type: ignore[arg-type]
    by_hash = {hashes[setting]: data for setting, data in maps.items()}
    return replace(file, policy=replace(file.policy, settings=settings), maps=by_hash)


def _read(
    kind: str, table: Table, preview: Preview, surroundings: Surroundings, maps: dict[str, Centerlines | AddressPoints]
) -> list[str]:
    """Add what the table holds to `maps`, by setting, and return a sentence about each."""
    if kind == "addresses":
        maps["address_points"] = points = PointReader(table, preview, surroundings).read()
        return [f"{points_in_brief(points)}."]
    reader = StreetReader(table, preview, surroundings)
    maps["street_map"] = streets = reader.read()
    briefs = [f"{streets_in_brief(streets)}."]
    numbers = house_numbers_beside(reader) if table.is_osm and "address_points" not in maps else None
    if numbers:
        maps["address_points"] = numbers
        briefs.append(f"{points_in_brief(numbers)}.")
    report_streets(streets, surroundings.stations, preview, has_points="address_points" in maps)
    return briefs


def _without_side_files(paths: list[Path]) -> list[Path]:
    """Return the one file, or the parts of one shapefile with its .shp first. Refuses two maps of a kind."""
    paths = [path for path in paths if not SIDE_FILE.fullmatch(path.name)]
    parts = [path for ending in SHAPEFILE_PARTS for path in paths if path.suffix.lower() == ending]
    has_shapefile = bool(parts) and parts[0].suffix.lower() == ".shp"
    whole = [path for path in paths if path not in parts] + parts[: int(has_shapefile)]
    if len(whole) > 1:
        raise Refused(f"{whole[0].parent} has both {whole[0].name} and {whole[1].name}. Keep one of them.")
    if parts and not whole:
        raise Refused(f"{parts[0]} is one part of a shapefile, and its .shp is missing.")
    return parts if has_shapefile else whole


def _content(parts: list[Path]) -> bytes:
    """Return a file's bytes. A shapefile's parts, or a geodatabase's folder, are zipped as they would be uploaded."""
    try:
        is_one_file = len(parts) == 1 and not parts[0].is_dir()
        files = [path for path in parts[0].iterdir() if path.is_file()] if parts[0].is_dir() else parts
        check_size(sum(path.stat().st_size for path in files), MAX_BYTES if is_one_file else STREETS.maps.most_bytes)
        if is_one_file:
            return parts[0].read_bytes()
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
            for path in files:
                archive.write(path, path.name)
        return packed.getvalue()
    except OSError as error:
        raise Refused(f"Cannot read it: {error.strerror}.") from error


def _refusal(path: Path, kind: str, preview: Preview) -> str:
    problems = preview.as_json(5)["problems"]
    lines = [f"Row {each['row']}: {each['message']}" if each["row"] else each["message"] for each in problems]
    if any(question.is_open for question in preview.questions.asked.values()):
        lines.append(
            "Questions cannot be answered in a folder. Load the department without this file, "
            f"and then run `runcards import_file DEPARTMENT {kind} FILE`."
        )
    return "\n".join(printable(f"{path}: {line}") for line in lines)
