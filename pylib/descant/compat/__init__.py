"""Keeps the modules and the names of earlier releases working, by the tables in `names`.

Importing this adds a finder to `sys.meta_path`, so that no other module has to know its old names.
"""

import functools
import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from .names import MOVED, RENAMED, RENAMED_ATTRIBUTES

_PREFIX = f"{__name__.rpartition('.')[0]}."


def _old_name(module: str, name: str) -> Any:
    """A module's `__getattr__`."""
    if name not in RENAMED.get(module, {}):
        raise AttributeError(f"module {_PREFIX + module!r} has no attribute {name!r}")
    home, _, new = RENAMED[module][name].rpartition(".")
    return getattr(importlib.import_module(_PREFIX + (home or module)), new)


def _alias(name: str) -> property:
    return property(lambda self: getattr(self, name), lambda self, to: setattr(self, name, to))


class _MovedLoader:
    """Fills a module that is gone from those that took its place."""

    def create_module(self, _: ModuleSpec) -> None:
        return None

    def exec_module(self, old: ModuleType) -> None:
        for home in reversed(MOVED[old.__name__.removeprefix(_PREFIX)].split()):
            names = vars(importlib.import_module(_PREFIX + home))
            vars(old).update({name: v for name, v in names.items() if not name.startswith("__")})
            vars(old).update({name: _old_name(home, name) for name in RENAMED.get(home, {})})


class _RenamedLoader:
    """Loads a present module as usual, and then gives it its old names."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        path, names = module.__name__.removeprefix(_PREFIX), vars(module)
        names["__getattr__"] = functools.partial(_old_name, path)
        for old, new in RENAMED_ATTRIBUTES.get(path, {}).items():
            owner, _, attribute = old.partition(".")
            setattr(names[owner], attribute, _alias(new))


class _Finder:
    def find_spec(self, name: str, *where: Any) -> Any:
        path = name.removeprefix(_PREFIX) if name.startswith(_PREFIX) else None
        if path in MOVED:
            loader: Any = _MovedLoader()
            return ModuleSpec(name, loader)
        if path in RENAMED or path in RENAMED_ATTRIBUTES:
            others: list[Any] = [each for each in sys.meta_path if not isinstance(each, _Finder)]
            for finder in others:
                if hasattr(finder, "find_spec") and (spec := finder.find_spec(name, *where)):
                    spec.loader = _RenamedLoader(spec.loader)
                    return spec
        return None


_FINDER: Any = _Finder()
sys.meta_path.insert(0, _FINDER)
