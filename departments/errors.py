"""How a service says no. The admin, the API and the commands all show the message as it stands."""


class Refused(Exception):
    """The request was understood and cannot be done. `field` names the input at fault, if one is."""

    def __init__(self, message: str, *, code: str = "invalid", field: str = "") -> None:
        super().__init__(message)
        self.message, self.code, self.field = message, code, field


class NotAllowed(Refused):
    """The actor's role does not allow it."""


class Conflict(Refused):
    """The state has moved on, or contradicts the request."""


class Missing(Refused):
    """The thing to act on does not exist."""
