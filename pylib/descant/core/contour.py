"""A recording's pitch and notes, as the core's tracker gives them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Signal
from .binding import ffi, lib
from .module import Module
from .notes import HeardNote, SungNote, midi_of

STEP_SECONDS: float = lib.DSC_READING_MS / 1000
READING = np.dtype(
    [
        (name, np.float32 if field.type.cname == "float" else np.int32)
        for name, field in ffi.typeof("dsc_reading").fields
    ]
)


class Contour:
    """A reading every 5 ms, each of the sound around its own `time`. `hz` is 0 when unvoiced."""

    def __init__(self, readings: NDArray[Any], first: int = 0) -> None:
        self._readings, self._first = readings, first
        self.hz: Signal = readings["hz"]
        self.clarity: Signal = readings["clarity"]
        self.rms: Signal = readings["rms"]

    def __len__(self) -> int:
        return len(self._readings)

    @classmethod
    def joined(cls, pieces: Iterable[Contour]) -> Contour:
        return cls(np.concatenate([np.zeros(0, READING), *(piece._readings for piece in pieces)]))

    @property
    def time(self) -> NDArray[np.float64]:
        return np.asarray((self._first + np.arange(len(self))) * STEP_SECONDS, float)

    @property
    def midi(self) -> NDArray[np.float64]:
        """The pitch in semitones, with NaN where it is unvoiced."""
        return midi_of(self.hz)

    @property
    def notes(self) -> list[SungNote]:
        edges = np.flatnonzero(np.diff(self._readings["note"], prepend=0, append=0)).tolist()
        notes = []
        for first, end in itertools.pairwise(edges):
            number, pitch, velocity = self._readings[["note", "pitch", "velocity"]][first].item()
            times = (round((self._first + i) * STEP_SECONDS, 3) for i in (first, end))
            if number:
                notes.append(SungNote(number - 1, next(times), next(times), pitch, velocity))
        return notes

    @property
    def heard(self) -> list[HeardNote]:
        """The same notes, named with hindsight."""
        heard = []
        for note in self.notes:
            first = self._readings[self.between(note.start, note.end).start]
            pitch, key = first[["heard", "key"]].item()
            cents = 100 * (note.pitch - pitch)
            heard.append(HeardNote(note._replace(pitch=pitch), cents, key if key >= 0 else None))
        return heard

    def between(self, start: float, end: float) -> slice:
        """The readings from one time up to another."""
        first, last = (math.ceil(time / STEP_SECONDS - 1e-6) - self._first for time in (start, end))
        return slice(max(0, first), max(0, last))

    def pitch_between(self, start: float, end: float) -> float | None:
        """The MIDI pitch of a stretch as if it were one note; None if it is all unvoiced."""
        readings = self._readings[self.between(start, end)]
        pointer = ffi.from_buffer("dsc_reading[]", readings)
        return float(lib.dsc_central_pitch(pointer, len(readings))) or None

    def guide(self, module: Module, seconds: float) -> None:
        """Make a module follow this, and not its own detector, from a time in the recording on."""
        module._guide = readings = ffi.from_buffer("dsc_reading[]", self._readings)
        if detector := lib.dsc_detector_of(module._module):
            lib.dsc_guide(detector, readings, len(self), seconds - self._first * STEP_SECONDS)
