"""Handing a request to the admin's process over a Unix socket, and its reply back."""

import socket
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

CLIENT = "HTTP_X_RUNCARDS_CLIENT"
# These are about one connection, and not the request or the reply.
OWN_HEADERS = {"connection", "keep-alive", "transfer-encoding", "expect", "upgrade", "date", "server"}
BYTES_AT_ONCE = 256 * 1024
SECONDS_TO_START = 10

Environ = dict[str, Any]


class Reply(NamedTuple):
    """A whole HTTP response, held in memory."""

    status: str
    headers: list[tuple[str, str]]
    body: bytes


def relay(environ: Environ, path: Path, seconds: float) -> Reply:
    """Send the request to the admin's socket, and return its reply.

    Raises OSError or HTTPException if the admin's process is not there, or is silent for `seconds`.
    """
    target = quote(environ["PATH_INFO"], safe="/:@!$&'()*+,;=", encoding="latin-1")
    if query := environ.get("QUERY_STRING"):
        target += "?" + quote(query, safe="%/:@!$&'()*+,;=?[]", encoding="latin-1")
    with closing(HTTPConnection("admin")) as link:
        link.sock = _connect(path)
        link.sock.settimeout(seconds)
        link.putrequest(environ["REQUEST_METHOD"], target, skip_host=True, skip_accept_encoding=True)
        for name, value in _headers(environ):
            link.putheader(name, value)
        link.endheaders()
        # A request can be refused before its body has been read.
        with suppress(BrokenPipeError, ConnectionResetError):
            _send_body(environ, link.sock)
        response = link.getresponse()
        headers = [(name, value) for name, value in response.getheaders() if name.lower() not in OWN_HEADERS]
        return Reply(f"{response.status} {response.reason}", headers, response.read())


def restore_client(environ: Environ) -> None:
    """Put back the address that a relayed request came from. The admin's process calls this."""
    environ["REMOTE_ADDR"] = environ.pop(CLIENT, "")


def _connect(path: Path) -> socket.socket:
    """Connect to the socket, waiting a while for a process that is still starting."""
    deadline = time.monotonic() + SECONDS_TO_START
    while True:
        link = socket.socket(socket.AF_UNIX)
        try:
            link.connect(str(path))
        except OSError:
            link.close()
            if time.monotonic() > deadline:
                raise
            time.sleep(0.05)
        else:
            return link


def _headers(environ: Environ) -> Iterator[tuple[str, str]]:
    for key, value in (environ | {CLIENT: environ.get("REMOTE_ADDR", "")}).items():
        name = key.removeprefix("HTTP_").replace("_", "-").lower()
        is_header = key.startswith("HTTP_") or (key in ("CONTENT_TYPE", "CONTENT_LENGTH") and value)
        if is_header and name not in OWN_HEADERS:
            yield name, value


def _send_body(environ: Environ, link: socket.socket) -> None:
    left = int(environ.get("CONTENT_LENGTH") or 0)
    while left > 0:
        if not (part := environ["wsgi.input"].read(min(left, BYTES_AT_ONCE))):
            raise ConnectionAbortedError("The client stopped sending.")
        link.sendall(part)
        left -= len(part)
