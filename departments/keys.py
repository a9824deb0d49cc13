"""Issuing, revoking and recognising API keys."""

import hashlib
import secrets

from django.utils import timezone

from departments.actors import Actor
from departments.changes import changing
from departments.models import ApiKey, Department
from departments.people import ADMINISTRATORS
from departments.roles import require_role


def issue_key(*, department: Department, name: str, read_only: bool = False, actor: Actor) -> tuple[ApiKey, str]:
    """The new key's record, and the secret, which cannot be shown again."""
    require_role(actor, department, ADMINISTRATORS, "issue a key")
    secret = f"rc_{secrets.token_urlsafe(32)}"
    key = ApiKey(department=department, name=name, read_only=read_only, prefix=secret[:9], digest=_digest(secret))
    key.full_clean()
    with changing(department, actor, "Issued"):
        key.save()
    return key, secret


def revoke_key(*, key: ApiKey, actor: Actor) -> None:
    require_role(actor, key.department, ADMINISTRATORS, "revoke a key")
    with changing(key.department, actor, "Revoked"):
        key.refresh_from_db()
        if key.revoked_at is None:
            key.revoked_at = timezone.now()
            key.save()


def find_key(secret: str) -> ApiKey | None:
    try:
        return ApiKey.objects.select_related("department").get(digest=_digest(secret), revoked_at=None)
    except ApiKey.DoesNotExist:
        return None


def _digest(secret: str) -> str:
    # A key has 256 random bits, so a slow password hash would add only latency.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
