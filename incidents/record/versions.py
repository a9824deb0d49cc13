"""What an answer depends on besides its inputs: our code, the libraries under it, and the time zone's rules."""

import hashlib
import platform
import zoneinfo
from functools import cache
from importlib import metadata, resources
from pathlib import Path

import shapely

from incidents.resolving import answers
from runcards import engine

# Those that the engine imports, and whose results reach an answer.
PACKAGES = ("astral", "holidays", "numpy", "scipy", "shapely", "usaddress")


@cache
def engine_version() -> str:
    """Return a hash of the code that makes an answer and its libraries' versions, so nobody has to raise a number."""
    digest = hashlib.sha256()
    for path in (*sorted(Path(engine.__file__).parent.rglob("*.py")), Path(answers.__file__)):
        digest.update(path.read_text(encoding="utf-8").encode())
    digest.update(repr(_code_versions()).encode())
    return digest.hexdigest()[:16]


@cache
def libraries(time_zone: str) -> str:
    """Return each library's name and version: "numpy 2.1.0, …, time zone data 5c1f9e02"."""
    versions = _code_versions() | {"time zone data": hashlib.sha256(_zone_rules(time_zone)).hexdigest()[:8]}
    return ", ".join(f"{name} {version}" for name, version in versions.items())


def changed_libraries(then: str, now: str) -> list[str]:
    """Return the differences between two results of `libraries`: "scipy was 1.14.1 and is 1.15.0"."""
    before, after = _parse_libraries(then), _parse_libraries(now)
    differing = (name for name in before if before[name] != after.get(name))
    return [f"{name} was {before[name]} and is {after.get(name, 'not used')}" for name in differing]


def _parse_libraries(text: str) -> dict[str, str]:
    return dict(entry.rsplit(" ", 1) for entry in text.split(", ") if " " in entry)


def _code_versions() -> dict[str, str]:
    python = ".".join(platform.python_version_tuple()[:2])
    return {
        "Python": python,
        **{name: metadata.version(name) for name in PACKAGES},
        "GEOS": shapely.geos_version_string,
    }


def _zone_rules(name: str) -> bytes:
    """Return the file that `zoneinfo` reads for this zone: the system's, or else the tzdata package's."""
    for folder in zoneinfo.TZPATH:
        path = Path(folder, name)
        if path.is_file():
            return path.read_bytes()
    return resources.files("tzdata.zoneinfo").joinpath(*name.split("/")).read_bytes()
