from typing import Any

from axes.backends import AxesStandaloneBackend
from django.http import HttpRequest


class Lockout(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        """A script that checks a password has no request, and django-axes would refuse it."""
        if request is not None:
            super().authenticate(request, **credentials)
