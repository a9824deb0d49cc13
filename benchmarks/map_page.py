"""The Map page in Chromium, with a city's streets and a county's against a village's."""

import os
import shutil
from collections.abc import Iterator
from statistics import median
from time import perf_counter
from typing import Any

from django.conf import settings
from playwright.sync_api import sync_playwright

from benchmarks.city import city_department, generated_streets
from benchmarks.databases import database_url
from benchmarks.faults.browser import Browser
from benchmarks.harness import Pair, Result
from benchmarks.processes import LOOPBACK, NotInstalled, own_server
from common.actors import SYSTEM
from departments.models import Department
from runcards.loading import load_example
from runcards.stored_maps import store_map

ROUNDS = 5
STATIONS = 8
# Junctions, and the most that each may take as a multiple of the village's time.
VILLAGE = 50
MAPS = {"city": (8_200, 2.0), "county": (300_000, None)}
OFFLINE = ["--disable-background-networking", f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {LOOPBACK}"]

# Each waits until every street in view is drawn and has been painted.
DRAWN = """async () => {
  const widget = document.querySelector("runcards-map");
  do await new Promise(requestAnimationFrame); while (!("ready" in widget.dataset) || widget.streets.isLoading());
  await new Promise(requestAnimationFrame);
}"""
ZOOM_IN = "document.querySelector('runcards-map').map.zoomIn(2, { animate: false }), null"
PAN = """async () => {
  for (let frame = 0; frame < 30; frame++) {
    document.querySelector("runcards-map").map.panBy([20, 0], { animate: false });
    await new Promise(requestAnimationFrame);
  }
}"""


def run() -> Iterator[Result]:
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        raise NotInstalled("Chromium is not installed.")
    village, _ = _department("village", VILLAGE)
    others = [(*_department(slug, junctions), at_most) for slug, (junctions, at_most) in MAPS.items()]
    # Playwright runs an event loop in this thread, which Django would take for async code.
    os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
    with own_server(settings.RUNCARDS_HOME, {"DATABASE_URL": database_url()}) as server, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=OFFLINE)
        baseline = Browser(village, server.port)
        for department, segments, at_most in others:
            sessions = baseline, Browser(department, server.port)
            # The first round warms the server.
            rounds = [[_visit(browser, session) for session in sessions] for _ in range(ROUNDS + 1)][1:]
            for step, name in enumerate(("Opening the map", "Panning 600 pixels in 30 frames")):
                small, large = (median(visits[side][step] for visits in rounds) for side in (0, 1))
                yield Pair(name=f"{name}, {segments:,} segments", baseline=small, compared=large, at_most=at_most)
        browser.close()


def _department(slug: str, junctions: int) -> tuple[Department, int]:
    streets = generated_streets(junctions)
    return load_example(city_department(slug, streets, STATIONS, store_map(streets)), actor=SYSTEM), len(streets)


def _visit(browser: Any, session: Browser) -> tuple[float, float]:
    """Return the seconds that a browser with nothing cached takes to open the map, and then to pan it zoomed in."""
    context = browser.new_context(viewport={"width": 1440, "height": 1000})
    context.add_cookies(
        [{"name": name, "value": value, "url": session.origin} for name, value in session.session.cookies.items()]
    )
    page = context.new_page()
    start = perf_counter()
    page.goto(f"{session.origin}/admin/map/")
    page.evaluate(DRAWN)
    opening = perf_counter() - start
    page.evaluate(ZOOM_IN)
    page.evaluate(DRAWN)
    start = perf_counter()
    page.evaluate(PAN)
    page.evaluate(DRAWN)
    panning = perf_counter() - start
    context.close()
    return opening, panning
