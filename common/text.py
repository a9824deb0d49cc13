"""Shortening text and times for messages and logs."""


def first_line(error: BaseException) -> str:
    """Return the first line of an error's message. A database driver adds details and hints below it."""
    return str(error).strip().partition("\n")[0]
