"""Real Chromium against the live server. Mark a module with `pytestmark = pytest.mark.browser`."""

import os
import shutil

import pytest
from django.conf import settings
from playwright.sync_api import sync_playwright

from tests.support.admin import signed_in

NAMES = ("chromium", "chromium-browser", "google-chrome")
# The second stops the look-ups that Chromium makes even without background networking.
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost"]


@pytest.fixture(scope="session")
def chromium():
    if found := next(filter(None, map(shutil.which, NAMES)), None):
        return found
    problem = f"Browser tests need one of these on the PATH: {', '.join(NAMES)}."
    return pytest.fail(problem) if os.environ.get("RUNCARDS_REQUIRE_BROWSER") == "1" else pytest.skip(problem)


@pytest.fixture
def page(chromium, live_server, transactional_db, monkeypatch):
    """A tab whose addresses are relative to the server. A console error or a request to another host fails the test."""
    # Playwright runs an event loop in this thread, which Django would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    problems = []

    def block(route):
        problems.append(f"A request to another host: {route.request.url}")
        route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        context = browser.new_context(base_url=live_server.url)
        context.route(lambda address: not address.startswith(f"{live_server.url}/"), block)
        context.on("console", lambda message: message.type == "error" and problems.append(message.text))
        context.on("weberror", lambda error: problems.append(str(error.error)))
        yield context.new_page()
        browser.close()
    assert problems == []


@pytest.fixture
def sign_in(page, live_server):
    """sign_in(user) gives the tab that user's session."""

    def as_user(user):
        name = settings.SESSION_COOKIE_NAME
        page.context.add_cookies([{"name": name, "value": signed_in(user).cookies[name].value, "url": live_server.url}])

    return as_user
