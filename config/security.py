"""The settings that guard sign-in and the connection."""

import re
from datetime import timedelta
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from config import environment

CONTENT_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
SIGN_IN = {
    "AUTHENTICATION_BACKENDS": ["departments.sign_in.lockout.Lockout", "django.contrib.auth.backends.ModelBackend"],
    # By name and address together: by name alone, anyone could lock the chief out.
    "AXES_LOCKOUT_PARAMETERS": [["username", "ip_address"]],
    "AXES_FAILURE_LIMIT": 5,
    "AXES_COOLOFF_TIME": timedelta(minutes=15),
    "AXES_RESET_ON_SUCCESS": True,
    "AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT": False,
    "AXES_LOCKOUT_TEMPLATE": "admin/locked_out.html",
    "AXES_CLIENT_IP_CALLABLE": lambda request: request.META.get("REMOTE_ADDR"),
    "AXES_SENSITIVE_PARAMETERS": ["username", "ip_address", "code"],
    "AXES_DISABLE_ACCESS_LOG": True,
    "AXES_ENABLE_ADMIN": False,
    "OTP_TOTP_ISSUER": "Runcards",
    "OIDC_RP_SIGN_ALGO": "RS256",
    "OIDC_USE_PKCE": True,
    "OIDC_CREATE_USER": False,
    "OIDC_TIMEOUT": 10,
}
BEHIND_TLS = {
    # `config.middleware` drops this header unless it comes from one of RUNCARDS_PROXIES.
    "SECURE_PROXY_SSL_HEADER": ("HTTP_X_FORWARDED_PROTO", "https"),
    "SECURE_SSL_REDIRECT": True,
    "SECURE_HSTS_SECONDS": 365 * 24 * 3600,
    "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
    "SECURE_HSTS_PRELOAD": True,
    "SESSION_COOKIE_SECURE": True,
    "CSRF_COOKIE_SECURE": True,
}
SINGLE_SIGN_ON = "departments.sign_in.oidc.SingleSignOn"


def security_settings(production: bool, debug: bool, base_url: str, issuer: str) -> dict[str, Any]:
    found: dict[str, Any] = dict(SIGN_IN)
    if production and (debug or not base_url.startswith("https://")):
        raise ImproperlyConfigured(
            "With RUNCARDS_PRODUCTION, set RUNCARDS_BASE_URL to https://… and unset RUNCARDS_DEBUG."
        )
    if production:
        found |= BEHIND_TLS | {"CSRF_TRUSTED_ORIGINS": [base_url]}
    if issuer:
        client = {
            f"OIDC_RP_CLIENT_{part}": environment.text(f"RUNCARDS_OIDC_CLIENT_{part}") for part in ("ID", "SECRET")
        }
        if not all(client.values()):
            raise ImproperlyConfigured(
                "Single sign-on also needs RUNCARDS_OIDC_CLIENT_ID and RUNCARDS_OIDC_CLIENT_SECRET."
            )
        found["OIDC_TRUSTED_DOMAINS"] = _domains("RUNCARDS_OIDC_TRUSTED_DOMAINS")
        found |= client | {"AUTHENTICATION_BACKENDS": [*found["AUTHENTICATION_BACKENDS"], SINGLE_SIGN_ON]}
    return found


def _domains(name: str) -> list[str]:
    domains = environment.text(name).replace(",", " ").split()
    for domain in domains:
        if not re.fullmatch(r"[\w-]+(\.[\w-]+)*", domain):
            raise ImproperlyConfigured(f"{name} has “{domain}”. List whole domains with no @ or *, such as example.org")
    return domains
