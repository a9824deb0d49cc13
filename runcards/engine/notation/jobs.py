"""Where the job after "as" ends. It is in any words, so it could swallow the units that follow it."""

from runcards.engine.notation.errors import NotationError, ambiguous
from runcards.engine.notation.keywords import DRIVING, Meaning
from runcards.engine.notation.phrases import Phrases
from runcards.engine.notation.tokens import Shape, unquote
from runcards.engine.resources import Kind

ADVICE = "Put a comma after the job, or the whole job in quotes."
ORDINAL_ENDINGS = ("st", "nd", "rd", "th")
# It is one job in every department, though most have a type called Rescue.
SEARCH_AND_RESCUE = ["search", "and", "rescue"]


def read_job(phrases: Phrases, place: int, start: int) -> tuple[str, int]:
    """Return the job that starts at this token, and the index after it. `place` is where its resource starts."""
    if phrases.at(start).shape is Shape.QUOTED:
        job, end = unquote(phrases.at(start).text), start + 1
    else:
        end = _end(phrases, place, start)
        job = phrases.text(start, end).rstrip(". ")
    if not any(map(str.isalnum, job)):
        raise NotationError(f"“{phrases.text(place, start)}” must be followed by a job, as in “1L as RIT”.")
    return " ".join(job.split()), end


def _end(phrases: Phrases, place: int, start: int) -> int:
    first = phrases.keyword(start)
    is_adjective = first is not None and first.meaning in DRIVING and phrases.is_word(first.end)
    if phrases.ends_clause(start) or _is_count(phrases, start):
        return start
    if first and not is_adjective and first.meaning is not Meaning.COVER:
        return start
    end = first.end if first else start + 1
    while not _is_over(phrases, end):
        is_joined = phrases.at(end).key in ("and", "or", "with")
        following = end + 1 if is_joined else end
        if _is_count(phrases, following) and (is_joined or phrases.at(following + 1).glued):
            break
        if [token.key for token in phrases.tokens[end - 1 : end + 2]] == SEARCH_AND_RESCUE:
            end += 2
            continue
        if other := _end_of_resource(phrases, following, is_joined=is_joined):
            job, rest = phrases.text(start, end), phrases.text(following, other)
            meanings = [f"the job {phrases.text(start, other)}", f"the job {job}, and also {rest}"]
            raise ambiguous(phrases.text(place, other), meanings, ADVICE)
        end += 1
    return end - 1 if phrases.at(end - 1).key in ("and", "or") else end


def _is_over(phrases: Phrases, index: int) -> bool:
    """Return whether a mark or another qualifier ends the job here."""
    if phrases.ends_clause(index) or (phrases.divides(index) and _is_count(phrases, index + 1)):
        return True
    keyword = phrases.keyword(index)
    if keyword is None or phrases.at(index).glued:
        return False
    if keyword.meaning is Meaning.COVER:
        return phrases.at(keyword.end).key.startswith("st") or phrases.at(index).key == "to"
    return phrases.at(index).key != "with"


def _is_count(phrases: Phrases, index: int) -> bool:
    """Return whether a count starts here: "1BC", "2 engines" or the misspelled "1BX", but not "2nd"."""
    number, after = phrases.at(index), phrases.at(index + 1)
    if number.shape is not Shape.NUMBER or (number.glued and phrases.at(index - 1).shape is Shape.WORD):
        return False
    if after.glued and after.shape is Shape.WORD:
        return after.text not in ORDINAL_ENDINGS and (
            after.key not in ORDINAL_ENDINGS or bool(phrases.names(index + 1))
        )
    is_after_and = phrases.at(index - 1).key == "and" and phrases.is_word(index + 1) and not phrases.keyword(index + 1)
    return is_after_and or phrases.counts_a_name(index)


def _end_of_resource(phrases: Phrases, start: int, *, is_joined: bool) -> int | None:
    """Return the index after words that could as well be more units, or None.

    A type's name is an ordinary word, as in "supply engine", unless it has a count or "and" or a mark before it.
    """
    token = phrases.at(start)
    if token.glued and phrases.at(start - 1).text != "/":
        return None
    if token.shape is Shape.QUOTED or token.text == "ALL":
        return start + 1
    if token.key == "class" and (classes := phrases.classes.matches(phrases.tokens, start + 1)):
        return classes[-1].end
    if is_joined and token.key in ("a", "an", "the") and phrases.names(start + 1):
        return phrases.names(start + 1)[-1].end
    if phrases.counts_a_name(start) and _is_count(phrases, start):
        return phrases.names(phrases.after_count(start))[-1].end
    if token.shape is Shape.NUMBER and phrases.is_word(start + 1) and not phrases.at(start + 1).glued:
        # It could count a name that is misspelled.
        return None if phrases.keyword(start + 1) else start + 2
    is_joined = is_joined or not phrases.at(start - 1).key
    names = phrases.names(start)
    if not names:
        classes = phrases.class_names(start) if is_joined else []
        return classes[-1].end if classes else None
    name = names[-1]
    is_particular = name.agency or phrases.catalog[name.codes[0]].kind in (Kind.UNIT, Kind.AGENCY)
    is_code = phrases.text(start, name.end) in name.codes
    return name.end if is_joined or is_particular or is_code else None
