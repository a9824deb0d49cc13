"""Cedar Fire, and two neighbours whose engines it borrows."""

from django.utils import timezone

from apparatus.models import Agency, BorrowedUnit, SharedUnit, Unit
from common.actors import Actor
from departments.models import OutgoingMail
from runcards import lifecycle
from runcards.lifecycle import lenders
from tests.support.accounts import delivering
from tests.support.department_files import load, small_file
from tests.support.times import LONG_AGO


class Lender:
    """A department with a chief. It shares its E1, which the borrower has as `code`, of the agency `agency`."""

    def __init__(self, slug, agency, borrower, member, linked=True):
        self.department = load(small_file(slug), in_force_from=LONG_AGO)
        self.borrower = borrower
        self.chief = member(self.department, "fire_chief")
        self.code = f"{agency}-E1"
        self.outside = Unit.objects.create(
            department=borrower,
            code=self.code,
            name=f"{slug.title()} Engine",
            type=borrower.unit_set.get(code="E1").type,
            agency=Agency.objects.create(department=borrower, code=agency, name=slug.title()),
        )
        self.share()
        if linked:
            self.link()

    def share(self):
        unit = self.department.unit_set.get(code="E1")
        with delivering():
            SharedUnit.objects.create(department=self.department, unit=unit, shared_with=self.borrower.slug)

    def stop_sharing(self):
        with delivering():
            SharedUnit.objects.get(department=self.department).delete()

    def link(self):
        with delivering():
            BorrowedUnit.objects.create(
                department=self.borrower, unit=self.outside, lender=self.department.slug, lenders_code="E1"
            )

    def unlink(self):
        with delivering():
            BorrowedUnit.objects.get(unit=self.outside).delete()

    @property
    def request(self):
        """The latest request made to it, or None."""
        return lenders.all_requests().filter(lender=self.department).last()

    @property
    def mail(self):
        return list(OutgoingMail.objects.filter(department=self.department).order_by("pk"))

    def accept(self, request=None, by=None, now=None):
        actor = Actor.of(by or self.chief)
        return lifecycle.accept(request=request or self.request, actor=actor, now=now or timezone.now())

    def decline(self, reason="We have one crew by day.", by=None):
        actor = Actor.of(by or self.chief)
        return lifecycle.decline(request=self.request, reason=reason, actor=actor, now=timezone.now())
