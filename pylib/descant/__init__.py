"""Track, shift and harmonize a voice, with the same C core as the Pure Data objects."""

__version__ = "0.3.0"

import importlib
import re
from pathlib import Path

from .compat.names import MOVED, RENAMED_AT_THE_TOP

# Each class enters MODULES as it is defined, so these cannot wait.
for _module in ("detectors", "effects", "exercise", "harmonizer", "harmony", "shifters"):
    importlib.import_module(f".processors.{_module}", __name__)

# The rest is loaded at its first use, so that the package starts quickly.
_STUB = Path(__file__).with_suffix(".pyi").read_text("utf-8")
_HOMES = {name: home for home, name in re.findall(r"^from (\S+) import (\w+) as", _STUB, re.M)}
_PACKAGES = ("editing", "io", "live", "pd", "studio", "views")

__all__ = sorted([*_HOMES, *RENAMED_AT_THE_TOP])


def __getattr__(name: str) -> object:
    if name in (*_PACKAGES, *MOVED):
        return importlib.import_module(f".{name}", __name__)
    if (present := RENAMED_AT_THE_TOP.get(name, name)) not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(_HOMES[present], __name__), present)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
