"""PostgreSQL, with limits on waiting for a lock and for a server that has stopped answering."""

import time
from collections.abc import Generator
from typing import Any

import psycopg
from django.db.backends.postgresql import base

from common.database.wait_limits import WaitLimits

# The server cancels a slow query this long before we would give up on the connection.
SECONDS_TO_CANCEL = 0.5


class DatabaseWrapper(base.DatabaseWrapper):
    wait_limits = WaitLimits()

    _fell_silent_at = float("-inf")

    def get_new_connection(self, conn_params: Any) -> Any:
        # Django connects again as it leaves a failed transaction, which would add another wait to the same request.
        if time.monotonic() - self._fell_silent_at < SECONDS_TO_CANCEL:
            raise psycopg.errors.ConnectionTimeout("no reply a moment ago")
        connection = super().get_new_connection(conn_params)
        if self.wait_limits.silence:
            self._limit_silence(connection, self.wait_limits.silence)
        return connection

    def init_connection_state(self) -> None:
        super().init_connection_state()
        lock, silence, idle = self.wait_limits
        limits = {
            "lock_timeout": lock,
            "statement_timeout": silence - SECONDS_TO_CANCEL if silence else None,
            "idle_in_transaction_session_timeout": idle,
        }
        self.connection.execute(
            "; ".join(f"SET {name} = {round(1000 * seconds)}" for name, seconds in limits.items() if seconds)
        )

    def _limit_silence(self, connection: Any, seconds: float) -> None:
        """Make the connection close and raise ConnectionTimeout when the server sends nothing for `seconds`.

        No setting of libpq's covers a frozen server, since its kernel still acknowledges every packet.
        """
        wait = connection.wait

        def watched(exchange: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
            # psycopg resumes an exchange whenever the socket is ready, and ten times a second while it is not.
            heard_at = time.monotonic()
            ready = None
            while True:
                try:
                    wanted = exchange.send(ready)
                except StopIteration as end:
                    return end.value
                ready = yield wanted
                if ready:
                    heard_at = time.monotonic()
                elif time.monotonic() - heard_at > seconds:
                    self._fell_silent_at = time.monotonic()
                    connection.pgconn.finish()
                    raise psycopg.errors.ConnectionTimeout(f"no reply in {seconds:g} seconds")

        connection.wait = lambda exchange, *args, **options: wait(watched(exchange), *args, **options)
