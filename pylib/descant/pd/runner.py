"""One object, or one whole patch, from arrays to results."""

import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import Signal
from ..core.arrays import mono
from .patchtext import Atom, AtomLike, Canvas, write_atoms
from .process import PdError, errors_in, run_pd
from .rig import Rig

Folder = str | os.PathLike[str]
Content = str | Sequence[AtomLike]
Timed = str | tuple[float, Content] | tuple[float, Content, int]

_CONVERTER = re.compile(r"(#X obj -?\d+ -?\d+ )(adc~|dac~)((?:\s+\d+)*)(?=\s*[;,])")


class Message(NamedTuple):
    """What an outlet sent, `time` seconds in. A bang has no atoms; a list has no selector."""

    time: float
    outlet: int
    atoms: tuple[Atom, ...]


@dataclass(frozen=True)
class Result:
    """`signals` are in the order of the outlets, and `errors` are the console's errors."""

    signals: list[Signal]
    messages: list[Message]
    errors: list[str]
    console: str

    def sent(self, selector: str) -> list[tuple[Atom, ...]]:
        """The arguments of every message that begins with this word."""
        return [m.atoms[1:] for m in self.messages if m.atoms[:1] == (selector,)]


def _schedule(rig: Rig, messages: Iterable[Timed]) -> set[int]:
    """Returns the inlets that get messages."""
    inlets = set()
    for entry in messages:
        timed = (0.0, entry) if isinstance(entry, str) else entry
        inlet = timed[2] if len(timed) == 3 else 0
        seconds, message = timed[:2]
        text = message.strip() if isinstance(message, str) else write_atoms(message)
        if text.startswith(";"):
            rig.send(seconds, text[1:])
        else:
            rig.send(seconds, f"descant-inlet{inlet} {text}")
            inlets.add(inlet)
    return inlets


def _frames(signals: Sequence[Signal | None], seconds: float | None, sample_rate: int) -> int:
    if seconds is not None:
        return round(seconds * sample_rate)
    return max((len(s) for s in signals if s is not None), default=sample_rate // 10)


def _execute(
    rig: Rig, sample_rate: int, path: Iterable[Folder], options: Sequence[str], timeout: float
) -> Result:
    patch = rig.finish()
    folders = [word for folder in path for word in ("-path", str(Path(folder).resolve()))]
    arguments = ["-r", str(sample_rate), *folders, *options, "-open", patch.name]
    console = run_pd(arguments, patch.parent, timeout)
    console = re.sub(r"descant-out\d+\.wav: biggest amplitude.*\n", "", console)
    if not rig.has_finished:
        raise PdError(f"Pd quit before the end:\n{console[-2000:]}")
    messages = [
        Message(float(ms) / 1000, int(outlet), tuple(atoms)) for ms, outlet, *atoms in rig.logged()
    ]
    return Result(rig.recorded(), messages, errors_in(console), console)


def _signal(samples: ArrayLike) -> Signal:
    """Python's own integers keep their values, since an inlet may as well take Hz as sound."""
    array = np.asarray(samples)
    return mono(array.astype(float) if array.dtype == np.int64 else array)


def run(
    box: str | os.PathLike[str],
    *inputs: ArrayLike | None,
    outlets: str = "~",
    messages: Iterable[Timed] = (),
    seconds: float | None = None,
    sample_rate: int = 44100,
    block: str | int = 64,
    path: Iterable[Folder] = (),
    options: Sequence[str] = (),
    timeout: float = 120,
) -> Result:
    """Create one object, play `inputs` into its inlets, and record its outlets.

    box: the object as typed in Pd, or the `Path` of an abstraction.
    inputs: one array for each inlet from the left; None leaves an inlet unconnected.
    outlets: a character for each outlet: `~` signal, `m` messages, `-` ignored.
    messages: each is text to send before the sound, `(seconds, message)`, or
        `(seconds, message, inlet)`. A message is text or a list of atoms. Text that begins
        with `;` names its receiver, as in a message box.
    seconds: how long to run; by default as long as the longest input, or else 0.1.
    block: the arguments of the `block~` around the object. Its receiver is `descant-block`.
    path, options: folders for Pd to search, and further arguments for its command line.
    """
    if set(outlets) - set("~m-"):
        raise ValueError(f"outlets must be made of ~, m and -, not {outlets!r}")
    if not isinstance(box, str):
        path, box = [Path(box).parent, *path], Path(box).stem.replace(" ", "\\ ")
    signals = [None if samples is None else _signal(samples) for samples in inputs]

    with tempfile.TemporaryDirectory() as folder:
        rig = Rig(Path(folder), sample_rate, _frames(signals, seconds, sample_rate))
        inner = Canvas()
        subject = inner.add(box)
        inner.add(f"block~ {block}", inner.add("receive descant-block"))
        for inlet in _schedule(rig, messages):
            inner.connect(inner.add(f"receive descant-inlet{inlet}"), 0, subject, inlet)
        players = []
        for inlet, signal in enumerate(signals):
            if signal is not None:
                inner.connect(inner.add("inlet~"), 0, subject, inlet)
                players.append(rig.play(f"in{inlet}", signal))
        for outlet, kind in enumerate(outlets):
            if kind == "~":
                inner.add("outlet~", subject, outlet)
            elif kind == "m":
                rig.log(inner, subject, outlet)

        subpatch = rig.canvas.add_subpatch("descant-subject", inner)
        for inlet, player in enumerate(players):
            rig.canvas.connect(player, 0, subpatch, inlet)
        for outlet in range(outlets.count("~")):
            rig.record(subpatch, outlet)
        result = _execute(rig, sample_rate, path, options, timeout)

    missing = f"{' '.join(box.split())}: couldn't create"
    if any(error == missing or "descant-subject" in error for error in result.errors):
        raise PdError(f"[{box}] could not be created and connected:\n{result.console}")
    return result


def _replace_converters(text: str, folder: Path) -> tuple[str, set[int]]:
    """Swap each adc~ and dac~ for an abstraction with the same inlets and outlets."""
    used: set[int] = set()

    def stand_in(match: re.Match[str]) -> str:
        numbers = [int(word) for word in match[3].split()] or [1, 2]
        used.update(numbers)
        canvas = Canvas()
        if match[2] == "dac~":
            for number in numbers:
                canvas.add(f"throw~ descant-dac{number}", canvas.add("inlet~"))
        else:
            chosen = canvas.add(
                "unpack" + " f" * len(numbers), canvas.add("route set", canvas.add("inlet"))
            )
            for place, number in enumerate(numbers):
                renamed = canvas.add("set descant-adc$1", chosen, place, kind="msg")
                canvas.add("outlet~", canvas.add(f"receive~ descant-adc{number}", renamed))
        name = "-".join(["descant", match[2], *map(str, numbers)])
        (folder / f"{name}.pd").write_text(canvas.text(), encoding="utf-8")
        return match[1] + name

    return _CONVERTER.sub(stand_in, text), used


def run_patch(
    file: str | os.PathLike[str],
    *inputs: ArrayLike,
    messages: Iterable[Timed] = (),
    seconds: float | None = None,
    sample_rate: int = 44100,
    path: Iterable[Folder] = (),
    options: Sequence[str] = (),
    timeout: float = 120,
) -> Result:
    """Open a copy of a patch, play `inputs` into its `adc~`, and record its `dac~`.

    Only the converters in the file itself and its subpatches are connected. Messages name their
    receivers (`"; volume 0.5"`), and the patch's window is `pd-descant-subject.pd`. The other
    arguments are those of `run`.
    """
    signals = [_signal(samples) for samples in inputs]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = Path(file).read_text(encoding="utf-8", errors="surrogateescape")
        text, used = _replace_converters(source, folder)
        (folder / "descant-subject.pd").write_text(text, "utf-8", "surrogateescape")

        rig = Rig(folder, sample_rate, _frames(signals, seconds, sample_rate))
        _schedule(rig, messages)
        # Subpatches joined by cords run in order, so the patch hears and is heard without delay.
        feed, middle, drain = Canvas(), Canvas(), Canvas()
        count = max(2, len(signals), *used)
        for number in range(1, count + 1):
            feed.add(f"send~ descant-adc{number}", feed.add("inlet~"))
            drain.add("outlet~", drain.add(f"catch~ descant-dac{number}"))
        feed.add("outlet~")
        middle.add("outlet~", middle.add("inlet~"))
        middle.add("descant-subject")
        drain.add("inlet~")
        stages = [rig.canvas.add_subpatch("descant-stage", c) for c in (feed, middle, drain)]
        rig.canvas.connect(stages[0], 0, stages[1], 0)
        rig.canvas.connect(stages[1], 0, stages[2], 0)
        for inlet, signal in enumerate(signals):
            rig.canvas.connect(rig.play(f"in{inlet}", signal), 0, stages[0], inlet)
        for outlet in range(count):
            rig.record(stages[2], outlet)
        return _execute(rig, sample_rate, [Path(file).parent, *path], options, timeout)
