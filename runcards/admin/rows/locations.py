"""The pages for zones and hazard sites."""

from typing import Any

from django.contrib import admin
from django.utils.html import format_html, format_html_join

from runcards.admin.base import NOTES, PolicyRowAdmin
from runcards.admin.base.filters import names_filter
from runcards.admin.base.forms import PolicyForm
from runcards.admin.revision.contents import RUNNING_ORDER, Contents
from runcards.engine.document import Ranking
from runcards.models import Site, Zone

ORDER_HELP = (
    "One line for each type, first due first, such as <code>E: E2, NOR-E1, E1</code>. A neighbour's unit that is "
    "listed can be sent here. Your own units that are not listed come after."
    "<details><summary>The units that you can list</summary>{}</details>"
)


class ZoneForm(PolicyForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if RUNNING_ORDER in self.fields:
            choices = ((kind, ", ".join(codes)) for kind, codes in self.contents.running_orders.choices().items())
            lines = format_html_join("", "<div><b>{}:</b> {}</div>", choices)
            self.fields[RUNNING_ORDER].help_text = format_html(ORDER_HELP, lines)
            self.fields["ranking"].help_text = "Empty means by its running order, or else as the department does."


@admin.register(Zone)
class ZoneAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 50
    introduction = "First-due areas, highway segments and jurisdictions."
    form = ZoneForm
    change_form_template = "admin/runcards/zone_form.html"
    change_list_template = "admin/runcards/zone_list.html"
    list_display = ["name", "layer", "precedence", "station_order", "running_order", "boundary"]
    list_filter = ["layer", "ranking", "requires_optional"]
    search_fields = ["name", "aliases", "layer", "running_order"]
    fieldsets = [
        (None, {"fields": ["name", "aliases", "requires_optional"]}),
        ("Who is due", {"fields": ["ranking", "running_order", "station_order", "agency_order"]}),
        ("Where it is", {"fields": ["boundary", "outside_layer", "layer", "precedence"]}),
        NOTES,
    ]

    def in_words(self, row: Any, contents: Contents) -> str:
        if not (row.ranking or row.running_order):
            return ""
        lines = contents.mapping_words(RUNNING_ORDER, row.running_order)
        return ". ".join([f"{row} ranks units by {row.ranking or Ranking.RUNNING_ORDER}", *lines])

    def cautions(self, row: Any, contents: Contents) -> list[str]:
        if not row.running_order:
            return []
        cautions = list(contents.running_orders.cautions(row.running_order))
        if row.ranking not in ("", Ranking.RUNNING_ORDER):
            cautions.append(
                f"{row} ranks units by {row.ranking}, so its running order only says which neighbours' units may go."
            )
        return cautions


@admin.register(Site)
class SiteAdmin(PolicyRowAdmin):
    nav_section, nav_order = "Policy", 60
    introduction = "Addresses that rules single out, by their tags or occupancy."
    change_form_template = "admin/runcards/site_form.html"
    list_display = ["name", "address", "tags", "occupancy", "zones"]
    list_filter = [
        names_filter("tags", "tag"),
        names_filter("occupancy", "kind of occupancy"),
        names_filter("zones", "zone"),
    ]
    search_fields = ["name", "address", "tags", "occupancy"]
    fieldsets = [
        (None, {"fields": ["name", "address", "tags", "occupancy"]}),
        ("Where it is", {"fields": ["zones", "latitude", "longitude"]}),
        NOTES,
    ]
