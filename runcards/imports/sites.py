"""The importer of hazard sites."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from common.errors import Refused
from importing.importer import register
from importing.preview import RowAction
from runcards.engine.addresses import parse_location
from runcards.engine.document import Site, Term
from runcards.engine.document.glossary import glossaries
from runcards.engine.names import name_key
from runcards.imports.addresses import ADDRESS_COLUMNS, SUITE_COLUMNS, AddressColumns, address_in
from runcards.imports.base import PolicyImporter, unique_names, with_nonblank
from runcards.rows import SECTIONS
from runcards.rows.writing import check_entry
from tables.cells.positions import POSITION_COLUMNS, Positions
from tables.cells.values import names_in
from tables.layouts import Column, TableSpec
from tables.table import Row, Table

STREET_ADDRESS = re.compile(r"\d{1,6} \S+ .*[A-Za-z]")
FIRST, REFUSE = "first", "refuse"


def _unheaded(cells: Sequence[str]) -> list[str]:
    """Return the fields of a row that holds only a name and an address, or else an empty list."""
    filled = [index for index, cell in enumerate(cells) if cell]
    addresses = [index for index in filled if STREET_ADDRESS.match(cells[index]) and len(cells[index]) < 120]
    if len(filled) != 2 or len(addresses) != 1:
        return []
    fields = ["name" if cell else "" for cell in cells]
    fields[addresses[0]] = "address"
    return fields


@register
class SiteImporter(PolicyImporter):
    kind = "sites"
    title = "Hazard sites"
    order = 50
    about = "Names and addresses, with the lists that each is on, such as target hazards or high-rises."
    list_route = "admin:runcards_site_changelist"
    template = (
        ("Name", "Address", "Tags", "Occupancy", "Latitude", "Longitude", "Note"),
        ("Example School", "500 Elm St", "target hazard", "school", "36.3301", "-94.1204", ""),
        ("Example Tower", "12 Market St", "target hazard, high-rise", "", "", "", "Standpipe on the north side"),
    )
    form = TableSpec(
        columns=(
            Column(
                "name",
                "Name",
                "name,site name,site,building name,building,facility name,facility,business name,business,occupant,"
                "occupancy name,property name,property,premise name,location name,common name,place,landmark name,"
                "landmk name,place name",
            ),
            *ADDRESS_COLUMNS,
            *SUITE_COLUMNS,
            Column(
                "city", "City", "city,town,municipality,town name,city name,site city,situs city,post comm,inc muni"
            ),
            Column("tags", "Tags", "tag,site tags,list,lists,hazard,hazard type,category,type", several=True),
            Column("occupancy", "Occupancy", "occupancy type,occupancy class,use"),
            Column("zones", "Zones", "zone,district"),
            Column("note", "Note", "notes,comment,comments,remarks"),
            *POSITION_COLUMNS,
        ),
        needs=[("address", "street", "location")],
        unheaded=_unheaded,
    )

    def read_rows(self, table: Table) -> None:
        self.positions = Positions(self.department.tzinfo, self.preview.questions)
        self.columns = AddressColumns(table, self.preview, self.plan.has_unit)
        self.own_city = name_key(self.document.settings.city)
        self.glossaries = glossaries(self.document)
        self.terms: dict[str, dict[str, Term]] = {"site_tags": {}, "occupancies": {}}
        self.sites = {site.key: site for site in self.document.sites}
        # The first address met under each name, and those addresses' keys as they are needed.
        self.first_addresses: dict[str, str] = {}
        self.first_keys: dict[str, Hashable] = {}
        self.keys = {self._identity(site.name, site.address): site.key for site in self.document.sites}
        self.first_positions: dict[Hashable, tuple[float | None, float | None]] = {}
        self.tags = names_in(
            self.ask("tag", "Put every site in the file on a list, such as “target hazard”?", default="")
        )
        super().read_rows(table)
        new = {section: (*getattr(self.document, section), *terms.values()) for section, terms in self.terms.items()}
        self.put(sites=self.sites.values(), **new)

    def read_row(self, row: Row) -> None:
        row = self.columns.applied(row)
        street, pair = address_in(row)
        if not street:
            raise Refused("It has no address.")
        if not street[0].isdecimal() and "house" in row.layout and not row["house"]:
            self.preview.remark("Some sites have no house number. Check that a call's address would match them.")
        address = self.with_city(street, row["city"])
        name = row["name"] or address
        latitude, longitude = self.positions.of(row, pair) or (None, None)
        identity = self._identity(name, address)
        before = self.sites.get(self.keys.get(identity, ""))
        written = [*self.tags, *(tag for _, cell in row.each("tags") for tag in names_in(cell))]
        tags = unique_names(self._term("site_tags", tag) for tag in written)
        values: dict[str, Any] = {
            "occupancy": self._term("occupancies", row["occupancy"]) if row["occupancy"] else "",
            "zones": unique_names(map(self._zone, names_in(row["zones"]))),
            "note": row["note"],
            "latitude": latitude,
            "longitude": longitude,
        }
        key = before.key if before else f"{name}, {address}"
        first = self.first_positions.setdefault(identity, (latitude, longitude))
        if first != (latitude, longitude) and None not in (*first, latitude) and self._keeps_first_position(name):
            values["latitude"], values["longitude"] = first
        # One site may be on a row for each of its lists.
        if self.is_repeat(row, (identity, tags), key, values):
            return
        if before:
            old_tags = {name_key(tag) for tag in before.tags}
            site = with_nonblank(
                before, tags=(*before.tags, *(tag for tag in tags if name_key(tag) not in old_tags)), **values
            )
        else:
            site = Site(name=name, address=address, tags=tags, **values)
        check_entry(SECTIONS["sites"], site)
        self.sites[key] = site
        self.keys[identity] = key
        if not (site.tags or site.occupancy or site.zones or site.note):
            self.preview.remark("Some sites are on no list, so no rule will apply to them.")
        about = ", ".join(filter(None, [*site.tags, site.occupancy, *site.zones])) or "On no list"
        self.report(row, key, before, site, about, name=name, address=address, tags=site.tags, **values)

    def _keeps_first_position(self, name: str) -> bool:
        """Ask whether a site that is on several rows with different positions takes the first row's."""
        question = f"Some sites, such as “{name}”, are on several rows with different positions. Which is to be used?"
        options = [(FIRST, "The first row's"), (REFUSE, "Neither: show me those rows")]
        return self.ask("several positions", question, options, suggestion=FIRST, lasting=True) == FIRST

    def with_city(self, street: str, written: str) -> str:
        """Return the street address with its city, unless that is the department's own or is there already."""
        city = name_key(written)
        if city in ("", "unincorporated", self.own_city) or name_key(street).endswith(city):
            return street
        return f"{street}, {written}"

    def _identity(self, name: str, address: str) -> Hashable:
        """Return a key that is equal for two spellings of one site. Parsing is slow, so only namesakes are parsed."""
        key = name_key(name)
        first = self.first_addresses.setdefault(key, address)
        if address == first:
            return key
        if first not in self.first_keys:
            self.first_keys[first] = self.address_key(first)
        own = self.address_key(address)
        return key if own == self.first_keys[first] else (key, own)

    def address_key(self, address: str) -> Hashable:
        """Return a key that is equal for two spellings of one address, with or without the department's own city."""
        parsed = parse_location(address)
        if parsed and (parsed.city or parsed.state) and name_key(parsed.city) in ("", self.own_city):
            parsed = replace(parsed, city="", state="")
        return parsed.key if parsed else name_key(address)

    def _term(self, section: str, name: str) -> str:
        """Return the policy's name for a site tag or an occupancy, adding it if it is new."""
        if known := self.glossaries[section].find(name):
            return known
        if name_key(name) not in self.terms[section]:
            check_entry(SECTIONS[section], Term(name=name))
            self.terms[section][name_key(name)] = Term(name=name)
            self.preview.add(None, RowAction.ADDED, name, f"A new {self.glossaries[section].noun}.")
        return self.terms[section][name_key(name)].name

    def _zone(self, name: str) -> str:
        """Return the policy's name for a zone. Raises Refused if it has no such zone."""
        if (known := self.glossaries["zones"].find(name)) is None:
            raise Refused(f"{self.glossaries['zones'].unknown(name)} Import the zones first.")
        return known
