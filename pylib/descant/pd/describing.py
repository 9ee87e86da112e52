"""Asking Pd what an object is."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .launch import Box, Folders, Options, launch, locate, words_for
from .patchtext import read_box
from .probe import ProbeRig
from .process import PdError


@dataclass(frozen=True)
class Description:
    """`inlets` and `outlets` have a character each: `~` for a signal, and `m` for messages.

    `methods` has the selectors of an external's methods, with a character for each argument: `f` a
    number, `s` a symbol, `*` anything. `folder` is None for an object that is part of Pd. `help` is
    the file that Pd finds under `help_name`.
    """

    name: str
    inlets: str
    outlets: str
    methods: dict[str, str]
    is_abstraction: bool
    folder: Path | None
    help_name: str
    help: Path | None


def _first_file(names: Sequence[str], folders: Sequence[Path]) -> Path | None:
    return next((f / name for f in folders for name in names if (f / name).is_file()), None)


def _description(rig: ProbeRig, name: str, folders: Sequence[Path]) -> Description:
    [[_, kind, help_name, home]] = rig.logged("class")
    methods = {selector: "".join(types) for _, selector, *types in rig.logged("method")}
    folder = Path(home) if home else None
    if kind == "canvas":
        # An abstraction's class is that of every window, whose methods its inlets do not reach.
        methods, help_name = {}, name
    stem = Path(help_name).name.removesuffix(".pd")
    places = [*([folder] if folder else []), *folders]
    return Description(
        name,
        "".join(rig.logged("inlets")[0][1:]),
        "".join(rig.logged("outlets")[0][1:]),
        {selector: types for selector, types in methods.items() if "!" not in types},
        kind == "canvas",
        folder,
        f"{stem}-help.pd",
        _first_file([f"{stem}-help.pd", f"help-{stem}.pd"], places),
    )


def describe(
    box: Box,
    *,
    path: Folders = (),
    options: Options = (),
    timeout: float = 120,
    environment: Mapping[str, str] | None = None,
) -> Description:
    """The inlets, outlets, methods and help patch of an object. The arguments are those of `run`.

    environment: further variables for Pd.
    """
    text, folders = locate(box, path)
    with tempfile.TemporaryDirectory() as folder:
        rig = ProbeRig(Path(folder), 44100, 0, dsp=False)
        rig.canvas.add("descant-describe")
        rig.canvas.add(text)
        console = launch(rig, words_for(folders, options), timeout, environment)
        if rig.logged("class")[0][1] == "text":
            raise NotCreatedError(f"[{text}] could not be created", console)
        return _description(rig, str(read_box(text)[0]), folders)


class NotCreatedError(PdError):
    """Pd has not found the object, or the object has refused its arguments."""
