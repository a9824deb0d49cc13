"""One superuser, and an account for each role in each example department."""

import secrets
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

from django.contrib.auth.hashers import check_password, make_password
from django.contrib.auth.models import User
from django.utils import timezone

from common.history import create_with_history
from departments.changes import changing
from departments.models import Department, Membership, Station, StationPosting
from departments.roles import Role
from operations.demo.credentials import Login
from operations.demo.state import ACTOR, SCRIPT, Demo

SUPERUSER = "admin"


def create_accounts(demo: Demo) -> None:
    """Create the accounts that are missing, and note each one's password, or why it cannot be shown."""
    memberships = {
        f"{slug}-{role}": (department, Role(role))
        for slug, department in demo.departments.items()
        for role in SCRIPT["roles"]
    }
    names = [SUPERUSER, *memberships]
    # Without regard to case, as Django's own form for new users compares them.
    existing = {name: User.objects.filter(username__iexact=name).order_by("pk").first() for name in names}
    logins = demo.credentials.secrets.logins
    if new := [name for name in names if not existing[name] and name not in logins]:
        demo.say("Creating accounts…")
        # Hashing is slow on purpose, and releases the interpreter's lock.
        with ThreadPoolExecutor() as pool:
            logins.update(zip(new, pool.map(_new_login, [timezone.now()] * len(new)), strict=True))
        demo.credentials.save()

    for name in names:
        user = existing[name]
        login = logins.get(name)
        if user is None:
            user = (
                _create_member(name, logins[name], *memberships[name])
                if name in memberships
                else _create(name, logins[name])
            )
        if login and user.date_joined == login.joined:
            demo.users[name] = user
            demo.logins[name] = _password_or_why_not(user, login)
        else:
            demo.logins[name] = "(an account that the demo has no record of creating; left as it is)"


def _new_login(now: datetime) -> Login:
    # No i, l, o, 0 or 1, which are easy to misread.
    password = "".join(secrets.choice("abcdefghjkmnpqrstuvwxyz23456789") for _ in range(16))
    # Whole seconds survive a trip through the admin's form.
    return Login(password, make_password(password), now.replace(microsecond=0))


def _create(name: str, login: Login) -> User:
    return User.objects.create(
        username=name,
        email=f"{name}@example.org",
        password=login.hashed,
        date_joined=login.joined,
        is_staff=True,
        is_superuser=name == SUPERUSER,
    )


def _create_member(name: str, login: Login, department: Department, role: Role) -> User:
    with changing(department, ACTOR, "Demo account"):
        user = _create(name, login)
        membership = Membership.objects.create(department=department, user=user, role=role)
        if role == Role.OFFICER:
            stations = Station.objects.filter(department=department)[:1]
            create_with_history([StationPosting(membership=membership, station=station) for station in stations])
    return user


def _password_or_why_not(user: User, login: Login) -> str:
    if not (user.is_active and user.is_staff):
        return "(this account has been switched off; left as it is)"
    if user.password == login.hashed or check_password(login.password, user.password):
        return login.password
    return f"(the password has been changed; to set another: runcards changepassword {user.username})"
