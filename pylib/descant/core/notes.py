"""Notes, and their names."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .binding import ffi

NOTE_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")


def note_name(pitch: float) -> str:
    """Middle C is C4."""
    octave, degree = divmod(round(pitch), 12)
    return f"{NOTE_NAMES[degree]}{octave - 1}"


def midi_of(hz: ArrayLike) -> NDArray[np.float64]:
    """NaN where there is no pitch."""
    values = np.asarray(hz, float)
    return np.asarray(69 + 12 * np.log2(np.where(values > 0, values, np.nan) / 440))


class SungNote(NamedTuple):
    """Notes are numbered from 0. Times are in seconds, and `pitch` is MIDI with its fraction."""

    number: int
    start: float
    end: float
    pitch: float
    velocity: int

    @property
    def name(self) -> str:
        return note_name(self.pitch)

    @property
    def cents(self) -> float:
        """How sharp it is of the note that `name` names."""
        return 100 * (self.pitch - round(self.pitch))


class HeardNote(NamedTuple):
    """A note as a musician would name it: `note.pitch` is whole, in the singer's own tuning.

    `cents` is how sharp of that it was sung, at A = 440 Hz. `key` is a root, plus 12 if it is
    minor, or None if no key was given or sought.
    """

    note: SungNote
    cents: float
    key: int | None


Notes = tuple[SungNote, ...]


def numbered(notes: Iterable[SungNote]) -> Notes:
    return tuple(SungNote(number, *note[1:]) for number, note in enumerate(notes))


def retimed(notes: Iterable[SungNote], when: Callable[[float], float]) -> Notes:
    return tuple(
        SungNote(n.number, round(when(n.start), 6), round(when(n.end), 6), *n[3:]) for n in notes
    )


class ChordChange(NamedTuple):
    """From `time` on. `root` and `bass` are 0 to 11, and `quality` is None for no chord."""

    time: float
    root: int
    quality: str | None
    bass: int


def core_notes(notes: Iterable[SungNote], keys: Iterable[int]) -> Any:
    rows = zip(notes, keys, strict=False)
    return ffi.new(
        "dsc_note[]", [(n.start, n.end, min(round(n.pitch), 127), key) for n, key in rows]
    )
