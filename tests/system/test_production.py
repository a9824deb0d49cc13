"""The commands of the systemd units, with deploy/runcards.env, behind nginx with deploy/nginx.conf."""

import json
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
import requests
import yaml

from benchmarks.processes import MANAGE, Service, environment, free_port, own_redis, wait_until
from tests.format_1 import FOLDER
from tests.support.commands import command, refusal
from tests.support.paths import ROOT

pytestmark = pytest.mark.system

DEPLOY = ROOT / "deploy"
UNITS = {
    unit.stem.removeprefix("runcards-"): re.search("ExecStart=/opt/runcards/bin/(.*)", unit.read_text())[1]
    for unit in DEPLOY.glob("systemd/*.service")
}


def nginx(folder, web_port, tls_port, site=None):
    subject = "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"
    files = "-keyout", folder / "privkey.pem", "-out", folder / "fullchain.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, *files], check=True)
    site = site or (DEPLOY / "nginx.conf").read_text()
    for theirs, ours in {
        ":8000": f":{web_port}",
        "listen 80": f"listen 127.0.0.1:{free_port()}",
        "listen 443": f"listen 127.0.0.1:{tls_port}",
        "/etc/runcards/tls": str(folder),
        "/var/log/nginx": str(folder),
    }.items():
        site = site.replace(theirs, ours)
    (folder / "nginx.conf").write_text(f"daemon off; pid nginx.pid; events {{}} http {{ {site} }}")
    return Service(["nginx", "-e", "stderr", "-p", folder, "-c", "nginx.conf"], folder / "nginx.log", tls_port)


def test_compose_runs_the_same_commands_as_systemd():
    services = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
    assert UNITS.keys() == {"web", "worker", "beat"}
    assert {name: services[name]["command"].removesuffix(" --host 0.0.0.0") for name in UNITS} == UNITS


def test_with_composes_addresses_either_side_can_restart_and_only_the_proxy_is_believed(tmp_path):
    """No container is run. The edge network is moved onto loopback."""
    text = re.sub(r"\$\{EDGE_NETWORK:-.*?}", "127.0.7", (DEPLOY / "compose.yaml").read_text())
    services = yaml.safe_load(text)["services"]
    assert not [name for name, service in services.items() if "network_mode" in service]
    assert [name for name, service in services.items() if "ports" in service] == ["proxy"]
    proxy_at, web_at = (services[name]["networks"]["edge"]["ipv4_address"] for name in ("proxy", "web"))
    editing = services["proxy"]["command"][-1].partition(">")[0].replace("/etc/runcards/", "")
    site = subprocess.check_output(shlex.split(editing), cwd=DEPLOY, text=True)
    web_port, tls_port = free_port(), free_port()
    proxy = nginx(tmp_path, web_port, tls_port, f"proxy_bind {proxy_at}; {site}")
    variables = {
        "RUNCARDS_PRODUCTION": "1",
        "RUNCARDS_BASE_URL": "https://localhost",
        "RUNCARDS_PROXIES": services["web"]["environment"]["RUNCARDS_PROXIES"],
    }
    command(tmp_path, "migrate")
    serving = [*MANAGE, "serve", "--host", web_at, "--port", web_port]
    web = Service(serving, tmp_path / "web.log", env=environment(tmp_path, variables))

    with proxy, web, requests.Session() as browser:
        browser.verify, browser.trust_env = str(tmp_path / "fullchain.pem"), False
        browser.headers = {"Host": "localhost", "X-Forwarded-Proto": "https", "Connection": "close"}

        def status(origin=f"https://localhost:{tls_port}"):
            return browser.get(f"{origin}/admin/login/", allow_redirects=False).status_code

        wait_until(lambda: status() == 200)
        assert status(f"http://{web_at}:{web_port}") == 301
        proxy.kill()
        proxy.start()
        assert status() == 200
        web.kill()
        assert status() == 502
        web.start()
        wait_until(lambda: status() == 200)


def test_the_documented_set_up_serves_over_tls_and_sweeps(postgres, tmp_path):
    web_port, tls_port = free_port(), free_port()
    site, plain = f"https://localhost:{tls_port}", f"http://localhost:{web_port}"
    with ExitStack() as stack:
        redis = stack.enter_context(own_redis(tmp_path))
        variables = dict(re.findall(r"(?m)^(\w+)=(.*)", (DEPLOY / "runcards.env").read_text())) | {
            "RUNCARDS_BASE_URL": site,
            "RUNCARDS_ALLOWED_HOSTS": "localhost",
            "RUNCARDS_HOME": str(tmp_path),
            "RUNCARDS_SECRET_KEY": "0123456789abcdef" * 4,
            "RUNCARDS_SWEEP_SECONDS": "1",
            "DATABASE_URL": postgres.url(),
            "REDIS_URL": f"redis://127.0.0.1:{redis.port}/0",
            "EMAIL_URL": "",
        }
        real = variables | {"DJANGO_SETTINGS_MODULE": "config.settings", "DJANGO_SUPERUSER_PASSWORD": "a-long-password"}
        assert "no issues (0 silenced)" in command(tmp_path, "check", "--deploy", "--fail-level", "WARNING", **real)
        assert "RUNCARDS_PRODUCTION" in refusal(tmp_path, "demo", "--no-serve", **real)
        command(tmp_path, "migrate", **real)
        assert command(tmp_path, "shell", "-v0", "-c", "print(User.objects.count())", **real) == "0\n"
        command(tmp_path, "createsuperuser", "--no-input", "--username", "it", "--email", "it@example.org", **real)
        command(tmp_path, "load_department", FOLDER / "department.yaml", **real)
        key = command(tmp_path, "create_api_key", "cedar", "--name", "CAD", **real).strip()

        for name, line in UNITS.items():
            program, *arguments = shlex.split(line.replace("8000", str(web_port)))
            started = [Path(sys.executable).with_name(program), *arguments]
            options = {
                "port": web_port if name == "web" else 0,
                "env": environment(tmp_path, variables),
                "cwd": tmp_path,
            }
            stack.enter_context(Service(started, tmp_path / f"{name}.log", **options))
        stack.enter_context(nginx(tmp_path, web_port, tls_port))
        browser = stack.enter_context(requests.Session())
        browser.verify, browser.trust_env = str(tmp_path / "fullchain.pem"), False

        assert browser.get(f"{site}/health/ready").json() == {"status": "ready"}
        units = browser.get(f"{site}/api/v1/departments/cedar/units/", headers={"Authorization": f"Bearer {key}"})
        assert units.json()["count"] == 4
        assert "max-age" in units.headers["Strict-Transport-Security"]
        assert browser.get(f"{plain}/admin/", allow_redirects=False).headers["Location"].startswith("https://")

        token = browser.get(f"{site}/admin/login/").cookies["csrftoken"]
        form = {"username": "it", "password": "a-long-password", "csrfmiddlewaretoken": token, "next": "/admin/"}
        assert browser.post(f"{site}/admin/login/", form, headers={"Origin": site}).url == f"{site}/admin/"
        assert {cookie.name: cookie.secure for cookie in browser.cookies} == {"csrftoken": True, "sessionid": True}

        assert browser.get(f"{site}/metrics").status_code == 403
        wait_until(lambda: re.search(r"sweep_age_seconds \d", browser.get(f"{plain}/metrics").text))

    logs = {name: (tmp_path / f"{name}.log").read_text() for name in (*UNITS, "access")}
    lines = [json.loads(line) for line in logs["web"].splitlines() if line.startswith("{")]
    assert units.headers["X-Request-ID"] in {line.get("request_id") for line in lines}
    assert units.headers["X-Request-ID"] in logs["access"]
    assert not [name for name, text in logs.items() if key in text or "Traceback" in text]
