"""The canonical JSON that a signature names."""

import hashlib
import json
from dataclasses import dataclass

from pydantic import TypeAdapter
from pydantic_core import from_json

from runcards.engine.document import Document, Site
from runcards.engine.policy import Policy
from runcards.engine.resources import Catalog, Kind, Resource
from runcards.engine.streets.sources import MapSource, no_maps

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """All that is signed: a revision's policy, and what it needs to be run."""

    format: int
    department: str
    revision: int
    time_zone: str
    # What the codes meant at the time, so that a later fleet edit cannot change a signed card.
    resources: tuple[Resource, ...]
    policy: Document


_ADAPTER = TypeAdapter(Snapshot)
_SITE = TypeAdapter(Site)


def write_snapshot(policy: Policy, *, department: str, revision: int) -> str:
    """Return the policy as canonical JSON. Of the fleet's units, it has only those that the policy names."""
    named = _codes_on_cards(policy) | _codes_in_standards(policy.document) | _codes_in_running_orders(policy.document)
    resources = (resource for resource in policy.catalog if resource.kind != Kind.UNIT or resource.code in named)
    snapshot = Snapshot(
        format=FORMAT,
        department=department,
        revision=revision,
        time_zone=policy.time_zone.key,
        resources=tuple(sorted(resources, key=lambda resource: resource.code)),
        policy=policy.document,
    )
    # Defaults are written out, so that changing one in a later release cannot change what was signed.
    return json.dumps(_ADAPTER.dump_python(snapshot, mode="json"), sort_keys=True, separators=(",", ":"))


def read_snapshot(text: str, maps: MapSource = no_maps) -> Policy:
    """Return the policy in a snapshot. Raises ValueError if a newer Runcards wrote it."""
    # Unlike `json.loads` it holds a repeated string once, which a county's sites are full of.
    data = from_json(text)
    if data["format"] > FORMAT:
        raise ValueError(f"This snapshot has format {data['format']}, which needs a newer Runcards.")
    # In place, so that a county's sites are never in memory twice over.
    sites = data["policy"].get("sites", [])
    for position, site in enumerate(sites):
        sites[position] = _SITE.validate_python(site)
    snapshot = _ADAPTER.validate_python(data)
    del data
    return Policy(snapshot.policy, Catalog(snapshot.resources), snapshot.time_zone, maps)


def sha256_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _codes_on_cards(policy: Policy) -> set[str]:
    assignments = map(policy.assignments.read, policy.document.assignments())
    return {code for assignment in assignments for requirement in assignment.requirements for code in requirement.codes}


def _codes_in_standards(document: Document) -> set[str]:
    return {entry.resource for entry in document.crews} | {crew.unit for tier in document.tiers for crew in tier.crews}


def _codes_in_running_orders(document: Document) -> set[str]:
    return {code for zone in document.zones for units in zone.running_order.values() for code in units}
