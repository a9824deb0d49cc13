"""Addresses and intersections in normal form."""

from dataclasses import dataclass

_UMLAUTS_SPELT_OUT = str.maketrans({"Ä": "AE", "Ö": "OE", "Ü": "UE"})
_UMLAUTS_DROPPED = str.maketrans("ÄÖÜ", "AOU")


@dataclass(frozen=True, slots=True)
class Address:
    """One address in normal form: upper case, with USPS abbreviations. A part that was not given is blank."""

    # "12", "12B", "12 1/2", "100-120", "100&102", "200 BLOCK", "MM 82.5" or "EXIT 82".
    number: str
    predirectional: str
    street: str
    suffix: str = ""
    postdirectional: str = ""
    # With any district or county that came with it: "HEADINGLEY, LEEDS".
    city: str = ""
    state: str = ""
    zip_code: str = ""
    # What followed the street and is no part of the address.
    place_name: str = ""
    cross_street: str = ""

    @property
    def key(self) -> tuple[str, ...]:
        """Return a key that is equal for two spellings of one address. A ZIP adds nothing to a city, so is left out."""
        street, city = unspaced(self.street), unspaced(self.city)
        return self.number, self.predirectional, street, self.suffix, self.postdirectional, city, self.state


@dataclass(frozen=True, slots=True)
class Intersection:
    """Two or more streets, each an `Address` with no number or town, in the order of their keys."""

    streets: tuple[Address, ...]
    city: str = ""
    state: str = ""
    zip_code: str = ""
    place_name: str = ""

    @property
    def key(self) -> tuple[str, ...]:
        """Return a key that is equal for two spellings of one intersection, in either order."""
        return *(part for street in self.streets for part in street.key[1:5]), unspaced(self.city), self.state


Location = Address | Intersection


def unspaced(name: str) -> str:
    """Return the form in which names are compared: J B Hunt is JB Hunt, and Müller is Mueller."""
    name = name.replace(" ", "").replace(",", "")
    return name if name.isascii() else name.translate(_UMLAUTS_SPELT_OUT)


def without_umlauts(name: str) -> str:
    """Return the unspaced name as a keyboard with no umlauts might give it: Muller for Müller."""
    return unspaced(name if name.isascii() else name.translate(_UMLAUTS_DROPPED))


def is_same_name(one: str, other: str) -> bool:
    """Return whether two names are one. Müller is both Mueller and Muller, but those two differ."""
    if one.isascii() and other.isascii():
        return one[:1] == other[:1] and unspaced(one) == unspaced(other)
    return unspaced(one) == unspaced(other) or without_umlauts(one) == without_umlauts(other)
