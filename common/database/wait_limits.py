"""The limits on how long a database connection waits."""

from typing import NamedTuple


class WaitLimits(NamedTuple):
    """The longest that a connection waits for each thing, in seconds. None is no limit."""

    # For a lock that another transaction holds.
    lock: float = 30
    # For any reply from PostgreSQL during a query. The server is asked to cancel a slow query half a second sooner.
    silence: float | None = None
    # For our own next query in a transaction. After that PostgreSQL ends it, so a frozen process cannot keep a lock.
    idle: float | None = None
