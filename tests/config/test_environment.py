import json
import subprocess
import sys
from functools import partial

import pytest
from django.core.exceptions import ImproperlyConfigured

from config import environment
from tests.support import commands

database = partial(environment.database, otherwise="unused")


@pytest.mark.parametrize(
    ("read", "value", "fix"),
    [
        (database, "nonsense", "postgres://USER"),
        (database, "mysql://cad:hunter2@db/runcards", "postgres://USER"),
        (database, "postgres://cad:hunter2@db:port/runcards", "postgres://USER"),
        (database, "postgres://cad:hunter2@db", "postgres://USER"),
        (database, "postgres://[", "postgres://USER"),
        (database, "sqlite://", "unset it"),
        (environment.redis_url, "cache:6379", "redis://HOST"),
        (environment.redis_url, "redis://:hunter2@cache:port", "redis://HOST"),
        (environment.log_level, "loud", "DEBUG, INFO, WARNING"),
        (environment.switch, "maybe", "1 for on"),
        (environment.hosts, "https://runcards.example.org", "no scheme or port"),
        (environment.hosts, "runcards.example.org:8000", "no scheme or port"),
    ],
)
def test_a_bad_value_is_refused_with_its_fix_and_without_its_password(monkeypatch, read, value, fix):
    monkeypatch.setenv("SETTING", value)
    with pytest.raises(ImproperlyConfigured, match=f"^SETTING .*{fix}") as refusal:
        read("SETTING")
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    ("read", "value", "meaning"),
    [
        (environment.log_level, "info", "INFO"),
        (environment.switch, "True", True),
        (environment.hosts, "a.example.org, [::1]", ["a.example.org", "[::1]"]),
        (environment.text, "$ecret", "$ecret"),
        (environment.redis_url, "redis://cache:6379/0", "redis://cache:6379/0"),
        (lambda name: database(name)["PASSWORD"], "postgres://cad:a%40b@db/runcards", "a@b"),
    ],
)
def test_a_good_value_is_read(monkeypatch, read, value, meaning):
    monkeypatch.setenv("SETTING", value)
    assert read("SETTING") == meaning


def python(home, *args, **variables):
    env = commands.environment(home, **variables)
    return subprocess.run([sys.executable, *args], cwd=commands.ROOT, env=env, capture_output=True, text=True)


def test_a_command_stops_with_one_line_on_a_bad_value(tmp_path):
    done = python(tmp_path, "manage.py", "check", RUNCARDS_LOG_LEVEL="loud")
    (line,) = done.stderr.splitlines()
    assert done.returncode == 1
    assert line.startswith("RUNCARDS_LOG_LEVEL is “loud”.")


def test_the_defaults_are_the_safe_ones(tmp_path):
    code = "import json, config.settings as s; print(json.dumps([s.DEBUG, s.ALLOWED_HOSTS, s.SECRET_KEY]))"
    debug, hosts, secret = json.loads(python(tmp_path, "-c", code).stdout)
    assert debug is False
    assert hosts == ["localhost", "127.0.0.1", "[::1]"]
    assert len(secret) >= 50
    assert secret == (tmp_path / "secret_key").read_text()
    assert (tmp_path / "secret_key").stat().st_mode & 0o777 == 0o600


def test_the_mail_server_is_read_from_its_address(monkeypatch):
    monkeypatch.setenv("MAIL", "smtp+tls://fire%40example.org:p%2Fw@mail.example.org")
    found = environment.mail_server("MAIL")
    names = ("HOST", "PORT", "HOST_USER", "HOST_PASSWORD", "USE_TLS")
    assert [found[f"EMAIL_{name}"] for name in names] == ["mail.example.org", 587, "fire@example.org", "p/w", True]
    assert "console" in environment.mail_server("UNSET")["EMAIL_BACKEND"]


@pytest.mark.parametrize(
    ("read", "value"),
    [
        (environment.mail_server, "smtp://user:hunter2@host:port"),
        (environment.mail_server, "mail.example.org"),
        (environment.sender, "Runcards"),
        (environment.base_url, "runcards.example.org"),
        (environment.base_url, "https://example.org/runcards"),
        (lambda name: environment.seconds(name, default=10, most=30), "0"),
    ],
)
def test_a_bad_mail_setting_is_refused_by_name(monkeypatch, read, value):
    monkeypatch.setenv("SETTING", value)
    with pytest.raises(ImproperlyConfigured, match="SETTING") as refusal:
        read("SETTING")
    assert "hunter2" not in str(refusal.value)
