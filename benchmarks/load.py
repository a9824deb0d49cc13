"""A load client that costs far less than the server it measures."""

import json
import selectors
import socket
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import cycle
from time import perf_counter
from typing import Any

from benchmarks.processes import LOOPBACK

CONNECTIONS = 4


def request(method: str, path: str, key: str = "", body: Any = None) -> bytes:
    """Return the bytes of an HTTP request."""
    content = b"" if body is None else json.dumps(body).encode()
    headers = [f"{method} {path} HTTP/1.1", f"Host: {LOOPBACK}", f"Content-Length: {len(content)}"]
    if key:
        headers += [f"Authorization: Bearer {key}", "Content-Type: application/json"]
    return "\r\n".join([*headers, "", ""]).encode() + content


def drive(port: int, requests: Sequence[bytes], seconds: float, connections: int = CONNECTIONS) -> list[float]:
    """Send the requests over and over for some seconds, and return the time that each took.

    Each connection sends its next request as soon as it has an answer.
    """
    queue = cycle(requests)
    times: list[float] = []
    end = perf_counter() + seconds
    with ExitStack() as stack:
        waiting = stack.enter_context(selectors.DefaultSelector())
        for _ in range(connections):
            link = stack.enter_context(socket.create_connection((LOOPBACK, port)))
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            client = _client(link, queue, times, end)
            next(client)
            waiting.register(link, selectors.EVENT_READ, client)
        while waiting.get_map():
            if not (ready := waiting.select(60)):
                raise TimeoutError("The server did not answer.")
            for selected, _ in ready:
                if not next(selected.data, False):
                    waiting.unregister(selected.fileobj)
    return times


def _client(link: socket.socket, queue: Iterator[bytes], times: list[float], end: float) -> Iterator[bool]:
    """Send requests on one connection until `end`, adding to `times`. Yield whenever it must wait for the server."""
    while True:
        start = perf_counter()
        received = b""
        # Not known until the headers arrive.
        length = 1 << 30
        link.sendall(next(queue))
        while len(received) < length:
            yield True
            if not (part := link.recv(1 << 16)):
                raise ConnectionError("The server closed the connection.")
            received += part
            head, ended, _ = received.partition(b"\r\n\r\n")
            if ended:
                length = len(head) + 4 + int(head.lower().partition(b"content-length:")[2].split()[0])
        if received[9:11] != b"20":
            raise RuntimeError(received.decode()[:1000])
        times.append(perf_counter() - start)
        if perf_counter() > end:
            return
