"""From a box, a path and a rig to a Pd that has run."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from .patchtext import AtomLike, write_box_atoms
from .probe import ProbeRig, library
from .process import PdError, errors_in, run_pd
from .rig import Rig

Folder = str | os.PathLike[str]
Folders = Folder | Iterable[Folder]
Options = Sequence[str | os.PathLike[str]]
Box = str | os.PathLike[str] | Sequence[AtomLike]

# What follows an object's name in the name of its file.
BINARY_ENDING = re.compile(r"\.(pd_\w+|[ldm]_\w+|(\w+-\w+-\d+\.)?(so|dll))$")
_ENDING = re.compile(rf"\.pd$|{BINARY_ENDING.pattern}")


class NoProbeError(PdError):
    ADVICE = "install descant with a Python for the same system and processor as Pd 0.53 or later"


def folders_of(path: Folders) -> list[Path]:
    return [Path(each) for each in ([path] if isinstance(path, str | os.PathLike) else path)]


def locate(box: Box, path: Folders) -> tuple[str, list[Path]]:
    """The text of the box, and the folders to search, with that of its file first."""
    folders = folders_of(path)
    if isinstance(box, str) and not (_ENDING.search(box) and os.path.isfile(box)):  # noqa: PTH113
        text = box
    else:
        name, *arguments = [box] if isinstance(box, str | os.PathLike) else box
        if isinstance(name, os.PathLike) or (isinstance(name, str) and _ENDING.search(name)):
            file = Path(name)
            name, folders = _ENDING.sub("", file.name), [file.parent, *folders]
        text = write_box_atoms([name, *arguments])
    if not text.strip():
        raise ValueError("the box is empty: name an object")
    return text, folders


def words_for(folders: Iterable[Path], options: Options) -> list[str]:
    if isinstance(options, str):
        raise TypeError(f"options are a list of words, such as {options.split()}")
    searched = [word for folder in folders for word in ("-path", str(folder.resolve()))]
    return [*searched, *(os.fspath(option) for option in options)]


def launch(
    rig: Rig | ProbeRig,
    arguments: Sequence[str],
    timeout: float,
    environment: Mapping[str, str] | None = None,
) -> str:
    """Run a rig to its end, and return the console."""
    patch = rig.finish()
    # The probe is first, so that it can confine Pd before any other library is loaded.
    probe = ["-lib", str(library("descant_probe"))] if isinstance(rig, ProbeRig) else []
    console = run_pd([*probe, *arguments, "-open", patch.name], patch.parent, timeout, environment)
    if isinstance(rig, ProbeRig) and "descant-probe: couldn't create" in errors_in(console):
        raise NoProbeError(f"this Pd cannot load descant's probe: {NoProbeError.ADVICE}", console)
    if not rig.has_finished:
        raise PdError("Pd quit before the end", console)
    return console
