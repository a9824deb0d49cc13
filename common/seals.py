"""A keyed hash over a record's facts. Whoever can write to the database but lacks the secret key cannot forge one."""

import json
from collections.abc import Sequence
from enum import StrEnum

from django.conf import settings
from django.utils.crypto import constant_time_compare, salted_hmac


class Seal(StrEnum):
    INTACT = "intact"
    BROKEN = "broken"
    # Made with a secret key that this installation no longer has.
    UNKNOWN_KEY = "unknown key"


def seal(facts: object, secret: str | bytes | None = None) -> str:
    secret = secret or settings.SECRET_KEY
    return f"{_digest('key', secret)[:8]}:{_digest(json.dumps(facts, sort_keys=True), secret)[:32]}"


def check_seal(facts: object, given: str, secrets: Sequence[str | bytes] = ()) -> Seal:
    for secret in secrets or (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS):
        expected = seal(facts, secret)
        if expected.partition(":")[0] == given.partition(":")[0]:
            return Seal.INTACT if constant_time_compare(expected, given) else Seal.BROKEN
    return Seal.UNKNOWN_KEY


def _digest(text: str, secret: str | bytes) -> str:
    return salted_hmac("runcards.seal", text, secret, algorithm="sha256").hexdigest()
