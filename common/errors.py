"""The exceptions with which a service refuses. The admin, the API and the commands all show the message as it is."""

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError


class Refused(Exception):
    """A request that was understood and cannot be done. `field` names the input at fault, if there is one."""

    def __init__(self, message: str, *, code: str = "invalid", field: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.field = field


class NotAllowed(Refused):
    """The actor's role does not allow it."""


class Conflict(Refused):
    """The state has moved on, or contradicts the request."""


class Busy(Conflict):
    """Other work is in the way. The same request will succeed once that has finished."""


class Missing(Refused):
    """The thing to act on does not exist."""


def in_one_line(error: ValidationError) -> str:
    """Return a model's validation errors as one line, each after the name of its field."""
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    return " ".join(
        message if field == NON_FIELD_ERRORS else f"{field}: {message}"
        for field, messages in by_field.items()
        for message in messages
    )
