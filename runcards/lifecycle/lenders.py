"""Where a revision stands with the neighbours whose units it names: whom it must ask, and who has yet to answer."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple, TypedDict

from django.contrib.auth.models import User
from django.db.models import QuerySet

from apparatus.models import BorrowedUnit, SharedUnit
from common.seals import Seal, check_seal
from departments.changes import DepartmentCache
from departments.models import Department, Membership
from departments.roles import Role, roles_of
from runcards.engine.editing.new_mentions import new_mentions
from runcards.engine.findings import PolicyError
from runcards.engine.names import listed
from runcards.engine.policy import Policy
from runcards.fleet import read_units
from runcards.lifecycle import standing
from runcards.models import ConsentAnswer, ConsentRequest, Revision, Submission
from runcards.policies import compiled_revision, frozen_policy


class CardLine(TypedDict):
    """One line of a card, as a lender is shown it. `units` has the lender's own codes."""

    key: str
    title: str
    asks: str
    whole: str
    units: list[str]


class Lent(NamedTuple):
    """Whose a borrowed unit is, and what they call it."""

    lender: Department
    code: str


class State(StrEnum):
    """What has become of a request."""

    WAITING = "Waiting"
    ACCEPTED = "Accepted"
    DECLINED = "Declined"
    UNSHARED = "No longer shared"
    # Another revision was approved first. The request waits again if that one is cancelled.
    OVERTAKEN = "Out of date"
    TAKEN_BACK = "Taken back"


@dataclass(frozen=True)
class Questions:
    """The lines of a revision that each lender must accept."""

    by_lender: dict[Department, list[CardLine]]
    # What they were worked out from.
    basis: tuple[object, ...]


def shared_units(borrower: Department) -> set[Lent]:
    """Return the units that neighbours now share with the department, linked or not."""
    shares = SharedUnit.objects.filter(shared_with=borrower.slug, unit__retired=False)
    return {Lent(share.department, share.unit.code) for share in shares.select_related("department", "unit")}


def loans(borrower: Department) -> dict[str, Lent]:
    """Return the department's outside units that are a neighbour's shared unit, by its own codes."""
    if not (shared := {(lent.lender.slug, lent.code): lent for lent in shared_units(borrower)}):
        return {}
    links = BorrowedUnit.objects.filter(department=borrower).values_list("unit__code", "lender", "lenders_code")
    return {own: shared[lender, code] for own, lender, code in links if (lender, code) in shared}


def questions_for(revision: Revision, known: Questions | None = None) -> Questions:
    """Return what the revision newly asks of each lender, against the latest approved one.

    The work grows with the policy. Do it before taking the department's lock, and pass the result as `known` under the
    lock, where it is done again only if something has changed. A draft that cannot be compiled asks nothing.
    """
    department = revision.department
    if not (lent := loans(department)):
        return Questions({}, ())
    latest = standing.latest_approved(department)
    basis = (lent, latest, revision.sha256)
    if known and known.basis == basis:
        return known
    try:
        policy = compiled_revision(revision).policy
    except PolicyError:
        return Questions({}, ())
    before = frozen_policy(latest.sha256) if latest else None
    return Questions(lines_by_lender(department, lent, before, policy), basis)


def lines_by_lender(
    borrower: Department, lent: dict[str, Lent], before: Policy | None, after: Policy
) -> dict[Department, list[CardLine]]:
    """Return the lines of `after` that ask more of these units than `before` did, or all of them without it."""
    units = [unit for unit in DepartmentCache.of(borrower).read(read_units) if unit.code in lent]
    found: dict[Department, dict[tuple[str, str], CardLine]] = {}
    for mention in new_mentions(before, after, units):
        lender, code = lent[mention.unit]
        blank = CardLine(key=mention.key, title=mention.title, asks=mention.asks, whole=mention.whole, units=[])
        line = found.setdefault(lender, {}).setdefault((blank["key"], blank["asks"]), blank)
        if code not in line["units"]:
            line["units"].append(code)
    return {lender: list(found[lender].values()) for lender in sorted(found, key=lambda lender: lender.name)}


def lines_beyond(lines: Iterable[CardLine], asked: Iterable[CardLine]) -> list[CardLine]:
    """Return the lines, each with only the units that `asked` does not have on it. One with none is left out."""
    known = {(line["key"], code) for line in asked for code in line["units"]}
    found: list[CardLine] = []
    for line in lines:
        if units := [code for code in line["units"] if (line["key"], code) not in known]:
            found.append({**line, "units": units})
    return found


def unasked(questions: Questions, requests: Sequence[ConsentRequest]) -> dict[Department, list[CardLine]]:
    """Return the lines that these requests do not cover, by lender."""
    found = {}
    for lender, lines in questions.by_lender.items():
        asked = (line for request in requests if request.lender == lender for line in request.lines)
        if more := lines_beyond(lines, asked):
            found[lender] = more
    return found


def units_on(lines: Iterable[CardLine]) -> list[str]:
    return sorted({code for line in lines for code in line["units"]})


def cards_in_words(lines: Sequence[CardLine]) -> str:
    """Return a phrase such as "E1 and L1 on 3 cards"."""
    count = len({line["title"] for line in lines})
    return f"{listed(units_on(lines))} on {count:,} card{'' if count == 1 else 's'}"


def all_requests() -> QuerySet[ConsentRequest]:
    """Return every request, with what is needed to word it."""
    related = ("lender", "answer", "accepted_before", "submission__revision__department")
    return ConsentRequest.objects.select_related(*related)


def requests_of(submission: Submission | None) -> list[ConsentRequest]:
    return list(all_requests().filter(submission=submission)) if submission else []


def standing_acceptance(revision: Revision, lender: Department, lines: Sequence[CardLine]) -> ConsentAnswer | None:
    """Return the lender's last answer on this revision, if it accepted all of these lines."""
    answers = ConsentAnswer.objects.filter(request__submission__revision=revision, request__lender=lender)
    last = answers.select_related("request__submission").last()
    return last if last and last.accepted and not lines_beyond(lines, last.request.lines) else None


def state_of(request: ConsentRequest) -> State:
    """Return what has become of the request."""
    if answer := request.outcome:
        return State.ACCEPTED if answer.accepted else State.DECLINED
    revision = request.submission.revision
    if revision.status == Revision.Status.WITHDRAWN or standing.open_submission(revision) != request.submission:
        return State.TAKEN_BACK
    if revision.status != Revision.Status.IN_REVIEW or not _still_shared([request]):
        return State.UNSHARED
    return State.OVERTAKEN if standing.is_stale(revision) else State.WAITING


def awaited(**lookups: Any) -> list[ConsentRequest]:
    """Return the requests that match these lookups and hold up their submissions, in at most two queries.

    Only the lender can end the wait, by answering or by sharing none of the units. If unlinking ended it too, a
    borrower could unlink a unit, approve the cards and link it again.
    """
    return _still_shared(list(all_requests().filter(answer=None, accepted_before=None, **lookups).defer("lines")))


def still_needed(submission: Submission, waiting: Iterable[ConsentRequest] | None = None) -> str:
    """Return all that approval waits for, such as "1 signature (approver) and the agreement of Norwood", or "".

    `waiting` has the awaited requests, of this submission and any others, if they have been read already.
    """
    if waiting is None:
        waiting = awaited(submission=submission)
    names = listed(dict.fromkeys(each.lender.name for each in waiting if each.submission == submission))
    signatures = standing.still_needed(submission, list(submission.signatures.all()))
    return " and ".join(filter(None, [signatures, names and f"the agreement of {names}"]))


def answering_roles(lender: Department) -> list[str]:
    """Return the roles that answer for a lender: its fire chief, and whoever may sign its own revisions."""
    return sorted({Role.FIRE_CHIEF.value, *standing.signing_rule(lender).signer_roles})


def roles_to_answer(user: Any, lender: Department) -> list[str]:
    """Return the user's roles that may answer for the lender. As in signing, being a superuser gives none."""
    return sorted(roles_of(user).get(lender.pk, set()) & set(answering_roles(lender)))


def why_not_answer(user: Any, request: ConsentRequest) -> str:
    """Return why the user may not answer the request, or "" if they may."""
    lender = request.lender
    if not roles_to_answer(user, lender):
        return f"Answering needs the role {standing.role_words(answering_roles(lender), 'or')} in {lender}."
    if user.pk in request.submission.author_ids:
        return f"You edited or submitted these cards for {request.borrower}, so someone else must answer for {lender}."
    return ""


def who_can_answer(lender: Department, authors: Iterable[int]) -> QuerySet[User]:
    """Return the people who can answer for the lender about a revision by these authors."""
    holders = Membership.objects.filter(department=lender, role__in=answering_roles(lender)).values("user")
    return User.objects.filter(pk__in=holders, is_active=True, is_staff=True).exclude(pk__in=authors)


def answer_shortage(lender: Department, authors: Iterable[int]) -> str:
    """Return a warning if nobody can answer for the lender, or else ""."""
    if who_can_answer(lender, authors).exists():
        return ""
    return (
        f"Nobody can answer for {lender}. One of its administrators must give the role "
        f"{standing.role_words(answering_roles(lender), 'or')} to someone who did not edit or submit these cards."
    )


def seal_of(answer: ConsentAnswer) -> Seal:
    return check_seal(answer.sealed_facts(), answer.seal)


def record_faults(revision: Revision) -> Iterator[str]:
    """Yield each sign that a neighbour's answer on this revision was altered or passed over."""
    for request in all_requests().filter(submission__revision=revision):
        if not (answer := request.outcome):
            continue
        seal = seal_of(answer)
        if seal == Seal.UNKNOWN_KEY:
            yield f"the answer of {request.lender} was sealed with a secret key that this server does not have."
        elif seal == Seal.BROKEN or lines_beyond(request.lines, answer.request.lines):
            yield f"the answer of {request.lender} was altered."
        elif not answer.accepted and revision.effective_at and request.submission == standing.open_submission(revision):
            yield f"it was approved, though {request.lender} declined it."


def _still_shared(requests: Sequence[ConsentRequest]) -> list[ConsentRequest]:
    """Return the requests that have a unit which its lender still shares with the borrower."""
    shares = SharedUnit.objects.filter(department__in={request.lender for request in requests}, unit__retired=False)
    shared = set(shares.values_list("department", "shared_with", "unit__code"))
    return [
        each for each in requests if any((each.lender.pk, each.borrower.slug, code) in shared for code in each.units)
    ]
