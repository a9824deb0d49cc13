"""Which qualifiers a place can have, given what it asks for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product

from runcards.engine.notation.english import in_words
from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.resources import UNQUALIFIED, Catalog, Kind, Qualifiers, Requirement

MAX_JOB_LENGTH = 60
MAX_WITHIN_HOURS = 24
# These are about the place, whichever side of "or" fills it. The others choose among units.
OF_THE_PLACE = ("apart", "within_seconds", "role", "response_type", "covers")


def qualifiers_of(text: str, sides: Sequence[Requirement], catalog: Catalog) -> Qualifiers:
    """Return the qualifiers of one place from those on each side of its "or". Raises NotationError if they clash."""
    each = [side.qualifiers for side in sides]
    if all(qualifiers == UNQUALIFIED for qualifiers in each):
        return UNQUALIFIED
    for side in sides:
        _check_side(text, side, catalog)
    whole = replace(
        each[-1],
        agencies=_sorted(code for qualifiers in each for code in qualifiers.agencies),
        stations=tuple(sorted(_sorted(number for qualifiers in each for number in qualifiers.stations), key=len)),
        carrying=_sorted(code for qualifiers in each for code in qualifiers.carrying),
    )
    if not _sides_agree(sides, whole):
        raise _one_side_or_both(text, sides, catalog)
    _check_place(text, whole)
    return whole


def _sorted(codes: Iterable[str]) -> tuple[str, ...]:
    """Return the codes in one order, so that "from NOR or SUT" and "from SUT or NOR" are like places."""
    return tuple(sorted(set(codes)))


def _check_side(text: str, side: Requirement, catalog: Catalog) -> None:
    resource, qualifiers = catalog[side.options[0]], side.qualifiers
    has_source = qualifiers.agencies or qualifiers.stations
    if resource.kind is Kind.EQUIPMENT:
        raise NotationError(
            f"“{text}”: equipment has no source, job or driving of its own. "
            f"Name the unit that brings it, and add “carrying {resource.code}”."
        )
    if resource.kind is Kind.UNIT and (has_source or qualifiers.apart):
        raise NotationError(f"“{text}”: {resource.name} is one unit, so it takes no “from”. Leave that out.")
    if resource.kind is Kind.AGENCY and has_source:
        raise NotationError(f"“{text}”: {resource.name} is a source already. Put a type before “from”.")


def _sources(qualifiers: Qualifiers) -> list[str]:
    return [*qualifiers.agencies, *(f"station {number}" for number in qualifiers.stations)] or [""]


def _sides_agree(sides: Sequence[Requirement], whole: Qualifiers) -> bool:
    """Return whether one place says it all: every resource from every source, and otherwise the same words."""
    written = {(side.options, source) for side in sides for source in _sources(side.qualifiers)}
    if written != set(product((side.options for side in sides), _sources(whole))):
        return False
    if any(_sorted(side.qualifiers.carrying) != whole.carrying for side in sides):
        return False
    said = ((getattr(side.qualifiers, field), getattr(whole, field)) for side in sides for field in OF_THE_PLACE)
    return all(own == last for own, last in said if own)


def _one_side_or_both(text: str, sides: Sequence[Requirement], catalog: Catalog) -> NotationError:
    said = {side.qualifiers for side in sides} - {UNQUALIFIED}
    if len(said) > 1 or len({side.options for side in sides}) == 1:
        return NotationError(
            f"“{text}” has different words on each side of “or”. Make them the same, or write “else” for the "
            "first that can go."
        )
    (qualifiers,) = said
    both = " or ".join(in_words([replace(side, qualifiers=qualifiers)], catalog) for side in sides)
    if catalog.are_all(Kind.AGENCY, (side.options[0] for side in sides[:-1])) and sides[-1].qualifiers.agencies:
        # "1 Norwood or Sutter engine"
        agencies = (*(side.options[0] for side in sides[:-1]), *qualifiers.agencies)
        both = in_words([replace(sides[-1], qualifiers=replace(qualifiers, agencies=agencies))], catalog)
    one = ", or ".join(in_words([side], catalog) for side in sides)
    advice = "For both, put the words on each side of “or”. For one only, write “else” in place of “or”."
    return ambiguous(text, [both, one], advice)


def _check_place(text: str, qualifiers: Qualifiers) -> None:
    role = qualifiers.role
    if len(role) > MAX_JOB_LENGTH:
        raise NotationError(f"The job “{role[:30]}…” is too long. A job has at most {MAX_JOB_LENGTH} characters.")
    if role and not (role.isprintable() and role == " ".join(role.split())):
        raise NotationError(f"The job in “{text}” has a character that cannot be printed, or spaces to spare.")
    if (qualifiers.within_seconds or 0) > MAX_WITHIN_HOURS * 3600:
        raise NotationError(f"“{text[:60]}” allows too long. The most is {MAX_WITHIN_HOURS} hours.")
    if qualifiers.covers and role:
        raise NotationError(f"“{text}”: a unit that covers a station is not at the scene, so it cannot have a job.")
    if qualifiers.covers in qualifiers.stations:
        raise NotationError(f"“{text}” would move a unit to the station that it comes from.")
