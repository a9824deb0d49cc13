"""Issuing, rotating, revoking and recognising API keys."""

import hashlib
import secrets
from datetime import datetime, timedelta

from django.utils import timezone

from common.actors import Actor
from common.errors import Conflict, Refused
from departments.changes import changing
from departments.models import ApiKey, Department
from departments.roles import ADMINISTRATORS, require_role


def issue_key(
    *, department: Department, name: str, read_only: bool = False, expires_at: datetime | None = None, actor: Actor
) -> tuple[ApiKey, str]:
    """Save a new key, and return it with its secret, which cannot be shown again."""
    require_role(actor, department, ADMINISTRATORS, "issue a key")
    secret = f"rc_{secrets.token_urlsafe(32)}"
    key = ApiKey(department=department, name=name, read_only=read_only, prefix=secret[:9], digest=digest_of(secret))
    key.expires_at = expires_at
    key.full_clean()
    if key.has_expired(timezone.now()):
        raise Refused("The key would have expired already. Choose a later time.", field="expires_at")
    with changing(department, actor, "Issued"):
        key.save()
    return key, secret


def rotate_key(*, key: ApiKey, overlap: timedelta, actor: Actor, now: datetime) -> tuple[ApiKey, str]:
    """Issue a key with the same name, rights and lifetime, and return it with its secret.

    The old key works for up to `overlap` more, so that CAD has no gap.
    """
    require_role(actor, key.department, ADMINISTRATORS, "rotate a key")
    with changing(key.department, actor, "Rotated"):
        key.refresh_from_db()
        if key.revoked_at or key.department.api_keys.filter(name=key.name, pk__gt=key.pk, revoked_at=None).exists():
            raise Conflict(f"{key} has been revoked or replaced already.")
        expires_at = now + (key.expires_at - key.created_at) if key.expires_at else None
        key.expires_at = min(key.expires_at or now + overlap, now + overlap)
        key.save()
        return issue_key(
            department=key.department, name=key.name, read_only=key.read_only, expires_at=expires_at, actor=actor
        )


def revoke_key(*, key: ApiKey, actor: Actor) -> None:
    """Revoke the key. One that is revoked already is left as it is."""
    require_role(actor, key.department, ADMINISTRATORS, "revoke a key")
    with changing(key.department, actor, "Revoked"):
        key.refresh_from_db()
        if key.revoked_at is None:
            key.revoked_at = timezone.now()
            key.save()


def find_key(secret: str) -> ApiKey | None:
    """Return the key with this secret, even if it has expired, or None if it is unknown or revoked."""
    try:
        return ApiKey.objects.select_related("department").get(digest=digest_of(secret), revoked_at=None)
    except ApiKey.DoesNotExist:
        return None


def digest_of(secret: str) -> str:
    """Return the SHA-256 under which a key's secret is stored."""
    # A key has 256 random bits, so a slow password hash would add only latency.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
