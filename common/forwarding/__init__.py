"""Keeps released module paths and names importing after they move. `table.py` lists them.

A module that has gone is imported as a `MovedModule`. A module that is still here, but has lost names, is given a
`__getattr__` that finds them.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from common.forwarding.members import forward_member
from common.forwarding.table import MOVED, RENAMED_MEMBERS

MODULES_WITH_MOVED_NAMES = {old.partition(":")[0] for old in (*MOVED, *RENAMED_MEMBERS) if ":" in old}


def install() -> None:
    """Start forwarding. Each released package calls this, so it happens before any of their modules is imported."""
    if not any(isinstance(finder, Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, Finder())


def find_name(module: str, name: str) -> Any:
    """Return what a released module called `name`. Raises AttributeError if the table does not have it."""
    if f"{module}:{name}" not in MOVED:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    home, new_name = _locate(module, name)
    return getattr(home, new_name) if new_name else home


def _locate(module: str, name: str) -> tuple[ModuleType, str]:
    """Return the module that now has a released name, and its name there. That is blank if it is the module itself."""
    new_module, _, new_name = MOVED.get(f"{module}:{name}", f":{name}").partition(":")
    return import_module(new_module or MOVED.get(module, module)), new_name


class MovedModule(ModuleType):
    """Stands at a released path. Its names are read from, and set on, the modules that now have them.

    Deleting a name that was set here puts back what it replaced, because that is how tests undo a patch.
    """

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.__replaced__: dict[str, Any] = {}

    def __getattr__(self, name: str) -> Any:
        if f"{self.__name__}:{name}" in MOVED:
            return find_name(self.__name__, name)
        if f"{self.__name__}.{name}" in MOVED:
            return import_module(f"{self.__name__}.{name}")
        if name == "__all__":
            return [each for each in dir(self) if not each.startswith("_")]
        if name.startswith("__"):
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(self._successor(), name)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name.startswith("__") or isinstance(value, MovedModule):
            return
        home, new_name = _locate(self.__name__, name)
        if hasattr(home, new_name):
            self.__replaced__.setdefault(name, getattr(home, new_name))
            setattr(home, new_name, value)

    def __delattr__(self, name: str) -> None:
        super().__delattr__(name)
        if name in self.__replaced__:
            home, new_name = _locate(self.__name__, name)
            setattr(home, new_name, self.__replaced__.pop(name))

    def __dir__(self) -> list[str]:
        prefix = f"{self.__name__}:"
        return [*dir(self._successor()), *(old.removeprefix(prefix) for old in MOVED if old.startswith(prefix))]

    def _successor(self) -> ModuleType:
        return import_module(MOVED[self.__name__])


class MovedModuleLoader:
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return MovedModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """Import the successor now, since it may register pages, tasks or importers."""
        import_module(MOVED[module.__name__])


class MovedNamesLoader:
    """Loads a module as usual, then forwards the names that have left it and its renamed members."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        vars(module)["__getattr__"] = partial(find_name, module.__name__)
        for path, new in RENAMED_MEMBERS.items():
            module_name, _, member = path.partition(":")
            if module_name == module.__name__:
                forward_member(module, member, new)


class Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MOVED:
            is_package = any(old.startswith(f"{name}.") for old in MOVED)
            return ModuleSpec(name, MovedModuleLoader(), is_package=is_package)  # type: ignore[arg-type]
        if name in MODULES_WITH_MOVED_NAMES and (spec := PathFinder.find_spec(name, path)):
            spec.loader = MovedNamesLoader(spec.loader)  # type: ignore[assignment]
            return spec
        return None
