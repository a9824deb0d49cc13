"""Which steps to offer a user on a revision. The lifecycle functions check again when one is taken."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.utils import timezone

from departments.roles import EDITORS, has_role
from runcards.lifecycle import standing
from runcards.models import Revision, Signature, Submission


class AvailableSteps:
    """The steps that one user may take on one revision. Each step's property says whether to show its button."""

    def __init__(self, user: Any, revision: Revision) -> None:
        self.user = user
        self.revision = revision
        self.in_review = revision.status == Revision.Status.IN_REVIEW
        self.is_open = self.in_review or revision.is_draft
        starts_later = revision.effective_at is not None and revision.effective_at > timezone.now()
        self.is_scheduled = starts_later and revision.status == Revision.Status.APPROVED
        self.is_editor = self._has_role(EDITORS)

    @cached_property
    def latest(self) -> Revision | None:
        return standing.latest_approved(self.revision.department)

    @cached_property
    def in_force(self) -> Revision | None:
        return Revision.objects.in_force(self.revision.department, timezone.now())

    @cached_property
    def submission(self) -> Submission | None:
        return standing.open_submission(self.revision)

    @cached_property
    def signatures(self) -> list[Signature]:
        return list(self.submission.signatures.all()) if self.submission else []

    @cached_property
    def is_stale(self) -> bool:
        return self.is_open and standing.is_stale(self.revision)

    @cached_property
    def why_not_sign(self) -> str:
        """Return why the user cannot sign, or "" if they can or the revision is not in review."""
        if not (self.in_review and self.submission):
            return ""
        if any(signature.user_id == self.user.pk for signature in self.signatures):
            return "You have signed it."
        if self.is_stale:
            return "It is out of date, so nobody can sign it. Return it to draft and bring it up to date."
        return standing.why_not_sign(self.user, self.submission)

    @property
    def start(self) -> bool:
        """Return whether to offer a new draft from this revision."""
        return self.is_editor and self.revision in (self.latest, self.in_force)

    @property
    def roll_back(self) -> bool:
        """Return whether to offer a draft that goes back to this older revision."""
        return self.is_editor and self.revision.status == Revision.Status.APPROVED and self.revision != self.latest

    @property
    def redraft(self) -> bool:
        """Return whether to offer a new draft from this cancelled revision."""
        return self.is_editor and self.revision.status == Revision.Status.CANCELLED

    @property
    def update(self) -> bool:
        return self.is_editor and self.revision.is_draft and self.is_stale

    @property
    def submit(self) -> bool:
        return self.is_editor and self.revision.is_draft and not self.is_stale

    @property
    def sign(self) -> bool:
        return self.in_review and self.submission is not None and not self.why_not_sign

    @property
    def return_to_draft(self) -> bool:
        return bool(self.in_review and self.submission and self._has_role(standing.returning_roles(self.submission)))

    @property
    def withdraw(self) -> bool:
        return self.is_editor and self.is_open

    @property
    def cancel(self) -> bool:
        is_last_scheduled = self.is_scheduled and self.revision == self.latest
        return is_last_scheduled and self._has_role(standing.cancelling_roles(self.revision.department))

    def _has_role(self, roles: Collection[str]) -> bool:
        return has_role(self.user, self.revision.department_id, roles)
