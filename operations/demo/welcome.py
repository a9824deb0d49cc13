"""What the demo prints once it is ready."""

import json
import shlex

from django.urls import reverse

from operations.demo.state import SCRIPT, Demo


def welcome(demo: Demo, url: str) -> str:
    """Return the addresses, logins and sample call to print."""
    width = max(map(len, demo.logins))
    lines = [
        "",
        "Runcards is ready. The example departments are not for dispatch.",
        "",
        f"  Admin     {url}{reverse('admin:index')}",
        f"  API docs  {url}{reverse('api:docs')}",
        "",
        f"Logins (kept in {demo.credentials.path}):",
        "",
        *(f"  {name:<{width}}  {password}" for name, password in demo.logins.items()),
        "",
        *_review(demo, url),
        *_tour(demo, url),
        *_map(demo, url),
        *_sample_call(demo, url),
    ]
    return "\n".join(lines) + "\n\n"


def _review(demo: Demo, url: str) -> list[str]:
    if demo.in_review is None:
        return []
    page = reverse("admin:runcards_review", args=[demo.in_review.pk])
    approver = SCRIPT["review"]["approver"]
    return [f"A change is waiting for a signature. See its impact as {approver}:", "", f"  {url}{page}", ""]


def _tour(demo: Demo, url: str) -> list[str]:
    tour = SCRIPT["tour"]
    if tour["department"] not in demo.departments:
        return []
    return [f"See {tour['about']} as {tour['viewer']}:", "", f"  {url}{reverse('admin:run_cards')}", ""]


def _map(demo: Demo, url: str) -> list[str]:
    script = SCRIPT["map"]
    if script["department"] not in demo.departments:
        return []
    page = reverse("admin:maps", query={"department": script["department"], **script["call"]})
    return [f"See {script['about']} as {script['viewer']}, and {script['try']}:", "", f"  {url}{page}", ""]


def _sample_call(demo: Demo, url: str) -> list[str]:
    call = SCRIPT["sample_call"]
    if not demo.key:
        return [f"There is no sample call, because “{call['department']}” is not one of the demo's departments."]
    command = [
        *("curl", "-sS", f"{url}/api/v1/departments/{call['department']}/resolve/"),
        *("-H", f"Authorization: Bearer {demo.key}"),
        *("-H", "Content-Type: application/json"),
        *("-d", json.dumps(call["body"])),
    ]
    return [f"Ask what to send to {call['about']}:", "", f"  {shlex.join(command)}"]
