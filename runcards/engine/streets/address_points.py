"""A department's address points."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from runcards.engine.fleet import Point
from runcards.engine.streets.stored import PER_DEGREE, MapData, TextNumbers


@dataclass(frozen=True, kw_only=True, slots=True)
class AddressPoint:
    """Where one address is. Its parts are as they are written, and it has no apartment or suite."""

    # "12", "12B" or "12 1/2".
    number: str
    # "N Main St"
    street: str
    city: str = ""
    zip_code: str = ""
    point: Point


class AddressPoints(MapData):
    """Address points as columns, with a row for each."""

    kind = "addresses"

    @classmethod
    def of(cls, addresses: Iterable[AddressPoint]) -> "AddressPoints":
        texts = TextNumbers()
        rows = array("i")
        for address in addresses:
            rows.extend((round(address.point.longitude * PER_DEGREE), round(address.point.latitude * PER_DEGREE)))
            rows.extend(texts[text] for text in (address.number, address.street, address.city, address.zip_code))
        table = np.array(rows, dtype=np.int32).reshape(-1, 6)
        columns = {
            "coordinates": table[:, 0:2],
            "numbers": table[:, 2],
            "streets": table[:, 3],
            "cities": table[:, 4],
            "zip_codes": table[:, 5],
        }
        return cls(columns, list(texts))

    def __len__(self) -> int:
        return len(self.columns["numbers"])

    def __getitem__(self, row: int) -> AddressPoint:
        """Return an address point by its row, from 0. Raises IndexError past the last."""
        columns, texts = self.columns, self.texts
        longitude, latitude = columns["coordinates"][row].tolist()
        return AddressPoint(
            number=texts[columns["numbers"][row]],
            street=texts[columns["streets"][row]],
            city=texts[columns["cities"][row]],
            zip_code=texts[columns["zip_codes"][row]],
            point=Point(latitude / PER_DEGREE, longitude / PER_DEGREE),
        )
