"""Who may call: a key that has not been revoked, on its own department's routes."""

from typing import TYPE_CHECKING, Any

from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission

from departments.errors import NotAllowed
from departments.keys import find_key
from departments.models import ApiKey

if TYPE_CHECKING:
    from rest_framework.request import Request


class BearerKey(BaseAuthentication):
    def authenticate(self, request: "Request") -> tuple[None, ApiKey] | None:
        scheme, _, secret = request.META.get("HTTP_AUTHORIZATION", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            return None
        if key := find_key(secret.strip()):
            return None, key
        raise AuthenticationFailed("The API key is unknown or has been revoked.", "invalid_key")

    def authenticate_header(self, request: "Request") -> str:
        return "Bearer"


class OwnDepartment(BasePermission):
    """The default for every view, so a route with no department in its path is refused until it says otherwise."""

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
