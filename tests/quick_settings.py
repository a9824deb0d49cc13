"""The real settings for a subprocess, without the seconds that hashing the demo's passwords takes."""

from config.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
