"""Adding and changing accounts and their roles.

An account opens every department that it belongs to, so no one department controls a shared account.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import OuterRef, Q, QuerySet, Subquery

from common.actors import Actor, acting, current_reason
from common.errors import Conflict, NotAllowed
from departments.accounts.events import lock_account, record_addition, record_address, record_password
from departments.changes import changing
from departments.models import Department, Membership
from departments.roles import ADMINISTRATORS, Role, has_role, roles_of


def accounts_managed_by(user: Any) -> QuerySet[User]:
    """Return the accounts that the user may change: those with roles only in departments that they administer.

    An account with no role left stays with the department that it left last. A superuser manages every account.
    """
    if user.is_superuser:
        return User.objects.all()
    own = _administered_by(user)
    last = Membership.history.filter(user=OuterRef("pk")).order_by("-history_id").values("department_id")[:1]
    return (
        User.objects.alias(last_department=Subquery(last))
        .filter(Q(pk__in=_members_of(own)) | Q(last_department__in=own), is_superuser=False)
        .exclude(pk__in=Membership.objects.exclude(department__in=own).values("user"))
    )


def accounts_known_to(user: Any) -> QuerySet[User]:
    """Return the accounts to which the user may give a role.

    Only a superuser can bring an account over from a department that they do not administer.
    """
    members = Q(pk__in=_members_of(_administered_by(user)), is_superuser=False)
    return User.objects.filter(members | Q(pk__in=accounts_managed_by(user).values("pk")) | Q(pk=user.pk))


def create_department(*, department: Department, actor: Actor) -> None:
    """Save a new department, with the actor as its administrator."""
    if not (actor.user and (actor.user.is_superuser or _administered_by(actor.user))):
        raise NotAllowed("Only an administrator can create a department.")
    with transaction.atomic(), acting(actor, current_reason()):
        department.save()
        Membership.objects.create(department=department, user=actor.user, role=Role.ADMINISTRATOR)


def add_person(*, department: Department, person: User, roles: Collection[str], actor: Actor) -> None:
    """Save a new account with these roles. One with no password needs a link, or single sign-on."""
    with _administering(department, actor):
        person.is_staff = True
        person.is_superuser = False
        if not person.password:
            person.set_unusable_password()
        person.save(force_insert=True)
        for role in roles:
            Membership.objects.create(department=department, user=person, role=role)
        record_addition(person, actor)


def update_person(*, person: User, fields: Collection[str], actor: Actor) -> None:
    """Save these fields of an account, the password among them. The owner is told of a new password or address."""
    with changing_account(person, actor, current_reason()):
        require_management(person, actor)
        if "is_active" in fields and not person.is_active:
            if person == actor.user:
                raise Conflict("You cannot switch off your own account.", field="is_active")
            for membership in person.memberships.all():
                _keep_an_administrator(membership)
        before = lock_account(person)
        person.save(update_fields=fields)
        saved = lock_account(person)
        if saved.email != before.email:
            record_address(saved, actor, before)
        if saved.password != before.password:
            record_password(saved, actor, before)


def change_own_password(*, actor: Actor) -> None:
    """Save the password that has been set on the actor's account."""
    assert actor.user
    with changing_account(actor.user, actor, ""):
        actor.user.save(update_fields=["password"])
        record_password(actor.user, actor)


def require_management(person: User, actor: Actor) -> None:
    """Raise NotAllowed unless the actor may change this account. A command may change any."""
    if actor.user and not accounts_managed_by(actor.user).filter(pk=person.pk).exists():
        raise NotAllowed("This account also belongs elsewhere. Only a superuser can change it.")


def grant_role(*, membership: Membership, actor: Actor) -> None:
    """Save a new role, and let its account sign in to the admin."""
    with _administering(membership.department, actor):
        person = membership.user
        if actor.user and not accounts_known_to(actor.user).filter(pk=person.pk).exists():
            raise NotAllowed("Only a superuser can give a role to an account from another department.")
        membership.save()
        User.objects.filter(pk=person.pk).update(is_staff=True)


def remove_role(*, membership: Membership, actor: Actor) -> None:
    """Delete a role, unless it is that of the department's last active administrator."""
    with _administering(membership.department, actor):
        _keep_an_administrator(membership)
        membership.delete()


@contextmanager
def changing_account(person: User, actor: Actor, reason: str) -> Iterator[None]:
    """Open an audited transaction that holds the locks of the account and of every department that it belongs to."""
    with transaction.atomic(), acting(actor, reason), ExitStack() as locks:
        for department in Department.objects.filter(memberships__user=person).distinct().order_by("pk"):
            locks.enter_context(changing(department, actor, reason))
        lock_account(person)
        yield


@contextmanager
def _administering(department: Department, actor: Actor) -> Iterator[None]:
    """Require the actor to be an administrator, then open an audited transaction under the department's lock."""
    if actor.user and not has_role(actor.user, department.pk, ADMINISTRATORS):
        raise NotAllowed(f"Only an administrator of {department} can change its people.")
    with changing(department, actor, current_reason()):
        yield


def _keep_an_administrator(leaving: Membership) -> None:
    """Raise Conflict if this is the role of the department's last active administrator."""
    active = Membership.objects.filter(department=leaving.department, role=Role.ADMINISTRATOR, user__is_active=True)
    if list(active) == [leaving]:
        raise Conflict(f"{leaving.user} is the last administrator of {leaving.department}. Appoint another first.")


def _administered_by(user: Any) -> list[int]:
    return [department_id for department_id, roles in roles_of(user).items() if Role.ADMINISTRATOR in roles]


def _members_of(departments: Iterable[int]) -> QuerySet[Any, Any]:
    return Membership.objects.filter(department__in=departments).values("user")
