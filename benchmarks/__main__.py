"""`python -m benchmarks [NAME...]`. Exits non-zero if a target is missed."""

import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from tempfile import TemporaryDirectory

from django.db import connection
from django.test.utils import setup_databases, teardown_databases

from benchmarks.harness import Result
from benchmarks.processes import NotInstalled, start_django

Benchmark = Callable[[], Iterable[Result]]


def main() -> int:
    with TemporaryDirectory(prefix="runcards-benchmarks-") as home:
        start_django(Path(home))
        known = _benchmarks()
        parser = ArgumentParser(prog="python -m benchmarks", description="Measure speed against its targets.")
        parser.add_argument("names", nargs="*", metavar="NAME", help=f"Default: all of {', '.join(known)}.")
        names = parser.parse_args().names
        if unknown := [name for name in names if name not in known]:
            parser.error(f"There is no benchmark {unknown[0]}. Choose from: {', '.join(known)}.")
        if len(names) == 1:
            return int(not all(result.met for result in _run(names[0], known[names[0]], Path(home))))
    # Each in a process of its own, so that none is measured with what another left in memory.
    return max(subprocess.call([sys.executable, "-m", "benchmarks", name]) != 0 for name in names or known)


def _benchmarks() -> dict[str, Benchmark]:
    names = (module.name for module in iter_modules([str(Path(__file__).parent)]) if module.name != "__main__")
    modules = {name: import_module(f"benchmarks.{name}") for name in names}
    return {name: module.run for name, module in modules.items() if hasattr(module, "run")}


def _run(name: str, benchmark: Benchmark, home: Path) -> list[Result]:
    """Run one benchmark on a fresh database, printing each result as it comes."""
    print(name, flush=True)
    connection.settings_dict["TEST"]["NAME"] = str(home / f"{name}.sqlite3")
    databases = setup_databases(verbosity=0, interactive=False, serialized_aliases=())
    results = []
    try:
        for result in benchmark():
            print(f"  {result}", flush=True)
            results.append(result)
        return results
    except NotInstalled as missing:
        print(f"  The rest is not measured. {missing}")
        return results
    finally:
        teardown_databases(databases, verbosity=0)


if __name__ == "__main__":
    sys.exit(main())
