"""The patch around the thing under test: it plays, sends, records and quits.

This one is made of Pd's own objects, for a Pd that cannot load the probe.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile

from .messages import Message, Samples, Send, receiver_of
from .patchtext import Atom, Canvas, read_atoms, write_atoms

TICK = 64


class Rig:
    """Builds the patch in a folder, and reads the recordings that it leaves there."""

    def __init__(self, folder: Path, sample_rate: int, frames: int) -> None:
        self.canvas = Canvas()
        self._folder, self._sample_rate, self._frames = folder, sample_rate, frames
        self._recordings: list[str] = []
        self._schedule: list[tuple[float, str]] = []
        self._files = self.canvas.add("soundfiler")
        # Both triggers fire from right to left. The pause lets every other loadbang go first.
        pause = self.canvas.add("delay 0", self.canvas.add("loadbang"))
        self._start = self.canvas.add("trigger b b b", pause)
        end = self.canvas.add(f"delay {frames // TICK + 1} {TICK} samp", self._start, 1)
        self._end = self.canvas.add("trigger b b", end)

    def _on(self, trigger: int, outlet: int, message: str, sink: int | None = None) -> None:
        box = self.canvas.add(message, trigger, outlet, kind="msg")
        if sink is not None:
            self.canvas.connect(box, 0, sink, 0)

    def play(self, name: str, signal: Samples) -> int:
        """A box that plays the signal from time 0."""
        soundfile.write(self._folder / f"{name}.wav", signal, self._sample_rate, "FLOAT")
        self.canvas.add(f"table descant-{name}")
        read = f"read -resize -maxsize {2 * len(signal) + 1} {name}.wav descant-{name}"
        if len(signal):
            self._on(self._start, 2, read, self._files)
        return self.canvas.add(f"tabplay~ descant-{name}", self._start, 1)

    def record(self, source: int, outlet: int) -> None:
        name = f"descant-out{len(self._recordings)}"
        self._recordings.append(name)
        # Pd's numbers cannot name every large size, so the table has room to spare.
        self.canvas.add(f"table {name} {self._frames + 2 * TICK}")
        self.canvas.connect(self._start, 1, self.canvas.add(f"tabwrite~ {name}", source, outlet), 0)
        self._on(self._end, 1, f"write -bytes 4 {name}.wav {name}", self._files)

    def log(self, canvas: Canvas, source: int, outlet: int) -> None:
        """Note each message from an outlet, with the outlet's number and the time."""
        split = canvas.add("trigger a b", source, outlet)
        stamp = canvas.add("list prepend", canvas.add(f"list prepend {outlet}", split))
        timer = canvas.add("timer")
        canvas.connect(split, 1, timer, 1)
        canvas.connect(timer, 0, stamp, 1)
        canvas.add("text set descant-log 1e+15", stamp)

    def send(self, seconds: float, text: str) -> None:
        """The text names its receiver, and may go on with commas and semicolons."""
        self._schedule.append((seconds, text))

    def schedule(self, sends: Sequence[Send]) -> None:
        for seconds, target, atoms in sends:
            self.send(seconds, write_atoms([receiver_of(target), *atoms]))

    def finish(self) -> Path:
        """Write the patch, and return its path."""
        lines, now = ["pd dsp 1;"], 0
        for seconds, message in sorted(self._schedule, key=lambda entry: entry[0]):
            # Waits in whole samples add up exactly, where waits in ms would drift.
            frame = max(0, round(seconds * self._sample_rate))
            lines.append(f"{frame - now} {message};" if frame > now else f"{message};")
            now = frame
        (self._folder / "score.txt").write_text("\n".join(lines), encoding="utf-8")

        score = self.canvas.add("text define descant-score")
        self._on(self._start, 2, "read score.txt", score)
        player = self.canvas.add("text sequence descant-score -g")
        self._on(self._start, 0, "tempo 1 samp, line 0, auto", player)
        log = self.canvas.add("text define descant-log")
        # Pd will not write an empty text, so the log has a heading.
        self.canvas.add("text set descant-log 0", self.canvas.add("symbol log", self._start, 2))
        self._on(self._end, 1, "write -c log.txt", log)
        self._on(self._end, 0, "; pd quit")
        path = self._folder / "descant-rig.pd"
        path.write_text(self.canvas.text(), encoding="utf-8")
        return path

    @property
    def has_finished(self) -> bool:
        return (self._folder / "log.txt").exists()

    def recorded(self) -> list[Samples]:
        files = (self._folder / f"{name}.wav" for name in self._recordings)
        return [
            np.asarray(soundfile.read(file, self._frames, dtype="float32")[0]) for file in files
        ]

    def logged(self) -> list[list[Atom]]:
        text = (self._folder / "log.txt").read_text(encoding="utf-8", errors="replace")
        return [read_atoms(line) for line in text.splitlines()[1:]]

    def messages(self) -> list[Message]:
        return [
            Message(float(ms) / 1000, int(outlet), tuple(atoms))
            for ms, outlet, *atoms in self.logged()
        ]
