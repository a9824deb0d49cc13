"""Sending a file from an admin page."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def download(content: bytes, content_type: str, name: str, *, to_save: bool = True) -> HttpResponse:
    """Return a response that holds a named file. With `to_save` false, the browser may show it instead."""
    return HttpResponse(
        content, content_type, headers={"Content-Disposition": content_disposition_header(to_save, name)}
    )
