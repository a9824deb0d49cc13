"""OpenID Connect, through mozilla-django-oidc. It signs in people who have an account, and never makes one."""

import time
from base64 import b64encode
from functools import lru_cache
from typing import Any
from urllib.parse import parse_qs, quote, urlsplit

import jwt
import requests
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from mozilla_django_oidc import auth, views

from common.errors import Refused
from departments.sign_in.claims import (
    CLOCK_SKEW_SECONDS,
    NO_ACCOUNT,
    Claims,
    require_fresh_authentication,
    same_address,
    verified_email,
)
from departments.sign_in.reauthentication import Reauthentication, keep_reauthentication

ENDPOINTS = {
    "OIDC_OP_AUTHORIZATION_ENDPOINT": "authorization_endpoint",
    "OIDC_OP_TOKEN_ENDPOINT": "token_endpoint",
    "OIDC_OP_USER_ENDPOINT": "userinfo_endpoint",
    "OIDC_OP_JWKS_ENDPOINT": "jwks_uri",
}
BASIC = "client_secret_basic"
POST = "client_secret_post"
MAX_SECONDS_AT_PROVIDER = 600
MAX_PURPOSE_LENGTH = 200


@lru_cache(maxsize=1)
def provider(issuer: str) -> dict[str, Any]:
    """Return the provider's discovery document, fetched once in each process."""
    found = _get(f"{issuer.rstrip('/')}/.well-known/openid-configuration").json()
    if found["issuer"].rstrip("/") != issuer.rstrip("/"):
        raise SuspiciousOperation("The provider gives another issuer than RUNCARDS_OIDC_ISSUER.")
    return found


def _timeout() -> int:
    return Start.get_settings("OIDC_TIMEOUT")


def _get(address: str, **headers: str) -> requests.Response:
    response = requests.get(address, headers=headers, timeout=_timeout(), allow_redirects=False)
    response.raise_for_status()
    return response


class SingleSignOn(auth.OIDCAuthenticationBackend):
    """The authentication backend for single sign-on. Sessions hold its path, so it cannot be moved or renamed."""

    @staticmethod
    def get_settings(name: str, *default: Any) -> Any:
        """Return a setting, with the endpoints blank.

        Django makes a backend for every request, which must not wait on the provider to discover them.
        """
        return "" if name in ENDPOINTS else auth.OIDCAuthenticationBackend.get_settings(name, *default)

    @property
    def provider(self) -> dict[str, Any]:
        return provider(settings.RUNCARDS_OIDC_ISSUER)

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> Any:
        """Authenticate only when called with a nonce, as the callback view does.

        The library would also redeem a code found in the URL of a password form.
        """
        return super().authenticate(request, **credentials) if credentials.get("nonce") else None

    def get_token(self, payload: dict[str, Any]) -> Any:
        """Redeem the code for tokens. Each method that the provider offers is tried, since it may allow only one."""
        offered = self.provider.get("token_endpoint_auth_methods_supported") or (BASIC, POST)
        methods = [method for method in (BASIC, POST) if method in offered]
        if not methods:
            raise SuspiciousOperation(f"The provider offers neither {BASIC} nor {POST}.")
        for method in methods:
            response = self._request_token(method, payload)
            if response.status_code not in (400, 401) or "invalid_grant" in response.text:
                break
        self.raise_token_response_error(response)
        return response.json()

    def _request_token(self, method: str, payload: dict[str, Any]) -> requests.Response:
        form = dict(payload)
        headers = {}
        if method == BASIC:
            # RFC 6749, 2.3.1: each is percent-encoded first.
            pair = ":".join(quote(form.pop(name), safe="") for name in ("client_id", "client_secret"))
            headers["Authorization"] = f"Basic {b64encode(pair.encode()).decode()}"
        address = self.provider["token_endpoint"]
        return requests.post(address, form, headers=headers, timeout=_timeout(), allow_redirects=False)

    def retrieve_matching_jwk(self, token: str) -> Any:
        """Return the provider's key that signed the token.

        A provider with only one signing key need not name it, but the library expects a name.
        """
        name = jwt.get_unverified_header(token).get("kid")
        keys = [
            key
            for key in _get(self.provider["jwks_uri"]).json()["keys"]
            if key["kty"] == "RSA" and key.get("use", "sig") == "sig" and name in (None, key.get("kid"))
            if key.get("alg", self.OIDC_RP_SIGN_ALGO) == self.OIDC_RP_SIGN_ALGO
        ]
        if len(keys) != 1:
            raise SuspiciousOperation(f"The provider lists {len(keys)} keys that could have signed the token.")
        return jwt.PyJWK(keys[0])

    def get_payload_data(self, token: str, key: Any) -> Claims:
        """Return the ID token's claims, having checked its signature, issuer, audience and expiry.

        The library allows no clock skew, needs no expiry, and never asks whom the token is from or for.
        """
        claims = self._decode(token, key, required=["iss", "aud", "sub", "exp", "iat"])
        if claims.get("azp", self.OIDC_RP_CLIENT_ID) != self.OIDC_RP_CLIENT_ID or not claims["sub"]:
            raise SuspiciousOperation("The ID token was issued to another client, or names nobody.")
        return claims

    def _decode(self, token: str, key: Any, required: list[str]) -> Claims:
        return jwt.decode(
            token,
            key,
            algorithms=[self.OIDC_RP_SIGN_ALGO],
            issuer=self.provider["issuer"],
            audience=self.OIDC_RP_CLIENT_ID,
            leeway=CLOCK_SKEW_SECONDS,
            options={"require": required},
        )

    def get_userinfo(self, access_token: str, id_token: str, payload: Claims) -> Claims:
        """Return the userinfo claims, or {} if the provider has none for this client, as AD FS may not."""
        if not (address := self.provider.get("userinfo_endpoint")):
            return {}
        try:
            response = _get(address, Authorization=f"Bearer {access_token}")
        except requests.HTTPError as error:
            if getattr(error.response, "status_code", None) in (401, 403) and payload.get("email"):
                return {}
            raise
        if response.headers.get("Content-Type", "").lower().startswith("application/jwt"):
            userinfo = self._decode(response.text, self.retrieve_matching_jwk(response.text), required=[])
        else:
            userinfo = response.json()
        if userinfo.get("sub") != payload["sub"]:
            raise jwt.InvalidTokenError("Userinfo has another `sub` than the ID token.")
        return userinfo

    def get_or_create_user(self, access_token: str, id_token: str, payload: Claims) -> Any:
        """Return the one account with the verified address, or raise Refused. No account is ever created.

        Returning None would count toward a lockout of everyone at the same IP address.
        """
        userinfo = self.get_userinfo(access_token, id_token, payload)
        email = verified_email(payload, userinfo, self.get_settings("OIDC_TRUSTED_DOMAINS", ()))
        users = self.filter_users_by_claims({"email": email})
        matching = [user for user in users if same_address(user.email, email)]
        if len(matching) != 1:
            raise Refused(NO_ACCOUNT)
        self.request.id_token_claims = payload
        return matching[0]

    def filter_users_by_claims(self, claims: Claims) -> Any:
        return super().filter_users_by_claims(claims).filter(is_active=True, is_staff=True)

    def get_user(self, user_id: int) -> Any:
        user = super().get_user(user_id)
        return user if user and user.is_active else None


class Start(views.OIDCAuthenticationRequestView):
    """The view that sends the browser to the provider. With `?purpose=`, a signed-in user must authenticate again."""

    @staticmethod
    def get_settings(name: str, *default: Any) -> Any:
        if name in ENDPOINTS:
            return provider(settings.RUNCARDS_OIDC_ISSUER)[ENDPOINTS[name]]
        return views.OIDCAuthenticationRequestView.get_settings(name, *default)

    def get(self, request: Any) -> HttpResponse:
        self.purpose = request.GET.get("purpose", "")[:MAX_PURPOSE_LENGTH] if request.user.is_authenticated else ""
        response = super().get(request)
        # The library adds its query with a second "?" to an endpoint that has one.
        address, _, query = response["Location"].rpartition("?")
        separator = "&" if urlsplit(address).query else "?"
        response["Location"] = f"{address}{separator}{query}"
        if self.purpose:
            attempt = request.session["oidc_states"][parse_qs(query)["state"][0]]
            attempt |= {"purpose": self.purpose, "next": request.session["oidc_login_next"] or "/"}
        return response

    def get_extra_params(self, request: Any) -> dict[str, Any]:
        return {"prompt": "login", "max_age": 0, "login_hint": request.user.email} if self.purpose else {}


class Finish(views.OIDCAuthenticationCallbackView):
    """The view that the provider sends the browser back to. It signs the user in, or records a reauthentication."""

    def get(self, request: Any) -> HttpResponse:
        attempts = request.session.get("oidc_states", {})
        self.attempt = attempts.get(request.GET.get("state"), {})
        if not self.attempt:
            raise SuspiciousOperation("This browser did not start that sign-in, or has finished it.")
        if "purpose" in self.attempt:
            # With no fragment, since a refusal is shown at the top of the page.
            request.page_after_refusal = self.attempt["next"].partition("#")[0]
        # The library would sign the person out for pressing Cancel.
        if request.GET.get("error"):
            del attempts[request.GET["state"]]
            request.session.modified = True
            raise SuspiciousOperation(f"The provider answered {request.GET['error'][:100]!r}.")
        return super().get(request)

    @property
    def success_url(self) -> str:
        return self.request.session.get("oidc_login_next") or "/"

    def login_success(self) -> HttpResponse:
        if "purpose" not in self.attempt:
            return super().login_success()
        if self.user != self.request.user:
            raise Refused("You authenticated as someone else. Use the account that you are signed in to.")
        now = time.time()
        if now - self.attempt["added_on"] > MAX_SECONDS_AT_PROVIDER:
            raise Refused("Authenticating took over ten minutes. Try again.")
        require_fresh_authentication(self.request.id_token_claims, now - self.attempt["added_on"])
        purpose = self.attempt["purpose"]
        proof = Reauthentication(user_id=self.user.pk, email=self.user.email, purpose=purpose, timestamp=now)
        keep_reauthentication(self.request, proof)
        return HttpResponseRedirect(self.attempt["next"])

    def login_failure(self) -> HttpResponse:
        return refused(self.request, NO_ACCOUNT)


def refused(request: HttpRequest, why: str) -> HttpResponse:
    """Show the message, and redirect to the sign-in page or to the page that asked for reauthentication."""
    messages.error(request, why)
    return HttpResponseRedirect(getattr(request, "page_after_refusal", reverse("admin:login")))
