"""OpenID Connect, through mozilla-django-oidc. It signs in people who have an account, and never makes one."""

from functools import lru_cache
from typing import Any

import jwt
import urllib3
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from mozilla_django_oidc import auth, views

ENDPOINTS = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}


@lru_cache(maxsize=1)
def provider(issuer: str) -> dict[str, Any]:
    found = _fetch(f"{issuer.rstrip('/')}/.well-known/openid-configuration")
    if found["issuer"].rstrip("/") != issuer.rstrip("/"):
        raise SuspiciousOperation("The provider gives another issuer than RUNCARDS_OIDC_ISSUER.")
    return found


def _fetch(address: str) -> Any:
    return urllib3.request("GET", address, timeout=Start.get_settings("OIDC_TIMEOUT"), retries=False).json()


class SingleSignOn(auth.OIDCAuthenticationBackend):
    @staticmethod
    def get_settings(name: str, *default: Any) -> Any:
        """Django makes a backend for every request, which must not wait on the provider."""
        return "" if name in ENDPOINTS else auth.OIDCAuthenticationBackend.get_settings(name, *default)

    def get_token(self, payload: dict[str, Any]) -> Any:
        for name, key in ENDPOINTS.items():
            setattr(self, name, provider(settings.RUNCARDS_OIDC_ISSUER)[key])
        return super().get_token(payload)

    def retrieve_matching_jwk(self, token: str) -> Any:
        """A provider with only one key need not name it, but the library expects a name."""
        if "kid" in jwt.get_unverified_header(token):
            return super().retrieve_matching_jwk(token)
        (only_key,) = _fetch(self.OIDC_OP_JWKS_ENDPOINT)["keys"]
        return jwt.PyJWK(only_key)

    def verify_token(self, token: str, **options: Any) -> Any:
        """The library checks the signature, the expiry and the nonce, but not whom the token is from or for."""
        claims = super().verify_token(token, **options)
        audience = claims.get("aud") if isinstance(claims.get("aud"), list) else [claims.get("aud")]
        if (
            claims.get("iss") != provider(settings.RUNCARDS_OIDC_ISSUER)["issuer"]
            or self.OIDC_RP_CLIENT_ID not in audience
        ):
            raise SuspiciousOperation("The ID token is from another issuer, or for another client.")
        return claims

    def verify_claims(self, claims: dict[str, Any]) -> bool:
        return bool(claims.get("email")) and claims.get("email_verified", True) in (True, "true")

    def filter_users_by_claims(self, claims: dict[str, Any]) -> Any:
        return super().filter_users_by_claims(claims).filter(is_active=True, is_staff=True)

    def get_user(self, user_id: int) -> Any:
        user = super().get_user(user_id)
        return user if user and user.is_active else None


class Start(views.OIDCAuthenticationRequestView):
    @staticmethod
    def get_settings(name: str, *default: Any) -> Any:
        if name in ENDPOINTS:
            return provider(settings.RUNCARDS_OIDC_ISSUER)[ENDPOINTS[name]]
        return views.OIDCAuthenticationRequestView.get_settings(name, *default)


class Finish(views.OIDCAuthenticationCallbackView):
    @property
    def success_url(self) -> str:
        return self.request.session.get("oidc_login_next") or "/"

    def login_failure(self) -> HttpResponse:
        return refused(self.request, "Single sign-on needs a verified email address that exactly one account here has.")


def refused(request: HttpRequest, why: str) -> HttpResponse:
    messages.error(request, why)
    return redirect("admin:login")
