"""How is it put together? Settings, URLs and the entry points that span apps."""

# Loaded with Django so that shared tasks bind to it.
from config.celery import app as celery_app

__all__ = ["celery_app"]
