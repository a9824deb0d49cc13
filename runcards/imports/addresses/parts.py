"""A row's street address: in one cell, or in parts as NENA, Esri and county address points hold it."""

import re
from collections.abc import Sequence

from runcards.engine.addresses.vocabulary import COMMON_SUFFIXES, DIRECTIONALS, SUFFIXES, UNITS
from tables.cells.positions import split_address_and_position
from tables.cells.values import as_identifier
from tables.layouts import Column
from tables.table import Row

ADDRESS_HEADINGS = (
    "address,street address,full address,site address,addr,address 1,address line 1,full addr,primary address,"
    "situs address,situs,physical address,property address,complete address,address full,site addr"
)


def _spellings(starts: str, ends: str) -> str:
    """Return every start joined to every end, as a comma-separated list of headings."""
    return ",".join(f"{start} {end}" for start in starts.split(",") for end in ends.split(","))


STREET = "street,st,str,road,rd,situs,situs street,site,addr,address"
HOUSE = "house number,house num,house no,address number,add number,addr num,add num,street number,st num,hse num,house"
ADDRESS_COLUMNS = (
    Column("address", "Address", ADDRESS_HEADINGS),
    Column("location", "Address or position", "location"),
    Column("house_prefix", "House number prefix", f"{_spellings(HOUSE, 'prefix,pre')},number prefix,pre addr num"),
    Column(
        "house",
        "House number",
        f"{HOUSE.removesuffix(',house')},situs number,site number,civic number,building number,hse number,stno,san",
    ),
    Column(
        "house_suffix",
        "House number suffix",
        f"{_spellings(HOUSE, 'suffix,suf,sfx,fraction')},number suffix,num suf,fraction,half,addr frac",
    ),
    Column("pre_modifier", "Word before the direction", _spellings(f",{STREET}", "pre mod,pre modifier")),
    Column(
        "pre_direction",
        "Direction before the street",
        _spellings(f",{STREET},street name", "pre dir,pre direction,pre directional,prefix direction,prefix dir")
        + f",{_spellings(f',{STREET}', 'dir prefix,direction prefix,dir pre,prefix,pre')},prd,pd,lst pre dir",
    ),
    Column(
        "pre_type",
        "Street type before the name",
        f"{_spellings(f',{STREET},street name', 'pre type,pre typ,prefix type')},pt,stp,lst pre typ",
    ),
    Column("pre_separator", "Word after that type", "st pre sep,street name pre type separator"),
    Column(
        "street",
        "Street name",
        "full street name,street full,full street,street name,st name,street,road name,rd name,road,situs street,"
        "situs street name,site street,base name,lst name,sn,full name",
    ),
    Column(
        "street_type",
        "Street type",
        f"{_spellings('street,st,str,road,rd,situs street', 'type,typ')},lst type,lst typ,sts,"
        + _spellings(f",{STREET},street name", "post type,pos typ,post typ,suffix type,suf type"),
    ),
    Column(
        "post_direction",
        "Direction after the street",
        _spellings(f",{STREET},street name", "post dir,pos dir,post direction,post directional,suffix direction")
        + f",{_spellings(f',{STREET}', 'suffix dir,suf dir,dir suffix,direction suffix,dir suf')}"
        + ",quadrant,quad,pod,sd,lst pos dir",
    ),
    Column("post_modifier", "Word after the direction", _spellings(f",{STREET}", "pos mod,post mod,post modifier")),
)
# Not for stations, whose units are apparatus.
SUITE_COLUMNS = (
    Column("suite_type", "Kind of unit in the building", "unit type,unit designator"),
    Column(
        "suite",
        "Unit in the building",
        "unit,unit number,unit id,unit no,apt,apartment,apt number,suite,ste,suite number,situs unit,addr unit",
    ),
)
BEFORE_NAME = ("pre_modifier", "pre_direction", "pre_type", "pre_separator")
AFTER_NAME = ("street_type", "post_direction", "post_modifier")
PARTS = frozenset({"house_prefix", "house", "house_suffix", *BEFORE_NAME, "street", *AFTER_NAME})
HOUSE_NUMBER = re.compile(r"[A-Z]?\d{1,6}(?:[A-Z]\d+|-\d+|-?[A-Z]| 1/2|\.0)?", re.IGNORECASE)
STARTS_WITH_HOUSE = re.compile(rf"{HOUSE_NUMBER.pattern},? \S", re.IGNORECASE)


def address_in(row: Row) -> tuple[str, str]:
    """Return the row's address, and any position that shares its cell. Either may be blank."""
    whole, pair = split_address_and_position(row["address"])
    if "location" in row.layout:
        location, other_pair = split_address_and_position(_on_one_line(row, "location"))
        pair = pair or other_pair
        whole = whole or ("" if row["street"] else location)
    if not PARTS.isdisjoint(row.layout.places):
        whole = _assembled(row, whole)
    if whole and "suite" in row.layout:
        whole = _with_unit(whole, row)
    return whole, pair


def _on_one_line(row: Row, field: str) -> str:
    lines = [" ".join(line.split()).rstrip(",") for _, cell in row.each(field) for line in cell.splitlines()]
    return ", ".join(filter(None, lines))


def _assembled(row: Row, whole: str) -> str:
    """Return the whole address if the row has one beside its parts, and otherwise the parts in order."""
    street = row["street"]
    house = house_number(row)
    if street and HOUSE_NUMBER.fullmatch(whole):
        house = house or whole.removesuffix(".0")
        whole = ""
    if street and STARTS_WITH_HOUSE.match(whole):
        return whole
    if not (text := street or whole):
        return ""
    words = text.split()
    is_numbered = words[0] in (house, row["house"]) if house else STARTS_WITH_HOUSE.match(text)
    # The 8 of "8 Mile" at number 8 is the street's, where the column holds only names.
    if is_numbered and len(words) > (2 if street else 1):
        house = house or words[0]
        words = words[2:] if words[1] == row["house_suffix"] else words[1:]
    return " ".join(filter(None, [house, with_street_parts(row, words)]))


def with_street_parts(row: Row, words: list[str]) -> str:
    """Return the words of a street's name between the directions and type that the row has in other columns."""
    columns = row.layout.places
    before = [row[name] for name in BEFORE_NAME if name in columns and row[name]]
    after = [row[name] for name in AFTER_NAME if name in columns and row[name]]
    # The name's own column may hold some of these already.
    if (
        before
        and len(words) > len(before)
        and _are_same_words(words[: len(before)], before)
        and not _is_a_name(words, after)
    ):
        before = []
    for size in range(len(after), 0, -1):
        if len(words) > size and _are_same_words(words[-size:], after[:size]):
            after = after[size:]
            break
    return " ".join([*before, *words, *after])


def _is_a_name(words: list[str], after: list[str]) -> bool:
    """Return whether a leading direction is the name's own, as in "North Shore" or "E St"."""
    return len(words[0].rstrip(".")) > 2 or (len(words) == 2 and not after and words[1].upper() in COMMON_SUFFIXES)


def _are_same_words(words: Sequence[str], parts: Sequence[str]) -> bool:
    """Return whether two runs of words are equal once directions and street types are abbreviated."""

    def short(word: str) -> str:
        word = word.upper().rstrip(".,")
        return DIRECTIONALS.get(word) or SUFFIXES.get(word) or word

    return [*map(short, words)] == [*map(short, parts)]


def house_number(row: Row) -> str:
    """Return the house number with its prefix and suffix, such as "12A" or "12 1/2", or "" if the row has none."""
    if not (number := as_identifier(row["house"], "house number")):
        return ""
    suffix = "" if number.endswith(row["house_suffix"]) and not number.isdecimal() else row["house_suffix"]
    separator = "" if suffix.isalpha() and len(suffix) == 1 else " "
    return f"{row['house_prefix']}{number}{separator}{suffix}".strip()


def _with_unit(address: str, row: Row) -> str:
    """Return the address with the row's apartment or suite after the street, unless it is there already."""
    if not (unit := row["suite"].removesuffix(".0")):
        return address
    street, comma, rest = address.partition(",")
    if street.upper().endswith((f" {unit.upper()}", f"#{unit.upper()}")) or unit.upper() in rest.upper().split():
        return address
    if not (unit.startswith("#") or unit.split()[0].upper().rstrip(".") in UNITS):
        heading = row.each("suite")[0][0].split()[0]
        unit = f"{row['suite_type'] or (heading.title() if heading.upper() in UNITS else 'Unit')} {unit}"
    return f"{street} {unit}{comma}{rest}"
