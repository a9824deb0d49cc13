from collections.abc import Callable, Iterator
from dataclasses import dataclass

# The heading under which a map's shapes appear, as WKT in degrees.
GEOMETRY = "Geometry"


@dataclass(frozen=True, kw_only=True)
class Sheet:
    name: str = ""
    # Every line from the top, blank ones too, so that row numbers are a spreadsheet's. It can be called again.
    lines: Callable[[], Iterator[list[str]]]
    # About how many there are, for showing progress.
    length: int = 0
    # A map's first line names its fields, and its rows are counted from the first feature.
    is_map: bool = False
