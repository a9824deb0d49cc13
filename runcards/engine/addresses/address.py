"""An address in normal form."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Address:
    """Upper case, with USPS abbreviations for directionals, suffix and state. A part not given is blank."""

    number: str
    predirectional: str
    street: str
    suffix: str = ""
    postdirectional: str = ""
    city: str = ""
    state: str = ""
    zip_code: str = ""

    @property
    def key(self) -> tuple[str, ...]:
        """Equal for two spellings of one address. A ZIP is no part of it: it adds nothing to a city."""
        street, city = unspaced(self.street), unspaced(self.city)
        return self.number, self.predirectional, street, self.suffix, self.postdirectional, city, self.state


def unspaced(name: str) -> str:
    """J B Hunt is JB Hunt, and Mc Kay is McKay."""
    return name.replace(" ", "")
