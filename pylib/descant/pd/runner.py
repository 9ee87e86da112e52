"""One object, or one whole patch, from arrays to results."""

import os
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..core import warn
from ..core.arrays import mono
from .describing import describe
from .launch import (
    Box,
    Folder,
    Folders,
    NoProbeError,
    Options,
    folders_of,
    launch,
    locate,
    words_for,
)
from .messages import Content, Message, Samples, Send, Timed, TimedMidi, midi_sends, sends_of
from .patchtext import Canvas
from .probe import ProbeRig
from .process import PdError, errors_in, find_pd
from .result import Result
from .rig import Rig

__all__ = ["Content", "Folder", "Message", "Result", "Timed", "run", "run_patch"]

Arrays = Mapping[str, ArrayLike | None]

_CONVERTER = re.compile(r"(#X obj -?\d+ -?\d+ )(adc~|dac~)((?:\s+\d+)*)(?=\s*[;,])")
# The Pds that are built for another system or processor than this Python.
_foreign: set[str] = set()


def _signal(samples: ArrayLike) -> Samples:
    """Python's own integers keep their values, since an inlet may as well take Hz as sound."""
    array = np.asarray(samples)
    array = array.astype(float) if array.dtype == np.int64 else array
    return array if array.ndim == 1 and array.dtype == np.float64 else mono(array)


def array_contents(name: str, values: ArrayLike) -> Samples:
    array = np.asarray(values)
    if array.ndim == 0 and array.dtype.kind in "iu" and array > 0:
        return np.zeros(array, np.float32)
    if array.ndim != 1 or not len(array):
        raise ValueError(f"the array {name} needs a size or a row of numbers, not {values!r}")
    return array if array.dtype == np.float32 else array.astype(float)


def _frames(signals: Sequence[Samples | None], seconds: float | None, sample_rate: int) -> int:
    if not 1 <= sample_rate < np.inf:
        raise ValueError(f"sample_rate must be a positive number, not {sample_rate}")
    if seconds is None:
        return max((len(s) for s in signals if s is not None), default=sample_rate // 10)
    if not 0 <= seconds < np.inf:
        raise ValueError(f"seconds must be 0 or more, not {seconds}")
    return round(seconds * sample_rate)


@dataclass
class _Run:
    """All that `run` and `run_patch` share. `build` puts the thing under test into a rig."""

    build: Callable[[Rig | ProbeRig, Path], None]
    sample_rate: int
    frames: int
    sends: list[Send]
    midi: Iterable[TimedMidi]
    arrays: Arrays | None
    receive: str | Iterable[str]
    arguments: list[str]
    timeout: float

    def result(self) -> Result:
        midi = midi_sends(self.midi)
        names = [self.receive] if isinstance(self.receive, str) else [*dict.fromkeys(self.receive)]
        arrays = {
            name: None if values is None else array_contents(name, values)
            for name, values in (self.arrays or {}).items()
        }
        if find_pd() not in _foreign:
            try:
                made = {name for name, values in arrays.items() if values is not None}
                result = self._with_probe(midi, names, arrays, made)
                # Only now is it known which arrays the thing under test makes for itself.
                own = {name for name in made if f"{name}: multiply defined" in result.console}
                return self._with_probe(midi, names, arrays, made - own) if own else result
            except NoProbeError:
                _foreign.add(find_pd())
        problem = "this Pd cannot load descant's probe"
        if midi or names or arrays:
            raise PdError(f"{problem}, which midi, arrays and receive need: {NoProbeError.ADVICE}")
        warn(f"{problem}, so NaN comes back as 0 and numbers are rounded: {NoProbeError.ADVICE}")
        return self._without_probe()

    def _launch(self, rig: Rig | ProbeRig, folder: Path, sends: list[Send]) -> str:
        self.build(rig, folder)
        rig.schedule(sends)
        return launch(rig, ["-r", str(self.sample_rate), *self.arguments], self.timeout)

    def _with_probe(
        self, midi: list[Send], names: list[str], arrays: dict[str, Samples | None], made: set[str]
    ) -> Result:
        with tempfile.TemporaryDirectory() as folder:
            rig = ProbeRig(Path(folder), self.sample_rate, self.frames)
            for name in names:
                rig.listen(name)
            for name, values in arrays.items():
                rig.array(name, values, name in made)
            console = self._launch(rig, Path(folder), [*self.sends, *midi])
            errors, found = errors_in(console), rig.arrays()
            result = Result(rig.recorded(), rig.messages(), errors, console, found, rig.midi())
        for name in (name for name, values in found.items() if not len(values)):
            raise PdError(f"there is no array {name}", console)
        return result

    def _without_probe(self) -> Result:
        with tempfile.TemporaryDirectory() as folder:
            rig = Rig(Path(folder), self.sample_rate, self.frames)
            console = self._launch(rig, Path(folder), self.sends)
            console = re.sub(r"descant-out\d+\.wav: biggest amplitude.*\n", "", console)
            return Result(rig.recorded(), rig.messages(), errors_in(console), console)


def run(
    box: Box,
    *inputs: ArrayLike | None,
    outlets: str | None = "~",
    messages: Iterable[Timed] = (),
    midi: Iterable[TimedMidi] = (),
    arrays: Arrays | None = None,
    receive: str | Iterable[str] = (),
    seconds: float | None = None,
    sample_rate: int = 44100,
    block: str | int = 64,
    path: Folders = (),
    options: Options = (),
    timeout: float = 120,
) -> Result:
    """Create one object, play `inputs` into its inlets, and record its outlets.

    box: the object as typed in Pd, a list of its name and arguments, or the path of its file.
    inputs: one array for each inlet from the left; None leaves an inlet unconnected.
    outlets: a character for each outlet: `~` signal, `m` messages, `-` ignored. None takes all.
    messages: each is a message to send before the sound, `(seconds, message)`, or
        `(seconds, message, inlet or name)`. A message is a number, a list of atoms, which are
        data whatever they hold, or text as in a message box.
    midi: `(seconds, bytes)` for Pd's MIDI input. mido's messages will do too.
    arrays: by name, the contents of an array, its size, or None for one that the object makes.
    receive: names whose messages are recorded.
    seconds: how long to run; by default as long as the longest input, or else 0.1.
    block: the arguments of the `block~` around the object. Its receiver is `descant-block`.
    path, options: folders for Pd to search, and further arguments for its command line.
    """
    text, folders = locate(box, path)
    if outlets is None:
        outlets = describe(text, path=folders, options=options, timeout=timeout).outlets
    kinds = outlets
    if set(kinds) - set("~m-"):
        raise ValueError(f"outlets must be made of ~, m and -, not {outlets!r}")
    signals = [None if samples is None else _signal(samples) for samples in inputs]
    sends = sends_of(messages)

    def build(rig: Rig | ProbeRig, _: Path) -> None:
        inner = Canvas()
        subject = inner.add(text)
        inner.add(f"block~ {block}", inner.add("receive descant-block"))
        for inlet in {send.target for send in sends if not isinstance(send.target, str)}:
            inner.connect(inner.add(f"receive descant-inlet{inlet}"), 0, subject, inlet)
        players = []
        for inlet, signal in enumerate(signals):
            if signal is not None:
                inner.connect(inner.add("inlet~"), 0, subject, inlet)
                players.append(rig.play(f"in{inlet}", signal))
        for outlet, kind in enumerate(kinds):
            if kind == "~":
                inner.add("outlet~", subject, outlet)
            elif kind == "m":
                rig.log(inner, subject, outlet)

        subpatch = rig.canvas.add_subpatch("descant-subject", inner)
        for inlet, player in enumerate(players):
            rig.canvas.connect(player, 0, subpatch, inlet)
        for outlet in range(kinds.count("~")):
            rig.record(subpatch, outlet)

    frames, arguments = _frames(signals, seconds, sample_rate), words_for(folders, options)
    result = _Run(
        build, sample_rate, frames, sends, midi, arrays, receive, arguments, timeout
    ).result()
    name = text.split()[0]
    for error in result.errors:
        missing = error.endswith(": couldn't create") and error.split()[0].rstrip(":") == name
        if missing or "descant-subject" in error:
            raise PdError(f"[{text}] could not be created and connected", result.console)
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
    midi: Iterable[TimedMidi] = (),
    arrays: Arrays | None = None,
    receive: str | Iterable[str] = (),
    seconds: float | None = None,
    sample_rate: int = 44100,
    path: Folders = (),
    options: Options = (),
    timeout: float = 120,
) -> Result:
    """Open a copy of a patch, play `inputs` into its `adc~`, and record its `dac~`.

    Only the converters in the file itself and its subpatches are connected. Messages name their
    receivers (`"; volume 0.5"`), and the patch's window is `pd-descant-subject.pd`. The other
    arguments are those of `run`.
    """
    signals = [_signal(samples) for samples in inputs]
    source = Path(file).read_text(encoding="utf-8", errors="surrogateescape")

    def build(rig: Rig | ProbeRig, folder: Path) -> None:
        text, used = _replace_converters(source, folder)
        (folder / "descant-subject.pd").write_text(text, "utf-8", "surrogateescape")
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

    frames, sends = _frames(signals, seconds, sample_rate), sends_of(messages)
    arguments = words_for([Path(file).parent, *folders_of(path)], options)
    return _Run(
        build, sample_rate, frames, sends, midi, arrays, receive, arguments, timeout
    ).result()
