"""Query filters for the lists of call types, classes, sites and zones."""

from typing import Any

from django.db.models import QuerySet
from django_filters import CharFilter, FilterSet
from django_filters.rest_framework import DjangoFilterBackend

from common.api.errors import quoted
from common.api.filters import OneOf, Search, TrueOrFalse
from common.errors import Refused
from runcards.engine.names import name_key
from runcards.engine.policy import Policy
from runcards.models.calls import RESPONSE_TYPES


class PolicyBackend(DjangoFilterBackend):
    """Gives each filter set the policy that is being listed."""

    def get_filterset_kwargs(self, request: Any, queryset: QuerySet[Any], view: Any) -> dict[str, Any]:
        return {**super().get_filterset_kwargs(request, queryset, view), "policy": view.compiled.policy}


class PolicyFilters(FilterSet):
    """Filters that read names as `resolve/` does. An unknown name is refused, not answered with an empty list."""

    def __init__(self, *args: Any, policy: Policy, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.policy = policy

    def known(self, section: str, spelling: str, parameter: str) -> str:
        """Return the policy's own name for a spelling. Raises Refused, naming the parameter, if it has none."""
        glossary = self.policy.glossaries[section]
        if name := glossary.find(spelling):
            return name
        raise Refused(glossary.unknown(spelling), field=parameter)


class CallTypeFilters(PolicyFilters):
    search = Search("name", "code", "aliases__label", help_text="Part of the name, the code or an alias.")
    name = CharFilter(method="called", help_text="A code, name or alias, as `resolve/` takes it.")
    response_type = OneOf(choices=RESPONSE_TYPES)

    def called(self, rows: QuerySet[Any], parameter: str, spelling: str) -> QuerySet[Any]:
        """Keep the call type that has this code, name or alias."""
        return rows.filter(name=self.known("call_types", spelling, parameter))


class ClassFilters(PolicyFilters):
    search = Search("code", "assignment", help_text="Part of the code or the assignment.")
    special = TrueOrFalse(help_text="Whether it is sent only on request.")


class SiteFilters(PolicyFilters):
    SECTIONS = {"tag": "site_tags", "zone": "zones", "occupancy": "occupancies"}

    search = Search("name", "address", help_text="Part of the name or address.")
    tag = CharFilter("tag", method="naming", help_text="A site tag.")
    zone = CharFilter("zone", method="naming", help_text="A zone that the site names.")
    occupancy = CharFilter(method="naming", help_text="An occupancy.")

    def naming(self, rows: QuerySet[Any], parameter: str, spelling: str) -> QuerySet[Any]:
        """Keep the sites that have this tag, zone or occupancy."""
        # In Python, because a row keeps each name as it was typed, which may be an alias.
        section = self.SECTIONS[parameter]
        name = self.known(section, spelling, parameter)
        find = self.policy.glossaries[section].find
        found = [
            pk
            for pk, tags, zones, occupancy in rows.values_list("pk", "tags", "zones", "occupancy")
            if name in map(find, {"tag": tags, "zone": zones, "occupancy": [occupancy]}[parameter])
        ]
        return rows.filter(pk__in=found)


class ZoneFilters(PolicyFilters):
    search = Search("name", "layer", help_text="Part of the name or layer.")
    layer = CharFilter(method="in_layer", help_text="A layer's name.")

    def in_layer(self, rows: QuerySet[Any], parameter: str, layer: str) -> QuerySet[Any]:
        if names := [zone.name for zone in self.policy.document.zones if name_key(zone.layer) == name_key(layer)]:
            return rows.filter(name__in=names)
        raise Refused(f"The policy has no layer {quoted(layer)}.", field=parameter)
