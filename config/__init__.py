"""Settings, URLs, middleware and the entry points."""

import sys

# Loaded with Django so that shared tasks bind to it.
from config.celery import PROJECT
from config.celery import app as celery_app

__all__ = ["celery_app"]

# `celery -A config` has the working folder first on the path just now, and that folder may hold another `common`.
sys.path.insert(0, PROJECT)
try:
    from common import forwarding
finally:
    sys.path.remove(PROJECT)

forwarding.install()
