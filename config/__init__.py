"""Settings, URLs, middleware and the entry points."""

from common import forwarding

# Loaded with Django so that shared tasks bind to it.
from config.celery import app as celery_app

__all__ = ["celery_app"]

forwarding.install()
