"""A real server on loopback, on the test's database."""

import json
from urllib.error import HTTPError
from urllib.request import Request

from django.conf import settings

from benchmarks.processes import free_port
from common.actors import SYSTEM
from departments.keys.issuing import issue_key
from tests.support.commands import database_url, fetch, running


class Server:
    """Two workers with a key for each department. They run inside `with server.running`."""

    def __init__(self, home, *departments, **variables):
        self.port = free_port()
        self.keys = {each.slug: issue_key(department=each, name="CAD", actor=SYSTEM)[1] for each in departments}
        variables |= {"DATABASE_URL": database_url(), "RUNCARDS_SECRET_KEY": settings.SECRET_KEY}
        self.running = running(home, self.port, "serve", "--workers", "2", **variables)

    def post(self, slug, path, body, timeout=60):
        address = f"http://127.0.0.1:{self.port}/api/v1/departments/{slug}/{path}"
        headers = {"Authorization": f"Bearer {self.keys[slug]}", "Content-Type": "application/json"}
        try:
            with fetch(Request(address, json.dumps(body).encode(), headers), timeout=timeout) as response:
                return response.status, json.load(response)
        except HTTPError as error:
            return error.code, error.read()
