"""The fields of centerlines and address points, by the headings of NENA, TIGER, OpenStreetMap and city GIS offices."""

import re
from dataclasses import replace
from itertools import permutations

from runcards.imports.addresses.parts import ADDRESS_COLUMNS, AFTER_NAME, BEFORE_NAME
from tables.cells.positions import POSITION_COLUMNS
from tables.choices import match_key
from tables.formats.maps.features import MapSpec
from tables.formats.maps.osm import ROAD_TAGS
from tables.layouts import Column, TableSpec
from tables.limits import MAX_STREET_MAP_BYTES

MAX_SEGMENTS = 750_000
MAX_ADDRESS_POINTS = 1_500_000
SIDES = ("left", "right")
NAME_PARTS = (*BEFORE_NAME, "street", *AFTER_NAME)

CITY = "inc muni,msag comm,post comm,city,municipality,muni,town,town name,city name,community,postal city,post city"
ZIP_CODE = "post code,zip,zip code,postal code,zip 5"
# Headings that only these files use, beyond those that hazard sites and stations have.
MORE_HEADINGS = {
    "street": "name,rd nam,fe name,st nam,str name,addr street,street nam,primary name",
    "street_type": "fe type",
    "pre_direction": "fe dir p",
    "post_direction": "fe dir s",
    "house": "addr housenumber,address num,addr number,addr no,add no",
}
SIDE_WORDS = {"left": "left|lft|lt|lf|l", "right": "right|rgt|rt|r"}
END_WORDS = {"from": "from|frm|fr|f|low|lo|begin|beg|start|min", "to": "to|t|high|hi|end|max"}
NUMBER_WORDS = "address|addres|addre|addr|add|adr|ad|hn|house|number|num|range"


def _in_any_order(*words: str) -> re.Pattern[str]:
    return re.compile("|".join("".join(f"(?:{word})" for word in order) for order in permutations(words)))


# LF_FADD, L_F_ADD, FromLeft and ADDR_L_FROM all name a side and an end.
RANGE_HEADINGS = [
    (f"{side}_{end}", _in_any_order(sides, ends, NUMBER_WORDS), _in_any_order(sides, ends))
    for side, sides in SIDE_WORDS.items()
    for end, ends in END_WORDS.items()
]


def range_field(heading: str) -> str:
    """Return the end of a side's house numbers that a heading names, or blank."""
    key = match_key(heading)
    for name, with_noun, without in RANGE_HEADINGS:
        # RT alone is more likely a route.
        if with_noun.fullmatch(key) or (without.fullmatch(key) and (len(key) > 4 or "to" in key)):
            return name
    return ""


def _on_side(side: str, headings: str) -> str:
    marks = (side, side[0], {"left": "lf", "right": "rt"}[side])
    return ",".join(f"{heading} {mark},{mark} {heading}" for heading in headings.split(",") for mark in marks)


def _side_columns(side: str) -> tuple[Column, ...]:
    title, letter = side.title(), side[0]
    return (
        Column(f"{side}_from", f"{title}: first house number", f"from addr {letter},{letter} from add"),
        Column(f"{side}_to", f"{title}: last house number", f"to addr {letter},{letter} to add"),
        Column(f"{side}_parity", f"{title}: odd or even", _on_side(side, "parity")),
        Column(f"{side}_city", f"{title}: city", _on_side(side, CITY), several=True),
        Column(f"{side}_zip", f"{title}: ZIP code", _on_side(side, ZIP_CODE)),
    )


def _with_more_headings(column: Column) -> Column:
    return replace(column, headings=f"{column.headings},{MORE_HEADINGS.get(column.name, '')}")


FULL_NAME = Column(
    "full_name",
    "Whole street name",
    "full street name,full name,street full,full street,st full name,full st name,st name full,full stree,"
    "primary name,complete street name,street label,st label,road label",
)
PLACE_COLUMNS = (
    Column("city", "City", f"{CITY},addr city", several=True),
    Column("zip", "ZIP code", f"{ZIP_CODE},addr postcode"),
    Column("credit", "Credit", "attribution"),
)
ADDRESS_PARTS = [_with_more_headings(column) for column in ADDRESS_COLUMNS]

STREETS = TableSpec(
    columns=(
        FULL_NAME,
        *(column for column in ADDRESS_PARTS if column.name in NAME_PARTS),
        Column(
            "aliases",
            "Other names",
            "alias,alias 1,alias 2,alias 3,alias name,alt name,alt name 1,alt name 2,official name,alternate name",
            several=True,
        ),
        *_side_columns("left"),
        *_side_columns("right"),
        Column("both_from", "Both sides: first house number", "from addr,from address,from add,low addr,addr from"),
        Column("both_to", "Both sides: last house number", "to addr,to address,to add,high addr,addr to"),
        *PLACE_COLUMNS,
        Column(
            "one_way",
            "One way",
            "one way,one way dir,one way code,one way ind,is one way,traf dir,traffic dir,traffic direction,"
            "dir travel,dir of travel,direction of travel,travel dir,travel direction,traffic flow,flow",
        ),
        Column(
            "speed",
            "Speed limit",
            "speed limit,speed,max speed,speed lim,spd limit,spd lim,posted speed,mph,speed mph,speed limit mph,"
            "kph,kmh,speed kph,speed kmh,speed limit kph,speed limit kmh",
        ),
        Column(
            "road_class",
            "Class or status",
            "road class,mtfcc,road mtfcc,cfcc,class,class code,street class,st class,rd class,func class,layer,"
            "functional class,status,road status,street status,lifecycle status,feature type,seg type,segment type",
            several=True,
        ),
        Column("from_level", "Level at the start", "from level,f level,f elev,from elev,f zlev,from zlev,node level f"),
        Column("to_level", "Level at the end", "to level,t level,t elev,to elev,t zlev,to zlev,node level t"),
        Column("osm_tag", "An OpenStreetMap tag", ",".join([*ROAD_TAGS, "fclass"]), several=True),
        Column("line", "Line", "geometry,wkt,the geom,geom,shape,geometry wkt,wkt geom,shape wkt,centerline"),
    ),
    needs=[["line"]],
    most_rows=MAX_SEGMENTS,
    maps=MapSpec(layer="streets", most_bytes=MAX_STREET_MAP_BYTES, most_features=MAX_SEGMENTS),
    recognise=range_field,
)
ADDRESSES = TableSpec(
    columns=(FULL_NAME, *ADDRESS_PARTS, Column("place", "Place", "addr place"), *PLACE_COLUMNS, *POSITION_COLUMNS),
    needs=[["address", "location", "street", "full_name"], ["position", "latitude", "location"]],
    most_rows=MAX_ADDRESS_POINTS,
    maps=MapSpec(layer="addresses", most_bytes=MAX_STREET_MAP_BYTES, most_features=MAX_ADDRESS_POINTS),
)
