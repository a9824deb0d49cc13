"""One plan of each kind, so that the planning pages have something to show."""

from io import StringIO

from django.core.management import CommandError, call_command

from incidents.planning.plans import plans_of
from operations.demo.state import SCRIPT, Demo


def make_plans(demo: Demo) -> None:
    """Run the scripted plans, but only in a department that has none."""
    script = SCRIPT["planning"]
    department = demo.departments.get(script["department"])
    if not department or plans_of(department).exists():
        return
    try:
        for arguments in script["plans"]:
            call_command("plan", department.slug, *arguments, stdout=StringIO(), stderr=StringIO())
    except CommandError as error:
        demo.say(f"{department} gets no plans. {error}")
