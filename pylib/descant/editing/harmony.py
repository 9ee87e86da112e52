"""The voices under a take: what the user has asked for, and the notes that this comes to."""

from __future__ import annotations

import bisect
import dataclasses
import functools
import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..core.arrangement import Arrangement, ChordText
from ..core.binding import Setting, Value
from ..core.errors import DescantError
from ..core.notes import NOTE_NAMES, ChordChange, Notes, SungNote
from ..core.services import MIN_RATE, nearest_in_scale
from ..processors.harmonizer import Harmonizer
from ..processors.harmony import Key
from ..processors.shifters import PitchCorrect
from ..studio.keys import key_of_notes
from ..views.notation import Notation

# A long take is arranged in sections, so that an edit is quick, and changes nothing far away.
_SECTION_SECONDS, _LONGEST_SECTION_SECONDS, _BREATH_SECONDS = 14, 28, 0.25
# A note any further from the scale is an accidental.
_IN_SCALE = 0.7
# What is pinned to a note's start still belongs to it after the times have been rounded.
_SLACK_SECONDS = 0.002


class Pin(NamedTuple):
    """One voice's MIDI note at a time, or 0 for silence. Voices count from 0."""

    time: float
    voice: int
    pitch: int


@dataclasses.dataclass(frozen=True)
class Harmony:
    """With no voices, there is none. `key` is a root, plus 12 if it is minor."""

    voices: int = 0
    key: int = 0
    style: str = "pop"
    chords: tuple[tuple[float, str], ...] = ()
    pins: tuple[Pin, ...] = ()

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
        found = self.tonality if self.voices else key_of_notes(notes) or self.tonality
        named = {
            "key": found.name if key in (None, "auto") else key,
            "style": self.style if style is None else style,
        }
        settings = Harmonizer(MIN_RATE, **named).settings
        given = Key.of(NOTE_NAMES.index(str(settings["key"])), str(settings["scale"]))
        number = given.root + 12 * (given.quality == "min")
        return dataclasses.replace(
            self, voices=int(voices), key=number, style=str(settings["style"])
        )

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


class Step(NamedTuple):
    """What the voices sing under one of the lead's notes, or under a part of it."""

    start: float
    end: float
    lead: int
    voices: tuple[int, ...]


class Plan(NamedTuple):
    """`lead` has the take's notes as whole pitches, in a `tuning` of semitones from A 440."""

    lead: Notes
    tuning: float
    chords: list[ChordChange]
    steps: list[Step]

    @property
    def parts(self) -> dict[str, list[SungNote]]:
        voices = {
            f"Voice {voice + 1}": [
                SungNote(0, s.start, s.end, s.voices[voice], 80)
                for s in self.steps
                if s.voices[voice]
            ]
            for voice in range(4)
        }
        heard = sorted(
            (part for part in voices.items() if part[1]),
            key=lambda part: -sum(n.pitch for n in part[1]) / len(part[1]),
        )
        return {"Lead": list(self.lead), **dict(heard)}


def symbol_of(chord: ChordChange) -> str:
    if chord.quality is None:
        return "N"
    quality = {"maj": "", "min": "m", "min7": "m7"}.get(chord.quality, chord.quality)
    return (
        NOTE_NAMES[chord.root] + quality + f"/{NOTE_NAMES[chord.bass]}" * (chord.bass != chord.root)
    )


def named(notes: Notes, key: Key, tuning: float) -> Notes:
    """Each note as the whole pitch that a musician would call it."""
    scale = PitchCorrect.parameters["scale"].choices.index(key.scale)

    def name(pitch: float) -> int:
        nearest = nearest_in_scale(pitch, scale, key.root)
        return min(127, max(1, round(nearest if abs(nearest - pitch) < _IN_SCALE else pitch)))

    return tuple(note._replace(pitch=name(note.pitch - tuning)) for note in notes)


@functools.lru_cache(maxsize=1)
def tuning_of(notes: Notes) -> float:
    """Where the notes lie between the semitones, if they agree on that."""
    turns = sum((n.end - n.start) * np.exp(2j * np.pi * n.pitch) for n in notes)
    agree = abs(turns) > 0.3 * sum(note.end - note.start for note in notes)
    return float(np.angle(turns) / (2 * np.pi)) if agree else 0


def _sections(notes: Notes) -> Iterator[Notes]:
    first = 0
    for index, (last, note) in enumerate(itertools.pairwise(notes), 1):
        breathes = note.start - last.end > _BREATH_SECONDS
        if note.start - notes[first].start > (
            _SECTION_SECONDS if breathes else _LONGEST_SECTION_SECONDS
        ):
            yield notes[first:index]
            first = index
    if notes:
        yield notes[first:]


def _corrected(found: list[ChordChange], wanted: Harmony, notes: Notes) -> ChordText:
    """Each wanted chord lasts from the note that sounds at its time until the next change."""
    starts = [note.start for note in notes]
    changes = {round(max(0, chord.time), 4): symbol_of(chord) for chord in found}
    for time, symbol in wanted.chords:
        start = starts[max(0, bisect.bisect(starts, time + _SLACK_SECONDS) - 1)]
        start = max([start, *(each for each in changes if each <= time + _SLACK_SECONDS)])
        changes[round(start, 4)] = symbol
    times = [*sorted(changes), notes[-1].end + 1]
    return ChordText(
        "chords", "".join(f"{a:.4f} {b:.4f} {changes[a]}\n" for a, b in itertools.pairwise(times))
    )


@functools.lru_cache(maxsize=1)
def _arranger(voices: int, key: int, style: str) -> Harmonizer:
    return Harmonizer(MIN_RATE, **Harmony(voices, key, style).settings)


@functools.lru_cache(maxsize=512)
def _arranged(notes: Notes, wanted: Harmony) -> tuple[list[ChordChange], list[Step]]:
    harmonizer, keys = _arranger(wanted.voices, wanted.key, wanted.style), [wanted.key] * len(notes)
    notation, arrangement = Notation(notes, wanted.tonality, None, None), Arrangement()
    arrangement.compose(harmonizer, notes, keys, notation, None)
    if wanted.chords:
        typed, arrangement = _corrected(arrangement.chords, wanted, notes), Arrangement()
        arrangement.compose(harmonizer, notes, keys, notation, typed)
    rows = arrangement.steps
    starts, steps = [note.start for note in notes], []
    for row, until in zip(rows, [row[0] for row in rows[1:]] + [np.inf], strict=False):
        note = notes[max(0, bisect.bisect(starts, row[0] + _SLACK_SECONDS) - 1)]
        steps.append(Step(row[0], min(until, note.end), *row[1:]))
    return arrangement.chords, steps


def _pinned(steps: list[Step], harmony: Harmony) -> list[Step]:
    starts = [step.start for step in steps]
    for time, voice, pitch in harmony.pins:
        index = bisect.bisect(starts, time + _SLACK_SECONDS) - 1
        if index >= 0 and time <= steps[index].end and voice < harmony.voices:
            old = steps[index].voices
            steps[index] = steps[index]._replace(voices=(*old[:voice], pitch, *old[voice + 1 :]))
    return steps


@functools.lru_cache(maxsize=2)
def plan_for(notes: Notes, harmony: Harmony, tuning: float) -> Plan:
    lead = named(notes, harmony.tonality, tuning)
    chords: list[ChordChange] = []
    steps: list[Step] = []
    for section in _sections(lead) if harmony.voices else ():
        origin, end = section[0].start, section[-1].end
        # From its own start, a section is the same wherever an edit has moved it to.
        own = tuple(
            SungNote(0, round(n.start - origin, 4), round(n.end - origin, 4), n.pitch, 80)
            for n in section
        )
        wanted = (
            (round(t - origin, 4), name)
            for t, name in harmony.chords
            if origin - _SLACK_SECONDS <= t < end
        )
        found, sung = _arranged(own, dataclasses.replace(harmony, chords=tuple(wanted), pins=()))
        chords += [chord._replace(time=origin + max(0, chord.time)) for chord in found]
        steps += [s._replace(start=origin + s.start, end=origin + s.end) for s in sung]
    return Plan(lead, tuning, chords, _pinned(steps, harmony))
