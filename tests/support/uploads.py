"""Using the admin's import pages."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from departments.models import Upload

CARDS = b"Call type,Assignment\nAlarm,2E"


def send(client, content=CARDS, kind="cards"):
    """Upload a file to Elm, and return the preview page."""
    body = {"kind": kind, "file": SimpleUploadedFile("<cards>.csv", content)}
    return client.post(reverse("admin:import_to", args=["elm"]), body, follow=True)


def press(client, button, **typed):
    """Press a button on the newest upload's preview page."""
    upload = Upload.objects.first()
    return client.post(
        reverse("admin:upload", args=[upload.pk]), {button: "", "seen": upload.preview["mark"], **typed}, follow=True
    )
