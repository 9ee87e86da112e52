"""The voices under a take: what the user has asked for."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..core import DescantError, Notes, Setting, Value
from ..core.arrangement import Arrangement
from ..core.notes import NOTE_NAMES, ChordChange
from ..core.services import MIN_RATE
from ..io.musicxml import KINDS
from ..processors.harmonizer import Harmonizer
from ..processors.harmony import Key
from ..studio.keys import key_of_melody


class Pin(NamedTuple):
    """One voice's MIDI note at a time, or 0 for silence. Voices count from 0."""

    time: float
    voice: int
    pitch: int


@dataclasses.dataclass(frozen=True)
class Harmony:
    """With no voices, there is none. `key` is a root, plus 12 if it is minor.

    `arranged_for` has the notes that the take had when it was last harmonized.
    """

    voices: int = 0
    key: int = 0
    style: str = "pop"
    chords: tuple[tuple[float, str], ...] = ()
    pins: tuple[Pin, ...] = ()
    arranged_for: Notes = ()

    @property
    def tonality(self) -> Key:
        return Key.of(self.key % 12, "minor" if self.key >= 12 else "major")

    @property
    def settings(self) -> Mapping[str, Setting]:
        return {
            "key": self.tonality.name,
            "mode": "auto",
            "style": self.style,
            "voices": self.voices,
        }

    def changed(
        self, notes: Notes, key: Value | None, style: Value | None, voices: float
    ) -> Harmony:
        """What is not given stays. At first, the key is that of the notes."""
        if voices not in range(5):
            raise DescantError(f"voices must be 0 to 4, not {voices}")
        found = self.tonality if self.voices else key_of_melody(notes) or self.tonality
        named = {
            "key": found.name if key in (None, "auto") else key,
            "style": self.style if style is None else style,
        }
        harmonizer = Harmonizer(MIN_RATE, **named)
        number, style = (
            (Key.given_to(harmonizer) or found).number,
            str(harmonizer.settings["style"]),
        )
        return Harmony(int(voices), number, style, self.chords, self.pins, notes)

    def _check_voices(self) -> None:
        if not self.voices:
            raise DescantError("the take has no harmony: harmonize it first")

    def with_chord(self, time: float, symbol: str) -> Harmony:
        self._check_voices()
        Arrangement().add(0, symbol)
        if symbol.split() != [symbol] or set(symbol) & set(';="'):
            raise DescantError(f"a chord is one word, such as Am7, not '{symbol}'")
        return dataclasses.replace(self, chords=(*self.chords, (time, symbol)))

    def with_pin(self, time: float, number: float, pitch: float) -> Harmony:
        self._check_voices()
        if number not in range(1, self.voices + 1):
            raise DescantError(f"the voices are 1 to {self.voices}, and there is no {number:g}")
        return dataclasses.replace(
            self, pins=(*self.pins, Pin(time, int(number) - 1, round(pitch)))
        )

    def retimed(self, when: Callable[[float], float | None]) -> Harmony:
        """`when` gives None for a time that is gone."""
        chords = ((new, name) for time, name in self.chords if (new := when(time)) is not None)
        pins = (pin._replace(time=new) for pin in self.pins if (new := when(pin.time)) is not None)
        return dataclasses.replace(self, chords=tuple(chords), pins=tuple(pins))


def symbol_of(chord: ChordChange) -> str:
    if chord.quality is None:
        return "N"
    bass = f"/{NOTE_NAMES[chord.bass]}" * (chord.bass != chord.root)
    return NOTE_NAMES[chord.root] + KINDS[chord.quality][1] + bass
