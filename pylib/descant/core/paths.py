"""Files' names, and small files read whole."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .binding import c_string, call, ffi, lib, text
from .errors import DescantError, blaming

PathName = str | os.PathLike[str]
PathNames = PathName | Iterable[PathName]

MAX_FILE_BYTES: int = lib.DSC_MAX_FILE_BYTES
"""Of any text file that the core reads."""


def paths_in(names: PathNames) -> list[PathName]:
    return [names] if isinstance(names, str | os.PathLike) else list(names)


def read_at_most(path: Path, limit: int) -> bytes:
    with blaming(path), path.open("rb") as stream:
        data = stream.read(limit + 1)
    if len(data) > limit:
        raise DescantError(f"{path}: larger than the limit of {limit} bytes")
    return data


def feed_file(reader: Any, target: Any, path: Path) -> None:
    """Give a text file to one of the core's readers."""
    data = read_at_most(path, MAX_FILE_BYTES)
    call(reader, target, c_string(path.name), data, len(data))


def printable(name: object) -> str:
    """A file's name can hold line ends, controls, and bytes that are no character at all."""
    return "".join(c if c.isprintable() or c == "\xa0" else "?" for c in str(name))


def native_name(path: Path) -> str | bytes:
    """For a C library. Windows opens any name only as wide text, and others only as bytes."""
    return str(path) if os.name == "nt" else os.fsencode(path)


def read_text(path: Path) -> str:
    """In any common encoding, with plain spaces and line ends."""
    data = read_at_most(path, MAX_FILE_BYTES)
    plain = ffi.new("char[]", 2 * len(data) + 1)
    call(lib.dsc_decode_text, c_string(path.name), data, len(data), plain)
    return text(plain)
