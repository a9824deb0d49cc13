"""A row's position: in two columns or one, in degrees or a projection."""

import re
from datetime import datetime, tzinfo

from common.errors import Refused
from tables.choices import Questions, match_key
from tables.formats.maps.projections import DECIMALS, to_degrees
from tables.layouts import Column
from tables.table import Row

POSITION_COLUMNS = (
    Column("latitude", "Latitude", "latitude,lat,lat dd,gps lat,point y,y,y coord,y coordinate,geo y,northing"),
    Column(
        "longitude",
        "Longitude",
        "longitude,lon,lng,long,lon dd,long dd,gps lon,gps long,point x,x,x coord,x coordinate,geo x,easting",
    ),
    Column(
        "position",
        "Position",
        "geometry,position,coordinates,coords,lat lon,lat long,lat lng,latitude longitude,lon lat,long lat,lng lat,"
        "longitude latitude,point,gps,the geom,geom,wkt,geolocation,case location,report location,location 1",
    ),
)
NUMBER = r"[-+]?\d{1,9}(?:[.,]\d+)?(?:e[-+]?\d{1,2})?"
PART = r"\d{1,3}(?:[.,]\d+)?"
DEGREES = re.compile(
    rf"([NSEW])? ?([-+])?({PART})"
    rf"(?:[°º d:] ?(?:({PART})(?:['′’ m:] ?(?:({PART})(?:\"|″|”|''|s(?=.))?)?)?)?)? ?([NSEW])?",
    re.IGNORECASE,
)
# An open-data portal puts the position after the address, in the same cell.
AFTER_ADDRESS = re.compile(r"(?:\A|\s)(\(\s*[-+]?\d+\.\d+°?,\s*[-+]?\d+\.\d+°?\s*\)|POINT ?\([^()]+\))\Z")
NAMED_COORDINATE = re.compile(rf"""\b(latitude|longitude)["']? ?: ?u?["']?({NUMBER})""")
# Half a continent: wide enough for any time zone, and too narrow for a lost minus sign or swapped columns.
MAX_DEGREES_FROM_ZONE = 70


class Positions:
    """Reads each row's position, and refuses one that is nowhere near the department's time zone."""

    def __init__(self, zone: tzinfo, questions: Questions) -> None:
        self._zone = zone
        self._questions = questions
        offset = zone.utcoffset(datetime(2025, 1, 1))  # noqa: DTZ001
        # The sun takes 240 seconds to cross a degree of longitude.
        self._meridian = offset.total_seconds() / 240 if offset else None

    def of(self, row: Row, fallback: str = "") -> tuple[float, float] | None:
        """Return the row's latitude and longitude, or None if it has none or gives 0, 0.

        `fallback` is text that may end in a position, as the Location column of some files does.
        """
        combined = row["position"]
        north, east = row["latitude"], row["longitude"]
        if combined and not combined.upper().startswith(("POINT", "MULTI", "POLYGON", "SRID")):
            address, pair = split_address_and_position(combined)
            combined = pair if pair or "\n" in row.each("position")[0][1] else address
        if combined and (combined[0].isalpha() or not (north and east)):
            heading = match_key(row.each("position")[0][0])
            y, x = _parse_pair(combined, longitude_first=heading.startswith(("lon", "lng")))
        elif north and east:
            y, x = _parse_coordinate(north), _parse_coordinate(east)
        elif north or east:
            raise Refused("It has half a position. Give both latitude and longitude, or neither.")
        elif pair := split_address_and_position(fallback)[1]:
            y, x = _parse_pair(pair, longitude_first=False)
        else:
            return None
        if x == y == 0:
            return None
        transform = to_degrees("", x, y, self._questions) if max(abs(x), abs(y)) > 1000 else None
        if transform:
            x, y = transform(x, y)
        self.check(y, x)
        return round(y, DECIMALS), round(x, DECIMALS)

    def check(self, latitude: float, longitude: float) -> None:
        """Refuse a position that is off the globe, or too far east or west for the time zone."""
        far = self._meridian is not None and abs((longitude - self._meridian + 180) % 360 - 180) > MAX_DEGREES_FROM_ZONE
        if far or not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise Refused(
                f"Latitude {latitude:g} and longitude {longitude:g} is nowhere near the time zone {self._zone}. "
                "Check that the two are not swapped, that west is negative, and any projection."
            )


def is_pair(text: str) -> bool:
    """Return whether the text is only two decimal coordinates, such as "36.33, -94.11" or "POINT (-94.11 36.33)"."""
    return bool(re.fullmatch(r"(POINT ?)?[(\[]?\s*[-+]?\d+\.\d+[,; ]+[-+]?\d+\.\d+\s*[)\]]?", text, re.IGNORECASE))


def split_address_and_position(text: str) -> tuple[str, str]:
    """Return the address and the position in a cell that may hold either or both. What it lacks is blank."""
    if "." not in text:
        return text, ""
    if is_pair(text):
        return "", text
    named = dict(NAMED_COORDINATE.findall(text)) if text.startswith("{") else {}
    if len(named) == 2:
        return "", f"POINT ({named['longitude']} {named['latitude']})"
    found = AFTER_ADDRESS.search(text) if text.endswith(")") and len(text) < 1000 else None
    return (text[: found.start()].rstrip(", \n"), found[1]) if found else (text, "")


def _parse_pair(text: str, *, longitude_first: bool) -> tuple[float, float]:
    """Return y and x from one cell: two coordinates, a WKT point, or the centre of a WKT polygon."""
    if text[:12].upper().startswith(("POLYGON", "MULTIPOLYGON")):
        return _centroid(text)
    if point := re.match(rf"(?:SRID=\d+;)?(?:MULTI)?POINT ?Z? ?\(+ ?({NUMBER}) ({NUMBER})", text, re.IGNORECASE):
        return _parse_coordinate(point[2]), _parse_coordinate(point[1])
    inner = text[:200].strip("()[] ")
    for separator in (r"\s*[;/|]\s*", r",\s+", r"\s*,\s*", r"(?<=[NSEWnsew])\s+", r"\s+"):
        if len(parts := re.split(separator, inner)) == 2:
            first, second = map(_parse_coordinate, parts)
            # Nobody has a fire station south of 60°, so such a first number is a longitude.
            is_longitude = re.search("[EW]$", parts[0].upper()) or abs(first) > 90 or first < -60
            return (second, first) if longitude_first or is_longitude else (first, second)
    raise Refused(f"“{text[:60]}” is not a position. Write it as 36.3320, -94.1185.")


def _centroid(text: str) -> tuple[float, float]:
    import shapely

    if not (area := shapely.from_wkt(text, on_invalid="ignore")):
        raise Refused("Its shape cannot be read.")
    return area.centroid.y, area.centroid.x


def _parse_coordinate(text: str) -> float:
    """Return the value of one coordinate, written as a number or as degrees, minutes and seconds."""
    text = text.replace("−", "-").replace("–", "-")
    if re.fullmatch(NUMBER, text, re.IGNORECASE):
        return float(text.replace(",", "."))
    if re.fullmatch(r"-?\d{1,3}(,\d{3}){1,2}(\.\d+)?", text):
        return float(text.replace(",", ""))
    if found := DEGREES.fullmatch(text[:60]):
        before, sign, *parts, after = found.groups()
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
        if minutes < 60 and seconds < 60:
            is_negative = sign == "-" or (before or after or "").upper() in ("S", "W")
            return (degrees + minutes / 60 + seconds / 3600) * (-1 if is_negative else 1)
    raise Refused(f"“{text[:60]}” is not a coordinate. Write it in degrees, as -94.1185.")
