"""The menu, ordered by task and not by app."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from django.http import HttpResponseBase

SECTIONS = ("Dispatch", "Policy", "Staffing", "Fleet", "Department")


@dataclass(frozen=True, kw_only=True)
class Page:
    path: str
    view: Callable[..., HttpResponseBase]
    name: str
    title: str
    nav_section: str | None
    nav_order: int
    roles: Collection[str]


@dataclass(frozen=True)
class Link:
    section: str
    order: int
    title: str
    url: str


def menu(links: Iterable[Link], path: str) -> list[dict[str, object]]:
    """The sections that have links. The longest link that leads to `path` is the current one."""
    ordered = sorted(links, key=lambda link: (SECTIONS.index(link.section), link.order, link.title))
    current = max((link.url for link in ordered if path.startswith(link.url)), key=len, default="")
    return [
        {"title": section, "links": found, "current": current}
        for section in SECTIONS
        if (found := [link for link in ordered if link.section == section])
    ]
