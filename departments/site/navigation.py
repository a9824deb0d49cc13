"""The menu, ordered by task and not by app."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from django.http import HttpResponseBase

SECTIONS = ("Dispatch", "Policy", "Staffing", "Fleet", "Department")


@dataclass(frozen=True, kw_only=True)
class Page:
    """An admin page that belongs to no model. See `RuncardsSite.add_page`."""

    path: str
    view: Callable[..., HttpResponseBase]
    name: str
    title: str
    nav_section: str | None
    nav_order: int
    roles: Collection[str]
    cacheable: bool = False


@dataclass(frozen=True)
class Link:
    """One entry in the menu."""

    section: str
    order: int
    title: str
    url: str


def menu(links: Iterable[Link], path: str) -> list[dict[str, object]]:
    """Return the sections that have links, in order. The current link is the longest that `path` starts with."""
    ordered = sorted(links, key=lambda link: (SECTIONS.index(link.section), link.order, link.title))
    current = max((link.url for link in ordered if path.startswith(link.url)), key=len, default="")
    return [
        {"title": section, "links": found, "current": current}
        for section in SECTIONS
        if (found := [link for link in ordered if link.section == section])
    ]
