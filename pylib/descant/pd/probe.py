"""The patch around the thing under test, made of the probe's objects. See externals/probe."""

import json
import sys
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from .messages import BUILT_IN, Message, Midi, Samples, Send, receiver_of, whole_messages
from .patchtext import Canvas, write_box_atoms
from .rig import TICK


def library(name: str) -> Path:
    """Where a file that was compiled for this package lies. An editable install has two folders."""
    folders = [Path(folder) for folder in sys.modules[__package__].__path__]
    return next((each for each in folders if any(each.glob(f"{name}*"))), folders[0]) / name


class ProbeRig:
    """Builds the patch in a folder, and reads what it leaves there. It has the methods of `Rig`."""

    def __init__(self, folder: Path, sample_rate: int, frames: int, dsp: bool = True) -> None:
        self.canvas = Canvas()
        self.folder, self._sample_rate, self._frames = folder, sample_rate, frames
        self._recordings = 0
        self._arrays: list[str] = []
        self._sends = [Send(0, "pd", ("dsp", 1))] * dsp
        add = self.canvas.add
        probe = add("descant-probe")
        # A trigger fires from right to left. The pause lets every other loadbang go first.
        start = add("trigger b b", add("delay 0", add("loadbang")))
        end = add("trigger b b", add(f"delay {frames // TICK + 1} {TICK} samp", start, 1))
        self.canvas.connect(add("start", start, kind="msg"), 0, probe, 0)
        self.canvas.connect(add("finish", end, 1, kind="msg"), 0, probe, 0)
        add("; pd quit", end, kind="msg")

    def put(self, name: str, data: bytes) -> None:
        (self.folder / name).write_bytes(data)

    def _put_samples(self, name: str, samples: Samples) -> str:
        with (self.folder / f"{name}.raw").open("wb") as file:
            file.write(samples.itemsize.to_bytes(8, "little"))
            file.write(np.ascontiguousarray(samples).data)
        return f"{name}.raw"

    def play(self, name: str, signal: Samples) -> int:
        return self.canvas.add(f"descant-play~ {self._put_samples(name, signal)}")

    def recorder(self) -> str:
        """The text of a box that makes the next recording."""
        self._recordings += 1
        return f"descant-record~ out{self._recordings - 1}.raw"

    def record(self, source: int, outlet: int) -> None:
        self.canvas.add(self.recorder(), source, outlet)

    def log(self, canvas: Canvas, source: int, outlet: int) -> None:
        canvas.add(f"descant-log {outlet}", source, outlet)

    def listen(self, name: str) -> None:
        word = write_box_atoms([name])
        self.canvas.add(f"descant-log {word}", self.canvas.add(f"receive {word}"))

    def array(self, name: str, values: Samples | None, make: bool) -> None:
        """Read an array at the end, and with `values`, fill it first."""
        word, stem = write_box_atoms([name]), f"array{len(self._arrays)}"
        self._arrays.append(name)
        if make:
            self.canvas.add(f"table {word}")
        source = "" if values is None else self._put_samples(f"{stem}-in", values)
        self.canvas.add(f"descant-array {word} {stem}.raw {source}")

    def watch(self, canvas: Canvas) -> None:
        """Put a canvas into the patch, and watch each of its DSP ticks."""
        canvas.add("inlet~")
        canvas.add("outlet~")
        subpatch = self.canvas.add_subpatch("descant-subject", canvas)
        self.canvas.connect(self.canvas.add("descant-begin~"), 0, subpatch, 0)
        self.canvas.add("descant-end~ ticks.raw", subpatch)

    def schedule(self, sends: Sequence[Send]) -> None:
        self._sends += sends

    def finish(self) -> Path:
        """Write the patch and its score, and return its path."""
        words, now = [], 0
        for seconds, target, atoms in sorted(self._sends, key=lambda send: send.time):
            # Waits in whole samples add up exactly, where waits in ms would drift.
            frame = max(0, round(seconds * self._sample_rate))
            if frame > now:
                words.append(f"w{frame - now}")
            words += [f"s{atom}" if isinstance(atom, str) else f"f{atom!r}" for atom in atoms]
            words.append(f">{receiver_of(target)}")
            now = frame
        self.put("score.bin", "\0".join([*words, ""]).encode(errors="surrogateescape"))
        self.put("descant-rig.pd", self.canvas.text().encode(errors="surrogateescape"))
        return self.folder / "descant-rig.pd"

    @cached_property
    def _log(self) -> Mapping[str, list[list[Any]]]:
        path = self.folder / "log.json"
        text = path.read_bytes().decode(errors="surrogateescape") if path.exists() else ""
        # A crash may have cut the last line short.
        lines = text.split("\n")[:-1]
        entries: dict[str, list[list[Any]]] = {}
        for kind, *values in json.loads(f"[{','.join(lines)}]", parse_int=float):
            entries.setdefault(kind, []).append(values)
        return entries

    def logged(self, kind: str) -> list[list[Any]]:
        """Each entry begins with its time in ms."""
        return self._log.get(kind, [])

    @property
    def has_finished(self) -> bool:
        return bool(self.logged("finished"))

    def _samples(self, name: str, count: int = -1) -> Samples:
        bits = self.logged("loaded")[0][1]
        return np.fromfile(self.folder / name, np.float64 if bits == 64 else np.float32, count)

    def recorded(self, whole: bool = False) -> list[Samples]:
        """Unless `whole`, each is as long as the run, also if DSP was turned off."""
        count = -1 if whole else self._frames
        signals = [self._samples(f"out{k}.raw", count) for k in range(self._recordings)]
        return [s if len(s) >= count else np.pad(s, (0, count - len(s))) for s in signals]

    def arrays(self) -> dict[str, Samples]:
        """One that was not found is empty."""
        return {name: self._samples(f"array{k}.raw") for k, name in enumerate(self._arrays)}

    def ticks(self) -> Samples:
        """For each tick that was watched: its seconds, and whether it met a denormal number."""
        return np.fromfile(self.folder / "ticks.raw", np.float32).reshape(-1, 2)

    def messages(self) -> list[Message]:
        return [
            Message(
                round(ms / 1000, 9),
                source if isinstance(source, str) else int(source),
                tuple(arguments) if selector in BUILT_IN else (selector, *arguments),
                selector,
            )
            for ms, source, selector, *arguments in self.logged("message")
        ]

    def midi(self) -> list[Midi]:
        pieces = [(round(ms / 1000, 9), [*map(int, data)]) for ms, *data in self.logged("midi")]
        return whole_messages(pieces)[0]
