"""What a card can ask for, and how many of it."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from runcards.engine.names import name_key

EVERYTHING = "ALL"


class Kind(StrEnum):
    """What a resource code names."""

    TYPE = "type"
    GROUP = "group"
    UNIT = "unit"
    AGENCY = "agency"
    EQUIPMENT = "equipment"


@dataclass(frozen=True, slots=True)
class Resource:
    """One code of a department's notation. A code is unique across all kinds."""

    kind: Kind
    code: str
    name: str
    aliases: tuple[str, ...] = ()
    # A group's member types, or a named unit's own type.
    types: tuple[str, ...] = ()
    # A type that outside agencies supply, such as rural tankers.
    outside: bool = False

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.code, self.name, *self.aliases)


class Catalog:
    """A department's resources by code. A signed policy carries its own copy."""

    def __init__(self, resources: Iterable[Resource]) -> None:
        self._by_code = {resource.code: resource for resource in resources}
        self._by_key: dict[str, list[Resource]] = {}
        for resource in self._by_code.values():
            for key in dict.fromkeys(map(name_key, resource.spellings)):
                self._by_key.setdefault(key, []).append(resource)

    def __getitem__(self, code: str) -> Resource:
        return self._by_code[code]

    def __contains__(self, code: str) -> bool:
        return code in self._by_code

    def __iter__(self) -> Iterator[Resource]:
        return iter(self._by_code.values())

    def are_all(self, kind: Kind, codes: Iterable[str]) -> bool:
        """Return whether every code is in the catalog and of this kind."""
        return all(code in self._by_code and self._by_code[code].kind is kind for code in codes)

    def spelled(self, spelling: str) -> tuple[Resource, ...]:
        """Return every resource with this code, name or alias."""
        return tuple(self._by_key.get(name_key(spelling), ()))


@dataclass(frozen=True, kw_only=True, slots=True)
class Qualifiers:
    """What the words after a resource say of its place: where from, how soon, what job and how to drive."""

    # Only a unit of one of these outside agencies, or from one of these stations.
    agencies: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    # No two of these places are filled from one house.
    apart: bool = False
    # The unit itself carries all of this equipment.
    carrying: tuple[str, ...] = ()
    # Filled only by a unit that can arrive by then, or whose time is unknown. Otherwise it is no shortfall.
    within_seconds: int | None = None
    # A job, such as RIT.
    role: str = ""
    # "emergency" or "non-emergency", whatever the call's is.
    response_type: str = ""
    # A change of quarters: the unit goes to this station, and not to the scene.
    covers: str = ""

    @property
    def limit_the_units(self) -> bool:
        """Return whether some units of the right kind cannot have the place."""
        return bool(self.agencies or self.stations or self.apart or self.carrying or self.within_seconds or self.covers)


UNQUALIFIED = Qualifiers()


@dataclass(frozen=True, slots=True)
class Requirement:
    """`count` places, each filled by any one of `options`: resource codes, or EVERYTHING alone."""

    options: tuple[str, ...]
    count: int = 1
    optional: bool = False
    # The place that an included resource took over. Its options fill it when nothing better can.
    stands_for: tuple[str, ...] = ()
    # What goes when a named unit cannot, in place of the closest of its type.
    backups: tuple[str, ...] = ()
    qualifiers: Qualifiers = UNQUALIFIED
    # For "1M else 1A with 1E": every choice, best first. `count` is then how many times the choice is made.
    choices: tuple[tuple["Requirement", ...], ...] = ()

    @classmethod
    def first_of(cls, choices: Iterable[Iterable["Requirement"]], *, optional: bool = False) -> "Requirement":
        """Return the requirement for the first of these choices that can be filled whole."""
        listed = tuple(map(tuple, choices))
        return cls(listed[0][0].options, optional=optional, choices=listed)

    @property
    def kind(self) -> Hashable:
        """Return a key that is equal for two requirements that ask for the same thing, however many of it."""
        return (
            frozenset(self.options),
            self.stands_for,
            self.backups,
            () if self.is_plain else (self.qualifiers, self.choices),
        )

    @property
    def parts(self) -> tuple["Requirement", ...]:
        """Return the requirements of all its choices, or itself if it has none."""
        return tuple(part for choice in self.choices for part in choice) or (self,)

    @property
    def codes(self) -> tuple[str, ...]:
        """Return every code that it mentions, substitutes included."""
        if self.choices:
            return tuple(code for part in self.parts for code in part.codes)
        return (*self.options, *self.stands_for, *self.backups, *self.qualifiers.agencies, *self.qualifiers.carrying)

    @property
    def is_everything(self) -> bool:
        return self.options == (EVERYTHING,)

    @property
    def is_plain(self) -> bool:
        """Return whether it is only a count of some resources, with no words after it and no `else`."""
        return not self.choices and (self.qualifiers is UNQUALIFIED or self.qualifiers == UNQUALIFIED)

    @property
    def is_cover(self) -> bool:
        """Return whether it is a change of quarters. In a choice, either every part is one or none is."""
        return bool((self.choices[0][0] if self.choices else self).qualifiers.covers)

    @property
    def resource(self) -> str:
        """Return the options as one code, as answers show it: "E|L"."""
        return "|".join(self.options)


class NoUnits(StrEnum):
    """What an assignment of NONE means."""

    NO_RESPONSE = "no response"
    DISPATCHERS_CHOICE = "dispatcher's choice"


@dataclass(frozen=True, slots=True)
class Assignment:
    """Parsed notation: the whole classes that it names, by code, and its other requirements."""

    classes: tuple[str, ...] = ()
    # Like ones are added together.
    requirements: tuple[Requirement, ...] = ()
    # The same as they were written, only if that differs: "1E 1L 1E" is 2E 1L, in another order.
    order: tuple[Requirement, ...] = ()
    # For NONE, if it says which it means.
    no_units: NoUnits | None = None

    @property
    def places(self) -> tuple[Requirement, ...]:
        """Return its requirements in card order."""
        return self.order or self.requirements
