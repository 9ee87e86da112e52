"""A melody to sing against, and the score for singing it."""

import os
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core import Module, Signal
from ..core.arrays import line_of


class WrittenNote(NamedTuple):
    """A MIDI pitch, with its start and end in seconds."""

    pitch: float
    start: float
    end: float


class Melody(Module, pd_name="descant_melody~"):
    """The notes of a text table, whose rows are `NOTE BEATS` or `tempo BPM`."""

    def read(self, path: str | os.PathLike[str]) -> None:
        """Replace the notes with those of a file."""
        self._read(path)

    @property
    def notes(self) -> list[WrittenNote]:
        """Every note, without the rests."""
        rows = (self._ask("nth", row + 1) for row in range(int(self._ask("length")[0])))
        return [
            WrittenNote(pitch, float(start_ms) / 1000, float(end_ms) / 1000)
            for pitch, start_ms, end_ms in rows
            if not isinstance(pitch, str)
        ]


class Comparison(NamedTuple):
    """For each frame: how sharp the singer is (0 if either line rests), and if that is right."""

    cents: Signal
    right: NDArray[np.bool_]


class Score(Module, pd_name="descant_score~"):
    """Compares two lines of pitch. They may have any frame rate, as long as it is the same."""

    def process(self, reference_hz: ArrayLike, sung_hz: ArrayLike) -> Comparison:
        """Both are 0 where there is no pitch."""
        cents, right = self._process([line_of(reference_hz), line_of(sung_hz)])[0]
        return Comparison(cents, right > 0)

    @property
    def percent(self) -> float:
        """The share of the reference's pitched frames that were right, since the last reset."""
        return float(self._ask("bang")[0])
