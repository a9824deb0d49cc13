"""`python -m benchmarks.faults`. Exits non-zero if a check fails."""

import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import NotInstalled, start_django


def main() -> int | str:
    with TemporaryDirectory(prefix="runcards-faults-") as home:
        start_django(Path(home))
        try:
            # Imported only now, since it needs the models.
            checks = import_module("benchmarks.faults.drill").drill(Path(home))
        except NotInstalled as missing:
            return str(missing)
    print(*checks, sep="\n")
    return int(any(check.faults for check in checks))


if __name__ == "__main__":
    sys.exit(main())
