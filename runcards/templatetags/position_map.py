"""The map on the form of a station or a hazard site."""

from typing import Any

from django import template
from django.urls import reverse

from runcards.admin.map.streets import geocoder_of
from runcards.admin.map.widget import map_widget, usual_revision

register = template.Library()


@register.inclusion_tag("admin/runcards/map/position.html", takes_context=True)
def position_map(context: Any) -> dict[str, Any]:
    """Show a map that fills in the form's latitude and longitude. A form that is only to read gets none."""
    if "latitude" not in context["adminform"].form.fields:
        return {}
    department = context["department"]
    revision = context.get("revision") or usual_revision(department)
    pick = ("id_latitude", "id_longitude")
    widget = map_widget(revision or department, title="Position", zones=True, pick=pick, small=True)
    if not (revision and geocoder_of(revision)):
        return {"map": widget}
    return {"map": widget, "routes": reverse("admin:map_find", args=[revision.pk]).removesuffix("find/")}
