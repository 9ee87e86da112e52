"""The whole chain."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Signal, control, mono
from ..core.binding import Value
from ..core.module import Module
from .detectors import last_key
from .harmony import chord_atoms


class Chord(NamedTuple):
    """The harmony from `time` (seconds) on, as MIDI notes. 0 is silence."""

    time: float
    lead: int
    notes: tuple[float, ...]


class Harmonizer(Module, pd_name="harmonizer~"):
    """Sing one line, hear four voices.

    After each call to `process`, `chords` lists the changes of chord that it made, and
    `key_in_use` is the last key that it has reported, such as (9, "min").
    """

    chords: Sequence[Chord] = ()
    key_in_use: tuple[int, str] | None = None

    def process(self, samples: ArrayLike, accompaniment: ArrayLike = 0.0) -> Signal:
        """Returns 2 columns, or with `separate` 7. The mode `chord` follows `accompaniment`."""
        sound = mono(samples)
        other = (
            mono(accompaniment) if np.ndim(accompaniment) else control(accompaniment, len(sound))
        )
        stereo, events = self._process([sound, other])
        self.key_in_use = last_key(events) or self.key_in_use
        events = [event for event in events if event.selector in ("lead", "chord")]
        self.chords = [
            Chord(lead.time, int(lead.atoms[0]), tuple(map(float, chord.atoms)))
            for lead, chord in zip(events[::2], events[1::2], strict=True)
        ]
        return stereo.T

    def note(self, pitch: float, velocity: float = 100) -> None:
        """For the mode `midi`: press a key or, with velocity 0, release it."""
        self._act("note", pitch, velocity)

    def chord(self, root: Value, quality: str | None = None) -> None:
        """For the mode `chord`: a root and its quality, or one symbol such as "Am7"."""
        self._act("chord", *chord_atoms(root, quality))

    def chart(self, chords: str) -> None:
        """For the mode `chord`: chords such as "| C | Am F |", for `next` or the pedal to step."""
        self._act("chart", chords)

    def next(self) -> None:
        self._act("next")

    def tap(self) -> None:
        """A beat. Two or more set `tempo`."""
        self._act("tap")

    def read(self, path: str | os.PathLike[str]) -> None:
        """Replace a chord table or, in the mode `auto`, the style table."""
        self._read(path)

    def panic(self) -> None:
        """Fall silent at once: empty the delays, and set `dry`, `wet` and every level to 0."""
        self._panic()
