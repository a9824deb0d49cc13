"""The real settings, with a scratch home. DATABASE_URL still picks PostgreSQL."""

import atexit
import os
import shutil
import tempfile

os.environ["RUNCARDS_HOME"] = tempfile.mkdtemp(prefix="runcards-tests-")
os.environ.pop("REDIS_URL", None)
atexit.register(shutil.rmtree, os.environ["RUNCARDS_HOME"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES, RUNCARDS_HOME  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client lists all the static files again.
WHITENOISE_AUTOREFRESH = True
RUNCARDS_TASKS_INLINE = True

# Threads in race and browser tests must close their connections, or the test database cannot be dropped.
DATABASES["default"]["CONN_MAX_AGE"] = 0
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that threads lock each other as workers do. Waiting for the disk would only slow the suite.
    DATABASES["default"]["TEST"] = {"NAME": str(RUNCARDS_HOME / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA synchronous=OFF"
