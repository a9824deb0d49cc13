"""The released form of the security settings. `config.settings` spells them out, and does not use this."""

from typing import Any

from config import environment, settings

SINGLE_SIGN_ON = environment.SINGLE_SIGN_ON
SIGN_IN = {
    "AUTHENTICATION_BACKENDS": [path for path in settings.AUTHENTICATION_BACKENDS if path != SINGLE_SIGN_ON],
    **{name: value for name, value in vars(settings).items() if name.startswith(("AXES_", "OTP_"))},
    "OIDC_RP_SIGN_ALGO": settings.OIDC_RP_SIGN_ALGO,
    "OIDC_USE_PKCE": settings.OIDC_USE_PKCE,
    "OIDC_CREATE_USER": settings.OIDC_CREATE_USER,
    "OIDC_TIMEOUT": settings.OIDC_TIMEOUT,
}
BEHIND_TLS = {
    "SECURE_PROXY_SSL_HEADER": ("HTTP_X_FORWARDED_PROTO", "https"),
    "SECURE_SSL_REDIRECT": True,
    "SECURE_HSTS_SECONDS": 365 * 24 * 3600,
    "SECURE_HSTS_INCLUDE_SUBDOMAINS": True,
    "SECURE_HSTS_PRELOAD": True,
    "SESSION_COOKIE_SECURE": True,
    "CSRF_COOKIE_SECURE": True,
}


def security_settings(production: bool, debug: bool, base_url: str, issuer: str) -> dict[str, Any]:
    """Return the settings for sign-in and TLS, by name."""
    values: dict[str, Any] = dict(SIGN_IN)
    if production:
        environment.require_fit_for_production(debug=debug, base_url=base_url)
        values |= BEHIND_TLS | {"CSRF_TRUSTED_ORIGINS": [base_url]}
    if issuer:
        values["OIDC_RP_CLIENT_ID"], values["OIDC_RP_CLIENT_SECRET"] = environment.oidc_client()
        values["OIDC_TRUSTED_DOMAINS"] = environment.domains("RUNCARDS_OIDC_TRUSTED_DOMAINS")
        values["AUTHENTICATION_BACKENDS"] = [*values["AUTHENTICATION_BACKENDS"], SINGLE_SIGN_ON]
    return values
