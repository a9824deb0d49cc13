"""What Runcards believes of an OpenID provider's claims."""

from collections.abc import Collection
from typing import Any

from common.errors import Refused

Claims = dict[str, Any]

CLOCK_SKEW_SECONDS = 120
# Claims are in whole seconds, and a provider's servers differ a little among themselves.
ROUNDING_SECONDS = 5
# Entra ID has no `email_verified`, and sends the second when asked to.
VERIFICATION_CLAIMS = ("email_verified", "xms_edov")
NO_ACCOUNT = "Single sign-on needs a verified email address that exactly one account here has."


def verified_email(id_token: Claims, userinfo: Claims, trusted_domains: Collection[str]) -> str:
    """Return the verified address in the ID token, or else in userinfo. Raises Refused if there is none.

    An address that the provider marks neither as verified nor as unverified needs a trusted domain.
    """
    email = id_token.get("email") or userinfo.get("email")
    if not (isinstance(email, str) and "@" in email and email.isprintable()):
        raise Refused(f"{NO_ACCOUNT} The provider gave no address.")
    claim_sets = [claims for claims in (id_token, userinfo) if same_address(str(claims.get("email") or email), email)]
    marks = [claims[name] for claims in claim_sets for name in VERIFICATION_CLAIMS if claims.get(name) is not None]
    if not all(str(mark).lower() in ("true", "1") for mark in marks):
        raise Refused(f"{NO_ACCOUNT} The provider has not verified {email}.")
    if not marks and not any(same_address(email.rpartition("@")[2], domain) for domain in trusted_domains):
        raise Refused(
            f"{NO_ACCOUNT} The provider does not say whether {email} is verified. "
            "Whoever runs the server can list its domain in RUNCARDS_OIDC_TRUSTED_DOMAINS."
        )
    return email


def same_address(one: str, other: str) -> bool:
    """Return whether two addresses are equal, ignoring the case of ASCII letters only.

    Unicode's rules would take a dotless i or a Kelvin sign for an ASCII letter.
    """
    return one.encode().lower() == other.encode().lower()


def require_fresh_authentication(id_token: Claims, seconds_since_asked: float) -> None:
    """Raise Refused unless the person authenticated after being asked to.

    It compares `iat` with `auth_time`, since both are on the provider's own clock.
    """
    auth_time = id_token.get("auth_time")
    if not isinstance(auth_time, int | float):
        raise Refused("The provider did not say when you authenticated (auth_time), so it cannot be used to sign.")
    if not -ROUNDING_SECONDS <= float(id_token["iat"]) - auth_time <= seconds_since_asked + ROUNDING_SECONDS:
        raise Refused("The provider did not ask you to authenticate again, so it cannot be used to sign.")
