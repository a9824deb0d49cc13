"""`python -m benchmarks.faults [NAME…]`. Exits non-zero if a check fails."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import NotInstalled, start_django

DRILLS = {"crashes": "drill", "heavy_work": "heavy_work", "frozen": "frozen", "full_disk": "full_disk"}


def main(*names: str) -> int | str:
    if unknown := set(names) - DRILLS.keys():
        return f"There is no drill “{min(unknown)}”. Choose from: {', '.join(DRILLS)}."
    if len(names) != 1:
        # Each in a process of its own, with its own database.
        statuses = [subprocess.call([sys.executable, "-m", __package__, name]) for name in names or DRILLS]
        return int(any(statuses))
    with TemporaryDirectory(prefix="runcards-faults-") as home:
        start_django(Path(home))
        try:
            # Imported only now, since it needs the models.
            checks = import_module(f"benchmarks.faults.{DRILLS[names[0]]}").drill(Path(home))
        except NotInstalled as missing:
            return str(missing)
    print(*checks, sep="\n")
    return int(any(check.faults for check in checks))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
