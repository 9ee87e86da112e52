"""The C core, and the values that cross into it."""

import numbers
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from . import _ffi
from .errors import DescantError

ffi: Any = _ffi.ffi
lib: Any = ffi.dlopen(str(Path(_ffi.__file__).with_name("libdescant.so")))

Value = float | str
Setting = Value | Sequence[Value | None]
"""A parameter's value. In a list, None is Pd's dash."""


def text(pointer: Any) -> str:
    return str(ffi.string(pointer).decode(errors="replace")) if pointer else ""


def c_string(word: str) -> Any:
    return ffi.new("char[]", word.replace("\0", "?").encode(errors="replace"))


def to_atom(value: object) -> dict[str, Any]:
    """A `dsc_atom`, as a dict that keeps its string alive. The core refuses what it cannot use."""
    if isinstance(value, numbers.Real):
        return {"word": ffi.NULL, "number": float(value)}
    return {"word": c_string(str(value)), "number": 0.0}


def to_atoms(setting: object) -> list[dict[str, Any]]:
    if isinstance(setting, Iterable) and not isinstance(setting, str | bytes):
        return [to_atom("-" if entry is None else entry) for entry in setting]
    return [to_atom(setting)]


def from_atom(atom: Any) -> Value:
    return text(atom.word) if atom.word else float(atom.number)


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function of the core whose last argument is an error, and raise that error."""
    error = ffi.new("dsc_error *")
    result = function(*arguments, error)
    if not result:
        raise DescantError(text(error.text))
    return result
