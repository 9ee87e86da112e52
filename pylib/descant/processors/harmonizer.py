"""The whole chain."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import PathName, Signal, Value
from ..core.arrays import control, mono
from ..core.module import Event
from ..core.presets import Presets
from ..core.services import read_instrument_table
from .detectors import last_key
from .following import Following
from .harmony import chord_atoms


class Chord(NamedTuple):
    """The harmony from `time` (seconds) on, as MIDI notes. 0 is silence."""

    time: float
    lead: int
    notes: tuple[float, ...]


class _Engine(Following):
    """What the harmonizer and the instrument share."""

    chords: Sequence[Chord] = ()

    def process(self, samples: ArrayLike, accompaniment: ArrayLike = 0.0) -> Signal:
        """Returns a column for each output. The mode `chord` follows `accompaniment`."""
        sound = mono(samples)
        other = (
            mono(accompaniment) if np.ndim(accompaniment) else control(accompaniment, len(sound))
        )
        stereo, events = self._process([sound, other])
        self._hear(events)
        self._follow(events)
        return stereo.T

    def _hear(self, events: Sequence[Event]) -> None:
        events = [event for event in events if event.selector in ("lead", "chord")]
        self.chords = [
            Chord(lead.time, int(lead.atoms[0]), tuple(map(float, chord.atoms)))
            for lead, chord in zip(events[::2], events[1::2], strict=True)
        ]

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

    def newsong(self) -> None:
        """Forget what was learnt: the singer, the key, the tuning, the chord and a tapped tempo."""
        self._act("newsong")


class Harmonizer(_Engine, pd_name="harmonizer~"):
    """Sing one line, hear four voices: 2 columns, or 7 with `separate=1` and 14 with 2.

    After each call to `process`, `chords` lists the changes of chord that it made, and
    `key_in_use` is the last key that it has reported, such as (9, "min").
    """

    key_in_use: tuple[int, str] | None = None

    def _hear(self, events: Sequence[Event]) -> None:
        super()._hear(events)
        self.key_in_use = last_key(events) or self.key_in_use

    def read(self, path: PathName) -> None:
        """Replace a chord table or, in the mode `auto`, the style table."""
        self._read(path)

    def panic(self) -> None:
        """Fall silent at once: empty the delays, and set `dry`, `wet` and every level to 0."""
        self._panic()


class Instrument(_Engine, pd_name="descant-live", is_object=False):
    """The harmonizer for the stage, with presets, a MIDI map and a limiter.

    `process` returns 7 columns. The first two are the mix, and `outputs` puts the others to use.
    """

    _presets: Presets | None = None

    def preset(self, wanted: str | int, ms: float = 0) -> None:
        """Recall one by its number, its name, or a part of its name that only one has."""
        self._act("preset", (self._presets or Presets()).number(wanted), *([ms] if ms else []))

    def read_presets(self, path: PathName) -> None:
        """Replace the presets with those of a file that the instrument has saved."""
        self._read(path)
        self._presets = Presets(path)

    def read(self, path: PathName) -> None:
        """Replace a chord table, the style or the chart."""
        self._read(path, read_instrument_table)

    def midi(self, status: int, first: int = 0, second: int = 0) -> None:
        """The bytes of a MIDI channel message, of MIDI clock or of a song position."""
        self._act("midi", status, first, second)

    def map(self, controller: int, name: str, *ends: float) -> None:
        """Give a parameter or a button to a CC, perhaps with its lowest and highest value."""
        self._act("map", controller, name, *ends)

    def panic(self) -> None:
        """End all notes and empty the delays. The mix stays."""
        self._act("panic")
