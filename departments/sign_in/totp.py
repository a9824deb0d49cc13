"""Codes from an authenticator app. django-otp refuses a code that is used twice, and slows down guessing."""

from typing import Any

from django.db import transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from common.errors import NotAllowed, Refused


def has_authenticator(user: Any) -> bool:
    return TOTPDevice.objects.filter(user=user, confirmed=True).exists()


def require_code(user: Any, code: str, *, confirmed: bool = True) -> None:
    """Raise Refused unless the code is right for the user's authenticator, or NotAllowed if they have none.

    With `confirmed` false it checks the app that is being set up, and a right code confirms that app.
    """
    with transaction.atomic():
        device = TOTPDevice.objects.select_for_update().filter(user=user, confirmed=confirmed).first()
        is_right = bool(device and code and device.verify_token("".join(code.split())))
        if is_right:
            TOTPDevice.objects.filter(pk=device.pk).update(confirmed=True)
    # Raised after the commit, so that django-otp's count of wrong codes is kept.
    if device is None:
        raise NotAllowed("This needs a code from an authenticator app. Set one up under Authenticator, at the top.")
    if not is_right:
        wrong = "That code is wrong or has been used. Wait for the app's next one."
        raise Refused(wrong if code else "Type the code from your authenticator app.", code="wrong_code", field="code")


def start_setting_up(user: Any) -> Any:
    """Return a new, unconfirmed authenticator for the user, in place of any other unconfirmed one."""
    remove_authenticator(user, confirmed=False)
    return TOTPDevice.objects.create(user=user, name="Authenticator app", confirmed=False)


def unconfirmed_authenticator(user: Any) -> Any:
    """Return the user's unconfirmed authenticator, or None."""
    return TOTPDevice.objects.filter(user=user, confirmed=False).first()


def remove_authenticator(user: Any, **which: bool) -> bool:
    """Delete the user's authenticators, narrowed by any filters given, and return whether there were any."""
    deleted, _ = TOTPDevice.objects.filter(user=user, **which).delete()
    return deleted > 0
