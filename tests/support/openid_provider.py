"""A small OpenID provider on loopback, which can be told to behave as the odd ones do."""

import json
import runpy
import time
from base64 import b64decode
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, unquote_plus, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

from departments.sign_in import oidc
from tests.support.paths import ROOT

CLIENT, SECRET = "runcards", "s3cret: +/%é"


@cache
def private_key(name):
    return rsa.generate_private_key(65537, 2048)


def use_provider(settings, monkeypatch, issuer, trusted_domains=""):
    """Set up single sign-on against this issuer for one test."""
    monkeypatch.setenv("RUNCARDS_OIDC_CLIENT_ID", CLIENT)
    monkeypatch.setenv("RUNCARDS_OIDC_CLIENT_SECRET", SECRET)
    monkeypatch.setenv("RUNCARDS_OIDC_TRUSTED_DOMAINS", trusted_domains)
    monkeypatch.setenv("NO_PROXY", "localhost")
    monkeypatch.setenv("RUNCARDS_OIDC_ISSUER", issuer)
    for name, value in runpy.run_path(str(ROOT / "config/settings.py")).items():
        if name.startswith(("OIDC", "AUTHENTICATION")):
            setattr(settings, name, value)
    settings.RUNCARDS_OIDC_ISSUER = issuer
    oidc.provider.cache_clear()


class Provider(ThreadingHTTPServer):
    """The provider. In `metadata`, `claims` and `userinfo`, None leaves a usual entry out."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.issuer = f"http://localhost:{self.server_port}"
        self.metadata, self.claims, self.userinfo = {}, {}, {}
        self.email, self.clock_ahead, self.authenticated_ago = "", 0, 0
        self.accepts, self.userinfo_status, self.key = "client_secret_basic", 200, "own"
        self.asked, self.methods_tried, self.codes = {}, [], {}

    def authorize(self, address):
        """Return where the browser is sent back to."""
        self.asked = dict(parse_qsl(urlsplit(address).query))
        code = f"code-{time.monotonic_ns()}-{len(self.codes)}"
        self.codes[code] = self.asked.get("nonce")
        return f"{self.asked['redirect_uri']}?{urlencode({'code': code, 'state': self.asked['state']})}"

    def id_token(self, nonce):
        now = int(time.time()) + self.clock_ahead
        usual = {"iss": self.issuer, "aud": CLIENT, "sub": "someone", "nonce": nonce, "iat": now, "nbf": now}
        usual |= {"exp": now + 60, "auth_time": now - self.authenticated_ago}
        claims = _without_none(usual | {"email": self.email, "email_verified": True} | self.claims)
        return jwt.encode(claims, private_key(self.key), "RS256", {"kid": "own"})


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider = self.server
        if self.path == "/userinfo":
            self.reply(_without_none({"sub": "someone"} | provider.userinfo), provider.userinfo_status)
        elif self.path == "/keys":
            keys = {name: private_key(name).public_key() for name in ("own", "other")}
            self.reply(
                {"keys": [jwt.algorithms.RSAAlgorithm.to_jwk(key, True) | {"kid": kid} for kid, key in keys.items()]}
            )
        else:
            paths = {"authorization_endpoint": "authorize", "token_endpoint": "token", "jwks_uri": "keys"}
            paths["userinfo_endpoint"] = "userinfo"
            usual = {name: f"{provider.issuer}/{path}" for name, path in paths.items()}
            self.reply(_without_none(usual | {"issuer": provider.issuer} | provider.metadata))

    def do_POST(self):
        provider = self.server
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        method, client = "client_secret_post", [form.get("client_id"), form.get("client_secret")]
        if basic := self.headers.get("Authorization", "").removeprefix("Basic "):
            method, client = "client_secret_basic", [*map(unquote_plus, b64decode(basic).decode().split(":"))]
        provider.methods_tried.append(method)
        if method != provider.accepts or client != [CLIENT, SECRET]:
            self.reply({"error": "invalid_client"}, 401)
        elif form["code"] not in provider.codes:
            self.reply({"error": "invalid_grant"}, 400)
        else:
            self.reply({"access_token": "token", "id_token": provider.id_token(provider.codes.pop(form["code"]))})

    def reply(self, body, status=200):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *args):
        pass


@contextmanager
def running_provider():
    with Provider() as provider:
        Thread(target=provider.serve_forever, args=[0.01], daemon=True).start()
        yield provider
        provider.shutdown()


def _without_none(entries):
    return {name: value for name, value in entries.items() if value is not None}
