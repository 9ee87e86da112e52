"""`-` for standard input and output. Both go through files, since a recording is read more than
once, and its peak is known only at its end."""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..core import DescantError
from .options import Arguments

PIPE = Path("-")


def _is_stream(source: Path) -> bool:
    with contextlib.suppress(OSError):
        return source == PIPE or source.is_fifo()
    return False


def _spool(source: Path, copy: Path) -> Path:
    if source == PIPE and sys.stdin.isatty():
        raise DescantError("- stands for a pipe, and nothing is piped in")
    with copy.open("wb") as file, sys.stdin.buffer if source == PIPE else source.open("rb") as pipe:
        shutil.copyfileobj(pipe, file)
    return copy


@contextlib.contextmanager
def piped(arguments: Arguments) -> Iterator[None]:
    """Puts files in the place of pipes. What would be printed goes to stderr if sound goes out."""
    comes = "source" in arguments and _is_stream(arguments.source)
    goes = getattr(arguments, "target", None) == PIPE
    if not comes and not goes:
        yield
        return
    if goes and sys.stdout.isatty():
        raise DescantError("- stands for a pipe, and the output is a terminal")
    with tempfile.TemporaryDirectory() as folder:
        arguments.hidden = f"{folder}{os.sep}"
        if comes:
            arguments.source = _spool(arguments.source, Path(folder, "stdin"))
        if goes:
            usual = next(iter(arguments.command.outputs["target"]))
            ending = arguments.endings.pop().lstrip(".") if arguments.endings else usual[1:]
            arguments.target = Path(folder, f"stdout.{ending}")
        with contextlib.redirect_stdout(sys.stderr if goes else sys.stdout):
            yield
        if goes:
            with arguments.target.open("rb") as file:
                shutil.copyfileobj(file, sys.stdout.buffer)
