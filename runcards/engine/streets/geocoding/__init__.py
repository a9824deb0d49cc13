"""Finding an address or a street on the map."""

from runcards.engine.streets.geocoding.geocoder import Geocoder, Placement
from runcards.engine.streets.geocoding.whole_streets import StreetNameError

__all__ = ["Geocoder", "Placement", "StreetNameError"]
