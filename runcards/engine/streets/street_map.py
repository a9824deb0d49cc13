"""A policy's streets and address points together."""

from functools import cached_property, lru_cache

from runcards.engine.document import Settings
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines, Direction
from runcards.engine.streets.closures import Closure, ClosureError, edges_closed_by
from runcards.engine.streets.geocoding import Geocoder
from runcards.engine.streets.roads.graph import Roads
from runcards.engine.streets.sources import MapSource, map_of
from runcards.engine.warnings import CodedWarning, WarningCode


class StreetMap:
    """The maps that a policy's settings name. It may lack either one. Each index is built when it is first wanted."""

    def __init__(self, settings: Settings, source: MapSource) -> None:
        self.centerlines = map_of(Centerlines, settings.street_map, source)
        self.address_points = map_of(AddressPoints, settings.address_points, source)
        self._settings = settings
        self.closed_edges = lru_cache(maxsize=256)(self._closed_edges)
        self.closed_by_all = lru_cache(maxsize=8)(self._closed_by_all)

    @property
    def size(self) -> int:
        return sum(data.size for data in (self.centerlines, self.address_points) if data is not None)

    def prepare(self) -> None:
        """Build its indexes now, so that no call waits for them."""
        self.geocoder.prepare()
        _ = self.roads

    @cached_property
    def geocoder(self) -> Geocoder:
        return Geocoder(self.centerlines, self.address_points, city=self._settings.city, state=self._settings.state)

    @cached_property
    def roads(self) -> Roads | None:
        """Return the roads, or None if there is no street that can be driven."""
        if self.centerlines is None or (self.centerlines.columns["directions"] == Direction.NEITHER).all():
            return None
        return self.centerlines.derived(Roads)

    def _closed_edges(self, closure: Closure) -> frozenset[int]:
        """Return the edges that a closure closes. Raises ClosureError if there are none."""
        if self.roads is None:
            raise ClosureError("The policy has no street map, so a closure would change nothing.", "")
        return frozenset(edges_closed_by(closure, self.roads.network, self.geocoder).tolist())

    def _closed_by_all(self, closures: tuple[Closure, ...]) -> tuple[frozenset[int], tuple[str, ...]]:
        """Return the edges that these closures close, and a warning for each closure that is not on this map."""
        closed: set[int] = set()
        warnings = []
        for closure in closures:
            try:
                closed |= self.closed_edges(closure)
            except ClosureError as error:
                text = f"The closure of {closure} ({closure.reason}) was ignored. {error}"
                warnings.append(CodedWarning(WarningCode.CLOSURE_IGNORED, text))
        return frozenset(closed), tuple(warnings)
