"""Seals: keyed hashes over a record's facts. Write access to the database is not enough to forge one."""

import json
from collections.abc import Sequence
from enum import StrEnum

from django.conf import settings
from django.utils.crypto import constant_time_compare, salted_hmac


class Seal(StrEnum):
    """The result of checking a seal."""

    INTACT = "intact"
    BROKEN = "broken"
    # Made with a secret key that this installation no longer has.
    UNKNOWN_KEY = "unknown key"


def seal(facts: object, secret: str | bytes | None = None) -> str:
    """Return the seal of JSON-serialisable facts, as "key id:hash". The secret defaults to SECRET_KEY."""
    secret = secret or settings.SECRET_KEY
    return f"{_digest('key', secret)[:8]}:{_digest(json.dumps(facts, sort_keys=True), secret)[:32]}"


def check_seal(facts: object, given: str, secrets: Sequence[str | bytes] = ()) -> Seal:
    """Check the seal `given` against the facts, with whichever of the secrets made it.

    The secrets default to SECRET_KEY and its fallbacks.
    """
    for secret in secrets or (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS):
        expected = seal(facts, secret)
        if expected.partition(":")[0] == given.partition(":")[0]:
            return Seal.INTACT if constant_time_compare(expected, given) else Seal.BROKEN
    return Seal.UNKNOWN_KEY


def _digest(text: str, secret: str | bytes) -> str:
    return salted_hmac("runcards.seal", text, secret, algorithm="sha256").hexdigest()
