"""A revision's zones as the map holds them, and saving the boundaries that were changed there."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import shapely
from django.core.exceptions import ValidationError
from shapely.geometry.base import BaseGeometry

from common.actors import Actor
from common.database.turns import one_turn
from common.errors import Conflict, Refused
from departments.roles import EDITORS, require_role
from runcards.admin.base.boundaries import as_wkt
from runcards.admin.base.integrity import DraftEdit
from runcards.engine.names import name_key
from runcards.engine.policy.zones import BoundaryError, read_boundary
from runcards.lifecycle.steps import require_status
from runcards.models import Revision, Zone
from runcards.rows.saving import editing, wait_for_save


@dataclass(frozen=True)
class MapZone:
    """A zone's name, layer and boundary, perhaps not yet saved."""

    name: str
    layer: str
    # WKT, or blank.
    boundary: str
    # The mark of the row that the map started from. It is blank for a new zone.
    seen: str

    @classmethod
    def of(cls, row: Zone) -> "MapZone":
        mark = hashlib.sha256(json.dumps([row.name, row.layer, row.boundary]).encode()).hexdigest()[:16]
        return cls(row.name, row.layer, row.boundary, mark)

    @classmethod
    def from_json(cls, data: Any) -> "MapZone":
        """Return the zone that the page sent. Raises Refused if its boundary is not a valid area."""
        if not (isinstance(data, dict) and all(_is_text(data.get(key)) for key in ("name", "layer", "seen"))):
            raise Refused("Each zone needs its name, its layer and the mark that it was sent with.")
        try:
            boundary = wkt_of(data["geometry"]) if data.get("geometry") else ""
        except BoundaryError as error:
            raise Refused(f"{data['name']}: {error}") from error
        return cls(data["name"], data["layer"], boundary, data["seen"])

    @property
    def area(self) -> BaseGeometry | None:
        """Return its area, or None if it has no boundary or a faulty one."""
        try:
            return shapely.force_2d(read_boundary(self.boundary))
        except BoundaryError:
            return None

    def as_json(self) -> dict[str, Any]:
        area = self.area
        geometry = json.loads(shapely.to_geojson(area)) if area else None
        is_faulty = bool(self.boundary and not area)
        return {"name": self.name, "layer": self.layer, "seen": self.seen, "geometry": geometry, "faulty": is_faulty}


def wkt_of(geometry: Any) -> str:
    """Return a GeoJSON polygon or multipolygon as checked WKT. Raises BoundaryError."""
    return as_wkt(json.dumps(geometry if isinstance(geometry, dict) else {}))


def with_changes(revision: Revision, changes: Iterable[MapZone]) -> dict[str, MapZone]:
    """Return the revision's zones by name, as they would be with these saved.

    Raises Conflict if someone else has changed one of them, and Refused if a new one cannot be added.
    """
    wait_for_save(revision)
    zones = {row.name: MapZone.of(row) for row in Zone.objects.filter(revision=revision)}
    for zone in changes:
        if not zone.seen:
            _check_new(zone, zones.values())
            zones[zone.name] = zone
        elif zone.name in zones and zones[zone.name].seen == zone.seen:
            zones[zone.name] = replace(zones[zone.name], boundary=zone.boundary)
        else:
            raise Conflict(
                f"Nothing was saved, because {zone.name} was changed or deleted after you opened the map. "
                "Undo your changes to it, or reload the page."
            )
    return zones


def require_draft(revision: Revision, actor: Actor) -> None:
    """Raise Refused unless this is a draft, and the actor may edit it."""
    require_role(actor, revision.department, EDITORS, "change a draft")
    require_status(revision, (Revision.Status.DRAFT,), "changed")


def save_boundaries(draft: Revision, changes: Sequence[MapZone], actor: Actor, reason: str) -> None:
    """Save these zones' boundaries, all or none. No other row is written."""
    require_draft(draft, actor)
    with editing(draft, actor, reason):
        require_draft(draft, actor)
        with_changes(draft, changes)
        edit = DraftEdit(draft)
        for zone in changes:
            if not zone.boundary:
                raise Refused(f"Nothing was saved, because {zone.name} has no boundary.")
            saved = Zone.objects.filter(revision=draft, name=zone.name).first()
            row = saved or Zone(revision=draft, name=zone.name.strip(), layer=zone.layer.strip())
            row.boundary = zone.boundary
            with one_turn():
                row.save()
        edit.refuse_new_faults()


def _is_text(value: Any) -> bool:
    """Return whether it is a string that can be stored. JSON can spell half a surrogate pair, which cannot."""
    return isinstance(value, str) and value.encode(errors="replace").decode() == value


def _check_new(zone: MapZone, others: Iterable[MapZone]) -> None:
    for field in ("name", "layer"):
        try:
            Zone._meta.get_field(field).formfield().clean(getattr(zone, field))  # type: ignore[union-attr]
        except ValidationError as error:
            raise Refused(f"The new zone's {field}: {' '.join(error.messages)}", field=field) from error
    if same := next((other for other in others if name_key(other.name) == name_key(zone.name)), None):
        raise Refused(f"There is already a zone named {same.name}.", field="name")
