"""The database's disk fills in the middle of an import, under load. The disk is a small tmpfs that only this sees."""

import ctypes
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic, sleep

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from benchmarks.databases import database_url, on_postgres
from benchmarks.faults import checks
from benchmarks.faults.browser import Browser, site_list
from benchmarks.faults.traffic import traffic_for
from benchmarks.processes import NotInstalled, Service, own_server, wait_until
from common.actors import SYSTEM
from runcards.loading import load_example, read_example
from runcards.models import Revision, Site

SITES = 20_000
PAUSE = 10
# By then the import has written some of its rows, and not all.
BYTES_OF_IMPORT = 2_000_000
CLONE_NEWNS = 0x20000


def drill(home: Path) -> list[checks.Check]:
    with _small_disk() as disk:
        connection.settings_dict["NAME"] = disk / "runcards.sqlite3"
        call_command("migrate", verbosity=0)
        found = _fill(home, disk)
        connection.close()
        tempfile.tempdir = str(disk)
        with on_postgres() as postgres:
            tempfile.tempdir = None
            return found + _fill(home, disk, postgres)


def _fill(home: Path, disk: Path, postgres: Service | None = None) -> list[checks.Check]:
    """Fill the disk during an import, free it again, and return the checks for the database in use."""
    department = load_example(read_example("rogers"), actor=SYSTEM)
    name = connection.display_name
    sites_before = Site.objects.count()
    variables = {"DATABASE_URL": database_url(), "RUNCARDS_SWEEP_SECONDS": "2", "RUNCARDS_HOME": str(disk)}
    variables["RUNCARDS_SECRET_KEY"] = settings.SECRET_KEY
    with own_server(home, variables) as server:
        browser = Browser(department, server.port)
        traffic = traffic_for(department, server.port, seconds_between_writes=0.2)
        preview = browser.upload("sites", site_list(SITES))
        browser.finished(preview)
        with traffic.running():
            browser.agree(preview)
            size = shutil.disk_usage(disk).used
            wait_until(lambda: shutil.disk_usage(disk).used > size + BYTES_OF_IMPORT)
            print(f"{name}: filling the disk", flush=True)
            ballast = disk / "ballast"
            with suppress(OSError), ballast.open("wb", buffering=0) as file:
                while True:
                    file.write(bytes(2**20))
            wait_until(lambda: any(write.status == 503 for write in traffic.replies[-200:]))
            full_at = monotonic()
            sleep(PAUSE)
            ballast.unlink()
            freed_at = monotonic()
            # With no room for its log PostgreSQL stops, and systemd would start it again.
            if postgres and postgres.process.poll() is not None:
                postgres.start()
            recovery = checks.recovers(traffic, "there was room again")
        connection.close()
        with suppress(TimeoutError):
            wait_until(lambda: _sites_of_drafts() in (None, sites_before + SITES), 60)
    resolves, writes = traffic.between(full_at, freed_at)
    refused = [write for write in writes if not write.is_ok]
    faults = [f"resolve: {reply.status} {reply.data}" for reply in resolves if not reply.is_ok]
    faults += [f"{write.path}: {write.status}" for write in refused if write.status != 503 or not write.retry_after]
    left = _sites_of_drafts()
    return [
        checks.Check(
            f"With {name}'s disk full, resolve answers and writes are told to retry",
            f"{len(resolves):,} answers. {len(refused):,} of {len(writes):,} writes were refused.",
            faults,
        ),
        checks.Check(
            "The import is saved whole or not at all",
            "It left no draft." if left is None else f"Its draft has {left:,} sites.",
            [] if left in (None, sites_before + SITES) else ["Part of it was saved."],
        ),
        recovery,
        checks.nothing_lost(traffic),
        checks.record_is_clean(department),
    ]


def _sites_of_drafts() -> int | None:
    drafts = Revision.objects.filter(status=Revision.Status.DRAFT)
    return Site.objects.filter(revision__in=drafts).count() if drafts.exists() else None


@contextmanager
def _small_disk() -> Iterator[Path]:
    """Mount a 200 MB tmpfs that only this process and its children see, and yield its path."""
    unshare = getattr(ctypes.CDLL(None), "unshare", None)
    if unshare is None or unshare(CLONE_NEWNS):
        raise NotInstalled("The full disk needs root on Linux, to mount a small disk of its own.")
    subprocess.run(["mount", "--make-rprivate", "/"], check=True)
    with tempfile.TemporaryDirectory(prefix="runcards-disk-") as folder:
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=200m,mode=777", "none", folder], check=True)
        try:
            yield Path(folder)
        finally:
            subprocess.run(["umount", "--lazy", folder], check=True)
