"""A row's position: in two columns or one, in degrees or a projection."""

import re
from datetime import datetime, tzinfo

from common.errors import Refused
from tables.choices import Questions, plain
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
FURTHEST_FROM_ZONE = 70


class Positions:
    def __init__(self, zone: tzinfo, questions: Questions) -> None:
        self._zone, self._questions = zone, questions
        offset = zone.utcoffset(datetime(2025, 1, 1))  # noqa: DTZ001
        self._meridian = offset.total_seconds() / 240 if offset else None

    def of(self, row: Row, fallback: str = "") -> tuple[float, float] | None:
        """Latitude and longitude. `fallback` is text that may hold both, as a Location column does in some files."""
        whole, north, east = row["position"], row["latitude"], row["longitude"]
        if whole and not whole.upper().startswith(("POINT", "MULTI", "POLYGON", "SRID")):
            address, pair = split_place(whole)
            whole = pair if pair or "\n" in row.each("position")[0][1] else address
        if whole and (whole[0].isalpha() or not (north and east)):
            heading = plain(row.each("position")[0][0])
            y, x = _pair(whole, longitude_first=heading.startswith(("lon", "lng")))
        elif north and east:
            y, x = _coordinate(north), _coordinate(east)
        elif north or east:
            raise Refused("It has half a position. Give both latitude and longitude, or neither.")
        elif pair := split_place(fallback)[1]:
            y, x = _pair(pair, longitude_first=False)
        else:
            return None
        if x == y == 0:
            return None
        if max(abs(x), abs(y)) > 1000 and (transform := to_degrees("", x, y, self._questions)):
            x, y = transform(x, y)
        self.check(y, x)
        return round(y, DECIMALS), round(x, DECIMALS)

    def check(self, latitude: float, longitude: float) -> None:
        far = self._meridian is not None and abs((longitude - self._meridian + 180) % 360 - 180) > FURTHEST_FROM_ZONE
        if far or not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise Refused(
                f"Latitude {latitude:g} and longitude {longitude:g} is nowhere near the time zone {self._zone}. "
                "Check that the two are not swapped, that west is negative, and any projection."
            )


def is_pair(text: str) -> bool:
    return bool(re.fullmatch(r"(POINT ?)?[(\[]?\s*[-+]?\d+\.\d+[,; ]+[-+]?\d+\.\d+\s*[)\]]?", text, re.IGNORECASE))


def split_place(text: str) -> tuple[str, str]:
    """Return the address and the position in a cell that may hold either or both. What it lacks is blank."""
    if "." not in text:
        return text, ""
    if is_pair(text):
        return "", text
    if text.startswith("{") and len(named := dict(NAMED_COORDINATE.findall(text))) == 2:
        return "", f"POINT ({named['longitude']} {named['latitude']})"
    found = AFTER_ADDRESS.search(text) if text.endswith(")") and len(text) < 1000 else None
    return (text[: found.start()].rstrip(", \n"), found[1]) if found else (text, "")


def _pair(text: str, *, longitude_first: bool) -> tuple[float, float]:
    if text[:12].upper().startswith(("POLYGON", "MULTIPOLYGON")):
        return _middle(text)
    if point := re.match(rf"(?:SRID=\d+;)?(?:MULTI)?POINT ?Z? ?\(+ ?({NUMBER}) ({NUMBER})", text, re.IGNORECASE):
        return _coordinate(point[2]), _coordinate(point[1])
    inner = text[:200].strip("()[] ")
    for separator in (r"\s*[;/|]\s*", r",\s+", r"\s*,\s*", r"(?<=[NSEWnsew])\s+", r"\s+"):
        if len(parts := re.split(separator, inner)) == 2:
            first, second = map(_coordinate, parts)
            # Nobody has a fire station south of 60°, so such a first number is a longitude.
            is_longitude = re.search("[EW]$", parts[0].upper()) or abs(first) > 90 or first < -60
            return (second, first) if longitude_first or is_longitude else (first, second)
    raise Refused(f"“{text[:60]}” is not a position. Write it as 36.3320, -94.1185.")


def _middle(text: str) -> tuple[float, float]:
    import shapely

    if not (area := shapely.from_wkt(text, on_invalid="ignore")):
        raise Refused("Its shape cannot be read.")
    return area.centroid.y, area.centroid.x


def _coordinate(text: str) -> float:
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
