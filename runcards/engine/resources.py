"""What a card can ask for, and how many of it."""

from collections.abc import Iterable, Iterator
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

    @property
    def codes(self) -> tuple[str, ...]:
        """Return every code that it mentions, substitutes included."""
        return (*self.options, *self.stands_for, *self.backups)

    @property
    def is_everything(self) -> bool:
        return self.options == (EVERYTHING,)

    @property
    def resource(self) -> str:
        """Return the options as one code, as answers show it: "E|L"."""
        return "|".join(self.options)


@dataclass(frozen=True, slots=True)
class Assignment:
    """Parsed notation: the whole classes that it names, by code, and its other requirements."""

    classes: tuple[str, ...] = ()
    requirements: tuple[Requirement, ...] = ()
