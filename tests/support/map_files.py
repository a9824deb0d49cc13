"""Small files of streets and address points near Elm Park, and reading them with no database."""

import io
from dataclasses import replace

import shapefile

from common.errors import Refused
from importing.preview import Preview
from runcards.department_file import read_department_file
from runcards.imports.streets.centerlines import StreetReader
from runcards.imports.streets.columns import ADDRESSES, STREETS
from runcards.imports.streets.points import PointReader
from runcards.imports.streets.summary import report_streets
from runcards.imports.streets.surroundings import Surroundings
from tables.choices import ImportChoices
from tables.table import Table
from tests.support.imports import ELM
from tests.support.table_writers import geojson, zipped

ELM_FILE = read_department_file(ELM)
# From Station 1 to Station 2: a tenth of a degree, 6.9 miles.
MAIN = [[-94.1, 36.3], [-94.1, 36.4]]


def line(*points):
    return {"type": "LineString", "coordinates": list(points or MAIN)}


def point(longitude=-94.1, latitude=36.3):
    return {"type": "Point", "coordinates": [longitude, latitude]}


def blocks(*rows):
    """Return GeoJSON with a feature for each row of fields, end to end northward from Station 1."""
    return geojson(*((row, line([-94.1, 36.3 + n / 100], [-94.1, 36.3 + (n + 1) / 100])) for n, row in enumerate(rows)))


def lines_zip(fields, points, prj=""):
    """Return a zipped shapefile of one line, which has heights."""
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        for name in fields:
            writer.field(name, "C")
        writer.record(*fields.values())
        writer.linez([[[*each, 400] for each in points]])
    return zipped({f"streets.{ending}": part.getvalue() for ending, part in parts.items()} | {"streets.prj": prj})


def osm(*ways, nodes=(), more=""):
    """Return OpenStreetMap XML. Node n is n thousandths of a degree north of Station 1, and `nodes` gives some tags.

    A way is its tags, which puts it on two nodes of its own, or else its tags and its nodes.
    """

    def tags(values):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in values.items())

    parts = [
        f'<node id="{n}" lat="{36.3 + n / 1000:.3f}" lon="-94.1">{tags(dict(nodes).get(n, {}))}</node>'
        for n in range(1, 40)
    ]
    for number, way in enumerate(ways, 1):
        values, refs = way if isinstance(way, tuple) else (way, (number, number + 1))
        members = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        parts.append(f'<way id="{number}">{members}{tags(values)}</way>')
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">{"".join(parts)}{more}</osm>'


class Reading:
    """What a file is read as: its `data`, or else its `problems` and `open_questions`."""

    def __init__(self, content, kind="streets", time_zone="America/Chicago", has_stations=True, **choices):
        self.preview = preview = Preview(ImportChoices(**choices))
        fleet = ELM_FILE if has_stations else replace(ELM_FILE, stations=())
        surroundings = Surroundings(time_zone, fleet, ELM_FILE.policy)
        form, reader = (STREETS, StreetReader) if kind == "streets" else (ADDRESSES, PointReader)
        self.data, refusal = None, ""
        try:
            table = Table(
                content.encode() if isinstance(content, str) else content, form, preview.choices, preview.questions
            )
            preview.layout = table.layout
            table.check_columns()
            self.data = reader(table, preview, surroundings).read()
            if kind == "streets":
                report_streets(self.data, surroundings.stations, preview, has_points=False)
        except Refused as error:
            refusal = error.message
        self.problems = " ".join([*(each["message"] for each in preview.as_json()["problems"]), refusal]).strip()
        self.open_questions = [question.key for question in preview.questions.asked.values() if question.is_open]
        self.remarks = " ".join(preview.remarks)


def read_all(content, kind="streets", **options):
    """Return the segments or address points of a file that has no problems."""
    reading = Reading(content, kind, **options)
    assert reading.problems == ""
    return list(reading.data)
