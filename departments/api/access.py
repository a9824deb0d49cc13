"""Who may call: a key that has not expired or been revoked, on its own department's routes."""

from typing import TYPE_CHECKING, Any

from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, Throttled
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.throttling import SimpleRateThrottle

from common.errors import NotAllowed
from departments.keys.checking import check_key
from departments.models import ApiKey

if TYPE_CHECKING:
    from rest_framework.request import Request


class FailedKeys(SimpleRateThrottle):
    """A limit on bad keys from one address. Each worker counts in memory, so it needs no database or Redis."""

    rate = "30/minute"

    def get_cache_key(self, request: "Request", view: Any) -> str:
        return f"failed-keys-{request.META.get('REMOTE_ADDR')}"


class BearerKey(BaseAuthentication):
    """Authentication by API key. It sets `request.current` to the department's cache, or to None in an outage."""

    def authenticate(self, request: "Request") -> tuple[None, ApiKey] | None:
        scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            return None
        key, current = check_key(secret.strip())
        if key and not key.has_expired(timezone.now()):
            request.current = current  # type: ignore[attr-defined]
            request.META["runcards.key"] = key.pk
            return None, key
        # Counted only after the key has failed, so that no flood of bad ones can shut out a good one.
        failures = FailedKeys()
        if not failures.allow_request(request, None):  # type: ignore[arg-type]
            raise Throttled(failures.wait(), "Too many bad keys have come from this address.", "too_many_failures")
        if key:
            raise AuthenticationFailed("The API key has expired. Ask an administrator for a new one.", "expired_key")
        raise AuthenticationFailed("The API key is unknown or has been revoked.", "invalid_key")

    def authenticate_header(self, request: "Request") -> str:
        return "Bearer"


class OwnDepartment(BasePermission):
    """Permission for a key to call its own department's routes.

    It is every view's default, so a route with no department in its path is refused until it says otherwise.
    """

    def has_permission(self, request: "Request", view: Any) -> bool:
        key = request.auth
        if not isinstance(key, ApiKey):
            return False
        # The slug is never looked up, so a key cannot learn which other departments exist.
        if view.kwargs.get("slug") != key.department.slug:
            raise NotAllowed(
                f"This key works only under /api/v1/departments/{key.department.slug}/", code="wrong_department"
            )
        if key.read_only and request.method not in SAFE_METHODS and not getattr(view, "writes_nothing", False):
            raise NotAllowed("This key is read-only.", code="read_only_key")
        return True
