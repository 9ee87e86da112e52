"""Listening: pitch, notes and chords."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import Module, Signal
from ..core.arrays import mono
from ..core.module import Event
from ..core.notes import NOTE_NAMES
from ..core.services import lag_depths


class Note(NamedTuple):
    """A note begins or, with velocity 0, ends. `pitch` is MIDI.

    `time` is when the detector was sure, and Pd would have sent the message. `onset` is when the
    note began or ended in the sound. Both are in seconds.
    """

    time: float
    pitch: int
    velocity: int
    onset: float


class Pitch(NamedTuple):
    """One value for each input sample, and the notes among them. `hz` is 0 when unvoiced."""

    hz: Signal
    rms: Signal
    clarity: Signal
    notes: list[Note]


class LagCurve(NamedTuple):
    """`depth` is near 0 at each lag where the sound repeats, and near 1 where it does not."""

    lag_ms: Signal
    depth: Signal


def last_key(events: Iterable[Event]) -> tuple[int, str] | None:
    keys = [event.atoms for event in events if event.selector == "key"]
    return (int(keys[-1][0]), str(keys[-1][1])) if keys else None


class PitchDetect(Module, pd_name="pitchdetect~"):
    """Follows the pitch of one voice or instrument.

    With a `key`, `key_in_use` is the last that it has reported, such as (9, "min").
    """

    key_in_use: tuple[int, str] | None = None

    def process(self, samples: ArrayLike) -> Pitch:
        (hz, rms, clarity), events = self._process([mono(samples)])
        self.key_in_use = last_key(events) or self.key_in_use
        played = (event for event in events if event.selector == "note")
        notes = [Note(e.time, int(e.atoms[0]), int(e.atoms[1]), e.since) for e in played]
        return Pitch(hz, rms, clarity, notes)

    def curve(self, points: int = 512) -> LagCurve:
        """What the method saw at its last reading, from lag 0 to the period of `min`."""
        depth, longest_ms = lag_depths(self, points), 1000 / self._number("min")
        return LagCurve(np.linspace(0, longest_ms, points, dtype=np.float32), depth)


class HeardChord(NamedTuple):
    """A change of chord. `root` is 0 to 11, and both it and `quality` are None for no chord.

    `time` is when the detector was sure, and `onset` is that less its typical delay.
    """

    time: float
    root: int | None
    quality: str | None
    onset: float

    @property
    def label(self) -> str:
        """As in a .lab file: `Eb:min`, or `N`."""
        return "N" if self.root is None else f"{NOTE_NAMES[self.root]}:{self.quality}"


class Heard(NamedTuple):
    """The changes of chord, and about 22 rows a second of 12 pitch classes from C."""

    chords: list[HeardChord]
    chroma: Signal


class ChordDetect(Module, pd_name="chorddetect~"):
    """Names the chord that an instrument plays.

    `tuning` is the last A that it has reported for the instrument, in Hz.
    """

    tuning: float | None = None

    def process(self, samples: ArrayLike) -> Heard:
        _, events = self._process([mono(samples)])
        chords = [
            HeardChord(e.time, int(e.atoms[0]), str(e.atoms[1]).removesuffix(".0"), e.since)
            if e.atoms
            else HeardChord(e.time, None, None, e.since)
            for e in events
            if e.outlet == 0
        ]
        tunings = [float(e.atoms[0]) for e in events if e.selector == "tuning"]
        self.tuning = tunings[-1] if tunings else self.tuning
        chroma = np.array([e.atoms for e in events if e.outlet == 1], np.float32)
        return Heard(chords, chroma.reshape(-1, 12))
