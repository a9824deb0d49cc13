"""An administrator's session in the admin, over HTTP."""

import re
from time import sleep
from typing import Any

import requests
from django.contrib.auth.models import User

from benchmarks.policies import generated_site
from benchmarks.processes import LOOPBACK
from departments.models import Department, Membership

PASSWORD = "only-for-this-drill"
SECONDS_FOR_A_PAGE = 900


class Browser:
    """Creates an administrator for the department, signs in, and keeps the session."""

    def __init__(self, department: Department, port: int) -> None:
        user = User.objects.create_user(f"{department.slug}-administrator", password=PASSWORD, is_staff=True)
        Membership.objects.create(department=department, user=user, role="administrator")
        self.department = department
        self.origin = f"http://{LOOPBACK}:{port}"
        self.session = requests.Session()
        self.session.trust_env = False
        self.get("/admin/login/")
        self.post("/admin/login/?next=/admin/", {"username": user.username, "password": PASSWORD}).raise_for_status()

    def get(self, path: str) -> requests.Response:
        return self.session.get(self.origin + path, timeout=SECONDS_FOR_A_PAGE)

    def post(self, path: str, fields: dict[str, Any], **more: Any) -> requests.Response:
        token = {"csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        return self.session.post(self.origin + path, fields | token, timeout=SECONDS_FOR_A_PAGE, **more)

    def upload(self, kind: str, content: bytes) -> str:
        """Upload a file, and return the path of its preview."""
        page = self.post(f"/admin/import/to/{self.department.slug}/", {"kind": kind}, files={"file": ("f", content)})
        return page.url.removeprefix(self.origin)

    def finished(self, path: str) -> str:
        """Return a job's page once it shows no progress bar, reloading it as a browser does."""
        while "<progress" in (page := self.get(path).text):
            sleep(2)
        return page

    def agree(self, path: str) -> None:
        """Wait for the preview, and press Import."""
        [seen] = re.findall(r'name="seen" value="(\w+)"', self.finished(path))
        self.post(path, {"seen": seen, "import": "1"})


def site_list(count: int) -> bytes:
    """Return a CSV file of generated hazard sites."""
    rows = (generated_site(index) for index in range(count))
    return "\n".join(["Name,Address,Tags", *(f"{site.name},{site.address},{site.tags[0]}" for site in rows)]).encode()
