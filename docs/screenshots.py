"""Retake the pictures in docs/images from a scratch demo: `python docs/screenshots.py [NAME ...]`.

To add a picture, add a function that opens its page, and list it in SHOTS.
"""

import argparse
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).resolve().parent
SECONDS_TO_START = 240


def follow(page: Page, *links: str) -> None:
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()


def run_cards(page: Page) -> None:
    follow(page, "Run cards")


def review(page: Page) -> None:
    follow(page, "Revisions", "Review Revision 2")


def audit_trail(page: Page) -> None:
    follow(page, "Audit trail")
    page.get_by_label("Kind of record").select_option("runcards.assignmentclass")
    page.get_by_role("button", name="Filter").click()


def edit(page: Page) -> None:
    follow(page, "Revisions", "Start a draft")
    page.get_by_role("button", name="Start the draft").click()
    follow(page, "Classes", "A")
    page.get_by_label("Assignment:").fill("3E 2L 1Med 1R 1BC")
    page.get_by_text("3 engine companies, 2 ladder companies").wait_for()


def staffing_board(page: Page) -> None:
    follow(page, "Staffing board")
    page.get_by_label("On duty now").fill("37")
    page.get_by_role("button", name="Set the crews").click()


def station_form(page: Page) -> None:
    follow(page, "Station form")
    page.set_viewport_size({"width": 360, "height": 900})
    page.get_by_label("Suppression crews").fill("2")
    page.get_by_label("Ranking officer's name").fill("Duty captain")
    page.get_by_label("Ranking officer's ID").fill("3701")
    page.get_by_role("button", name="Declare").click()


def live_board(page: Page) -> None:
    follow(page, "API keys", "Add API key")
    page.get_by_role("link", name="Rogers").click()
    page.get_by_label("Name").fill("Example CAD")
    page.get_by_role("button", name="Issue key").click()
    headers = {"Authorization": f"Bearer {page.locator('.secret').first.inner_text()}"}
    origin = page.url.partition("/admin/")[0]
    for body in (
        {"cad_id": "26-101", "call_type": "House Fire", "latitude": 36.335, "longitude": -94.125},
        {"cad_id": "26-102", "call_type": "Business Alarm", "address": "3333 S Pinnacle Hills Pkwy"},
    ):
        page.request.post(f"{origin}/api/v1/departments/rogers/incidents/", data=body, headers=headers)
    page.goto(f"{origin}/admin/live-board/rogers/")


def street_map(page: Page) -> None:
    origin = page.url.partition("/admin/")[0]
    page.goto(f"{origin}/admin/map/?department=thimble&call_type=Chimney+Fire&address=210+Chestnut+St")
    page.get_by_text("Units to send").wait_for()
    page.wait_for_timeout(1500)


def planning(page: Page) -> None:
    origin = page.url.partition("/admin/")[0]
    page.goto(f"{origin}/admin/planning/thimble/")
    page.wait_for_timeout(3500)


# The account that each is taken as, its height, and how to get there from the home page.
SHOTS: dict[str, tuple[str, int, Callable[[Page], None]]] = {
    "run-cards": ("rogers-editor", 760, run_cards),
    "box-cards": ("thimble-editor", 900, run_cards),
    "review": ("rogers-approver", 960, review),
    "audit-trail": ("rogers-approver", 560, audit_trail),
    "edit": ("rogers-editor", 640, edit),
    "staffing-board": ("rogers-battalion_chief", 1000, staffing_board),
    "station-form": ("county-officer", 900, station_form),
    "live-board": ("admin", 960, live_board),
    "map": ("thimble-battalion_chief", 920, street_map),
    "planning": ("thimble-battalion_chief", 1380, planning),
}


@contextmanager
def scratch_demo(port: int) -> Iterator[dict[str, str]]:
    """Serve the demo from a temporary folder for the block, and yield its passwords by username."""
    with tempfile.TemporaryDirectory() as home:
        ours = ("RUNCARDS_", "DATABASE_URL", "REDIS_URL")
        environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        command = [sys.executable, str(DOCS.parent / "manage.py"), "demo", "--port", str(port)]
        with subprocess.Popen(command, env={**environment, "RUNCARDS_HOME": home}, stdout=subprocess.DEVNULL) as demo:
            try:
                wait_for(demo, port)
                logins = json.loads(Path(home, "demo-credentials.json").read_text())["logins"]
                yield {name: login["password"] for name, login in logins.items()}
            finally:
                demo.terminate()


def wait_for(demo: subprocess.Popen[bytes], port: int) -> None:
    deadline = time.monotonic() + SECONDS_TO_START
    while demo.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
            return
        time.sleep(0.5)
    sys.exit("The demo did not start.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"Any of {', '.join(SHOTS)}. The default is all.")
    parser.add_argument("--port", type=int, default=8211)
    options = parser.parse_args()
    if unknown := set(options.names) - set(SHOTS):
        parser.error(f"There is no picture “{unknown.pop()}”.")
    with scratch_demo(options.port) as passwords, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in options.names or SHOTS:
            username, height, open_page = SHOTS[name]
            page = browser.new_page(viewport={"width": 1200, "height": height})
            page.goto(f"http://127.0.0.1:{options.port}/")
            page.get_by_label("Username").fill(username)
            page.get_by_label("Password").fill(passwords[username])
            page.get_by_label("Password").press("Enter")
            open_page(page)
            page.wait_for_load_state("networkidle")
            page.screenshot(path=DOCS / "images" / f"{name}.png")
            page.close()


if __name__ == "__main__":
    main()
