"""Whether a signature is really a second person's, or could have been made by an author or an earlier signer."""

from collections.abc import Collection, Sequence
from typing import Any

from django.contrib.auth.models import User

from departments.accounts.access import access_by_person, access_since, access_to
from runcards.models import Revision, Signature

REMEDY = "Resetting your password from the sign-in page may clear this. If not, see Confirm accounts."


def signature_warnings(
    signer: Any, revision: Revision, authors: Collection[int], signatures: Sequence[Signature], *, strict: bool
) -> list[str]:
    """Return a sentence for each person who could be both this signer and an author, or an earlier signer.

    One administrator usually sets up every account, so having set up both is reported only if `strict`.
    """
    involvement = {signature.user_id: "who also signed" for signature in signatures if signature.user_id != signer.pk}
    involvement |= dict.fromkeys(authors, "an author of this revision")
    zone = revision.department.tzinfo
    name = signer.get_username()
    to_signer = access_by_person(access_to(signer.pk))
    started_at = revision.history.earliest().history_date
    found: dict[int | None, str] = {}
    for person, access in to_signer.items():
        if person is None:
            found[person] = access.describe(name, zone)
        elif person in involvement:
            found[person] = access.describe(name, zone, who=f"{access.name}, {involvement[person]},")
    for other in User.objects.filter(pk__in=involvement).order_by("pk"):
        for person, access in access_by_person(access_since(other.pk, started_at)).items():
            clause = access.describe(f"{other} ({involvement[other.pk]})", zone)
            if person == signer.pk:
                found.setdefault(person, clause)
            elif person in to_signer and (strict or not (access.at_setup and to_signer[person].at_setup)):
                found.setdefault(person, f"{to_signer[person].describe(name, zone)}, and {clause}")
    return [f"{sentence}." for sentence in found.values()]
