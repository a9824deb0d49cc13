"""The impact's sentences on a new map or travel formula."""

from collections.abc import Iterator

from runcards.engine.document import Settings
from runcards.engine.impact.geography.words import counted
from runcards.engine.impact.remarks import Remark
from runcards.engine.policy import Policy
from runcards.engine.streets.address_points import AddressPoints
from runcards.engine.streets.centerlines import Centerlines
from runcards.engine.streets.sources import map_of


def travel_remarks(before: Policy, after: Policy) -> Iterator[Remark]:
    """Yield a remark for each map that is added, replaced or removed, and one for a new travel formula."""
    old, new = before.settings, after.settings
    if old.street_map != new.street_map:
        was, now = _streets(before), _streets(after)
        if not was:
            text = f"A street map is added: {now}. Addresses are found on it, and units are ranked by road."
        elif not now:
            text = f"The street map is removed: {was}. Addresses are not found on it, and travel is in a straight line."
        else:
            text = f"The street map is now {now}. It was {was}. Addresses may move, and other units may be due first."
        yield Remark(text)
    if old.address_points != new.address_points:
        was, now = _points(before), _points(after)
        if was and now:
            text = f"The address points are now {now}. They were {was}."
        else:
            text = f"Address points are added: {now}." if now else f"The address points are removed: {was}."
        yield Remark(f"{text} Addresses may move, and so change zone or get other units.")
    if _formula(old) != _formula(new):
        yield Remark(
            f"Travel now takes {_formula(new)}. It was {_formula(old)}. Estimated times change, and other units may be "
            "due first."
        )


def _streets(policy: Policy) -> str:
    sha256 = policy.settings.street_map
    streets = map_of(Centerlines, sha256, policy.maps)
    return "" if streets is None else f"{counted(len(streets), 'street segment')} ({sha256[:8]})"


def _points(policy: Policy) -> str:
    sha256 = policy.settings.address_points
    points = map_of(AddressPoints, sha256, policy.maps)
    return "" if points is None else f"{counted(len(points), 'address point')} ({sha256[:8]})"


def _formula(settings: Settings) -> str:
    return f"{settings.travel_start_seconds} seconds plus {settings.seconds_per_mile:.12g} seconds a mile"
