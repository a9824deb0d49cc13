"""A real Redis with TLS on loopback, reached as the web process, the worker and beat reach it."""

import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from django.core.exceptions import ImproperlyConfigured
from kombu.exceptions import OperationalError

from benchmarks.processes import LOOPBACK, Service, free_port
from common.background import _queued
from config import celery_app, environment
from operations.tasks import run_sweep


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("private ca")

    def make(name, *more):
        key = "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", f"{name}.key"
        line = ["openssl", "req", "-x509", *key, "-subj", f"/CN={name}", "-out", f"{name}.pem", *more]
        subprocess.run(line, cwd=folder, check=True, capture_output=True)

    signed = "-CA", "ca.pem", "-CAkey", "ca.key"
    make("ca", "-addext", "keyUsage=keyCertSign")
    make("good", "-addext", f"subjectAltName=IP:{LOOPBACK}", *signed)
    make("wrong-name", "-addext", "subjectAltName=DNS:elsewhere.example.org", *signed)
    make("self-signed", "-addext", f"subjectAltName=IP:{LOOPBACK}")
    return folder


@contextmanager
def redis_with(folder, name):
    if not (shutil.which("redis-server") or os.environ.get("RUNCARDS_REQUIRE_REDIS") == "1"):
        pytest.skip("It needs redis-server on the PATH.")
    port = free_port()
    tls = "--tls-port", port, "--tls-cert-file", f"{name}.pem", "--tls-key-file", f"{name}.key"
    line = ["redis-server", "--bind", LOOPBACK, "--port", 0, "--save", "", "--tls-auth-clients", "no", *tls]
    with Service(line, folder / "redis.log", port, cwd=folder):
        yield f"rediss://{LOOPBACK}:{port}/0"


def read(monkeypatch, url):
    monkeypatch.setenv("REDIS_URL", url)
    return environment.redis_url("REDIS_URL")


@pytest.mark.parametrize(
    ("certificate", "options", "fault"),
    [
        ("good", "?ssl_ca_certs={}/ca.pem", ""),
        ("good", "", "unable to get local issuer"),
        ("self-signed", "", "self.signed certificate"),
        ("self-signed", "?ssl_ca_certs={}/ca.pem", "self.signed certificate"),
        ("self-signed", "?ssl_ca_certs={}/self-signed.pem", ""),
        ("wrong-name", "?ssl_ca_certs={}/ca.pem", "mismatch"),
    ],
)
def test_only_a_trusted_certificate_with_the_right_name_is_accepted(
    certificates, monkeypatch, settings, certificate, options, fault
):
    with redis_with(certificates, certificate) as url:
        settings.REDIS_URL = read(monkeypatch, url + options.format(certificates))
        assert _queued(run_sweep, ()) == (not fault)
        with celery_app.connection_for_read(settings.REDIS_URL) as broker:
            if fault:
                with pytest.raises(OperationalError, match=fault):
                    broker.ensure_connection(max_retries=0)
            else:
                assert broker.default_channel.client.llen("celery") == 1


def test_each_server_to_fall_back_on_is_checked_too(monkeypatch):
    checked = "?ssl_cert_reqs=required&ssl_check_hostname=true"
    assert (
        read(monkeypatch, "rediss://:a%40b@one/0;rediss://two")
        == f"rediss://:a%40b@one/0{checked};rediss://two{checked}"
    )


@pytest.mark.parametrize("option", ["ssl_cert_reqs=Required", "ssl_ca_certs=/no/such.pem", f"ssl_ca_certs={__file__}"])
def test_an_option_that_cannot_work_is_refused_without_showing_the_password(monkeypatch, option):
    with pytest.raises(ImproperlyConfigured, match=option.partition("=")[0]) as refusal:
        read(monkeypatch, f"rediss://:hunter2@cache/0?{option}")
    assert "hunter2" not in str(refusal.value)
