"""One closed street to see on the map."""

from django.utils import timezone

from common.errors import Refused
from incidents.closures import close_street
from incidents.models import StreetClosure
from operations.demo.state import ACTOR, SCRIPT, Demo
from runcards.engine.streets.closures import Closure


def close_a_street(demo: Demo) -> None:
    """Close the scripted stretch until someone opens it, but only in a department that has never had a closure."""
    script = dict(SCRIPT["closure"])
    department = demo.departments.get(script.pop("department"))
    if not department or StreetClosure.objects.filter(department=department).exists():
        return
    try:
        close_street(department=department, closure=Closure(**script), actor=ACTOR, now=timezone.now())
    except Refused as refusal:
        demo.say(f"{department} gets no closed street. {refusal.message}")
