"""The folder that holds an installation's SQLite file and secret key."""

import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

GENERATED_KEY = "secret_key"
RESTORED_KEYS = "restored_secret_keys"


def prepare_home(chosen: str, base_dir: Path) -> Path:
    """Create the home folder if need be, and return it.

    Unless one is `chosen`, it is `.runcards` in a source checkout, or else in the user's home directory.
    """
    parent = base_dir if (base_dir / "manage.py").exists() else Path.home()
    home = Path(chosen).expanduser().resolve() if chosen else parent / ".runcards"
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use {home} for Runcards' data ({error.strerror}). Set RUNCARDS_HOME to a folder you can write to."
        ) from error
    return home


def generated_secret_key(home: Path) -> str:
    """Return the secret key stored in the home folder, creating it on first use."""
    path = home / GENERATED_KEY
    if not path.exists():
        # Linking a finished file into place lets workers that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=home) as new_file, suppress(FileExistsError):
            new_file.write(secrets.token_urlsafe(50))
            new_file.flush()
            path.hardlink_to(new_file.name)
    return path.read_text().strip()


def restored_secret_keys(home: Path) -> list[str]:
    """Return the secret keys that came with restored backups. They check old seals, and make no new ones."""
    path = home / RESTORED_KEYS
    return path.read_text().split() if path.exists() else []


def stored_secret_keys(home: Path) -> list[str]:
    """Return the secret keys that a backup includes. A key set in the environment is not among them."""
    generated = [generated_secret_key(home)] if (home / GENERATED_KEY).exists() else []
    return [*generated, *restored_secret_keys(home)]


def keep_secret_keys(home: Path, keys: list[str]) -> None:
    """Add a backup's secret keys to the restored ones."""
    (home / RESTORED_KEYS).touch(mode=0o600)
    (home / RESTORED_KEYS).write_text("\n".join(dict.fromkeys([*restored_secret_keys(home), *keys])))
