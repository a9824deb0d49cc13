"""What the entries of a policy have in common."""

from dataclasses import dataclass

Names = tuple[str, ...]


@dataclass(frozen=True, kw_only=True, slots=True)
class Entry:
    """One item in a section of a policy, such as a zone or a rule."""

    # Read by pydantic: a misspelt field in a file is an error, never skipped.
    __pydantic_config__ = {"extra": "forbid", "allow_inf_nan": False}

    # Shown to the dispatcher on the answers that this entry takes part in.
    note: str = ""
    # What the source policy left open, and how it was read.
    assumption: str = ""

    @property
    def key(self) -> str:
        """What tells it from the others of its section, in this revision and the next."""
        return ""
