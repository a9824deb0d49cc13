import pytest
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpResponse

from config.middleware import RequestMiddleware
from config.tiles import tile_server

GOOD = "https://Tiles.example.org:8443/osm/{z}/{x}/{y}.png?key=hunter2"


def read(monkeypatch, url, credit="© The county"):
    monkeypatch.setenv("TILES", url)
    monkeypatch.setenv("CREDIT", credit)
    return tile_server("TILES", credit_name="CREDIT")


@pytest.mark.parametrize(
    "url",
    [
        "tiles.example.org/{z}/{x}/{y}.png",
        "https://tiles.example.org/{z}/{x}.png",
        "https://{s}.example.org/{z}/{x}/{y}.png",
        "https://*.example.org/{z}/{x}/{y}.png",
        "https://me:hunter2@tiles.example.org/{z}/{x}/{y}.png",
        "https://tiles.example.org; script-src */{z}/{x}/{y}",
        "https://tiles.example.org:99999/{z}/{x}/{y}.png",
        "https://tiles.example.org/{style}/{z}/{x}/{y}.png?key=hunter2",
    ],
)
def test_a_bad_tile_server_is_refused_without_showing_its_key(monkeypatch, url):
    with pytest.raises(ImproperlyConfigured, match=r"^TILES cannot be read") as refusal:
        read(monkeypatch, url)
    assert "hunter2" not in str(refusal.value)


def test_a_tile_server_needs_its_credit(monkeypatch):
    with pytest.raises(ImproperlyConfigured, match="set CREDIT"):
        read(monkeypatch, GOOD, credit="")


def test_production_needs_https(monkeypatch):
    monkeypatch.setenv("RUNCARDS_PRODUCTION", "1")
    with pytest.raises(ImproperlyConfigured, match="https://"):
        read(monkeypatch, GOOD.replace("https", "http"))


@pytest.mark.parametrize(
    ("url", "images"), [("", "'self' data:"), (GOOD, "'self' data: https://tiles.example.org:8443")]
)
def test_only_a_named_tile_server_is_allowed_and_only_for_images(monkeypatch, settings, rf, url, images):
    settings.RUNCARDS_MAP_TILES = read(monkeypatch, url)
    policy = RequestMiddleware(lambda request: HttpResponse())(rf.get("/admin/"))["Content-Security-Policy"]
    assert policy.startswith(f"default-src 'self'; img-src {images}; ")
