"""The chords and the voices' notes under a take.

When a take is harmonized, it is arranged whole, as `descant harmonize` arranges it. After that,
only the phrases that an edit has touched are arranged again. So an edit is quick, and changes
nothing far away.
"""

from __future__ import annotations

import bisect
import difflib
import functools
import itertools
import math
import operator
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..core import Notes, SungNote
from ..core.arrangement import Arrangement, ChordText, PlainMelody
from ..core.notes import ChordChange
from ..core.rhythm import Rhythm
from ..core.services import MIN_RATE
from ..core.tracker import NamedNotes
from ..processors.detectors import PitchDetect
from ..processors.harmonizer import Harmonizer
from ..studio.parts import from_the_top
from .harmony import Harmony, symbol_of

# A longer gap ends a phrase.
_BREATH_SECONDS = 0.25
# A phrase is arranged with this much of the song to either side, to find its beat and its chords.
_CONTEXT_SECONDS = 7
# What is pinned to a note's start still belongs to it after the times have been rounded.
_SLACK_SECONDS = 0.002
# The voices take up no chord that is shorter, and edits that lie closer mean the same place.
_MOMENT_SECONDS = 0.15
# The first field of a chord change and of a step.
_TIME = operator.itemgetter(0)


class Step(NamedTuple):
    """What the voices sing under one of the lead's notes, or under a part of it."""

    start: float
    end: float
    lead: int
    voices: tuple[int, ...]


class Plan(NamedTuple):
    """`lead` has the take's notes as whole pitches, in a mean `tuning` of semitones from A 440."""

    lead: Notes
    tuning: float
    chords: list[ChordChange]
    steps: list[Step]

    @property
    def parts(self) -> dict[str, list[SungNote]]:
        voices = (
            [SungNote(0, s.start, s.end, s.voices[n], 80) for s in self.steps if s.voices[n]]
            for n in range(4)
        )
        return from_the_top(self.lead, voices)


class _Passage(NamedTuple):
    chords: list[ChordChange]
    steps: list[Step]

    def moved(self, by: float) -> _Passage:
        return _Passage(
            [ChordChange(chord.time + by, *chord[1:]) for chord in self.chords],
            [Step(step.start + by, step.end + by, *step[2:]) for step in self.steps],
        )

    def under(self, notes: Notes, run: range) -> _Passage:
        """From the start of a run of notes up to the note after it."""
        start = notes[run.start].start
        end = notes[run.stop].start if run.stop < len(notes) else math.inf
        first = max(0, bisect.bisect(self.chords, start + _SLACK_SECONDS, key=_TIME) - 1)
        held, *rest = self.chords[first:]
        return _Passage(
            [held._replace(time=start), *(c for c in rest if c.time < end - _SLACK_SECONDS)],
            [step for step in self.steps if start <= step.start + _SLACK_SECONDS < end],
        )

    @classmethod
    def joined(cls, passages: Iterable[_Passage]) -> _Passage:
        chords, steps = (itertools.chain(*each) for each in zip(*passages, strict=True))
        held = itertools.groupby(chords, lambda chord: chord[1:])
        return cls([next(same) for _, same in held], list(steps))


@functools.lru_cache(maxsize=4)
def melody_of(notes: Notes, key: str) -> NamedNotes:
    return NamedNotes(notes, PitchDetect(MIN_RATE, key=key))


@functools.lru_cache(maxsize=512)
def _arranged(notes: Notes, choir: Harmony, chords: ChordText | None = None) -> _Passage:
    harmonizer, arrangement = Harmonizer(MIN_RATE, **choir.settings), Arrangement()
    keys = [choir.key] * len(notes)
    rhythm = Rhythm(PlainMelody.of(notes, keys).notes, None, None)
    arrangement.compose(harmonizer, notes, keys, rhythm, chords)
    rows, starts, steps = arrangement.steps, [note.start for note in notes], []
    for row, until in zip(rows, [row[0] for row in rows[1:]] + [math.inf], strict=False):
        note = notes[max(0, bisect.bisect(starts, row[0] + _SLACK_SECONDS) - 1)]
        steps.append(Step(row[0], min(until, note.end), *row[1:]))
    return _Passage(arrangement.chords, steps)


def _from(origin: float, notes: Notes) -> Notes:
    """From their own start, some notes are the same wherever an edit has moved them to."""
    return tuple(
        SungNote(0, round(n.start - origin, 4), round(n.end - origin, 4), n.pitch, 80)
        for n in notes
    )


def _as_lab(symbols: Mapping[float, str], start: float, end: float) -> ChordText:
    """The chords that sound between two times, counted from the first."""
    changes = {max(0, time - start): symbols[time] for time in sorted(symbols) if time < end}
    spans = itertools.pairwise([*changes, end - start])
    return ChordText("chords", "".join(f"{a:.4f} {b:.4f} {changes[a]}\n" for a, b in spans))


def _rearranged(
    lead: Notes, run: range, choir: Harmony, symbols: Mapping[float, str] | None = None
) -> _Passage:
    since, until = lead[run[0]].start - _CONTEXT_SECONDS, lead[run[-1]].end + _CONTEXT_SECONDS
    near = tuple(note for note in lead if since <= note.start <= until)
    origin = near[0].start
    chords = _as_lab(symbols, origin, near[-1].end) if symbols else None
    return _arranged(_from(origin, near), choir, chords).moved(origin).under(lead, run)


def _phrase_edges(notes: Notes) -> list[int]:
    """The number of each phrase's first note, and at last the count of the notes."""
    breaths = (
        i for i in range(1, len(notes)) if notes[i].start - notes[i - 1].end > _BREATH_SECONDS
    )
    return [0, *breaths, len(notes)] if notes else [0]


def _phrases(notes: Notes) -> list[Notes]:
    """Each comes with the note after it, so that the breath between the two counts too."""
    edges = itertools.pairwise(_phrase_edges(notes))
    return [_from(notes[first].start, notes[first : end + 1]) for first, end in edges]


def _following(old: Notes, lead: Notes, choir: Harmony) -> Iterator[_Passage]:
    """What was arranged for the `old` notes where the lead still has them, and the rest anew."""
    before, now = _phrase_edges(old), _phrase_edges(lead)
    matcher = difflib.SequenceMatcher(None, _phrases(old), _phrases(lead), autojunk=False)
    for change, old_first, old_end, first, end in matcher.get_opcodes():
        run, old_run = range(now[first], now[end]), range(before[old_first], before[old_end])
        if change == "equal":
            kept = _arranged(old, choir).under(old, old_run)
            yield kept.moved(lead[run.start].start - old[old_run.start].start)
        elif run:
            yield _rearranged(lead, run, choir)


def _typed_over(
    symbols: dict[float, str], lead: Notes, wanted: Iterable[tuple[float, str]]
) -> Iterator[tuple[float, float]]:
    """Puts each wanted chord among the symbols, and gives its start and its end.

    It lasts from the note or the change before its time until the next change. A list may have been
    saved when the changes lay elsewhere, so it is never cut too short to be sung, nor replaced by a
    chord that was typed at another place.
    """
    starts = [note.start for note in lead]
    typed: dict[float, float] = {}
    for time, symbol in wanted:
        start = starts[max(0, bisect.bisect(starts, time + _SLACK_SECONDS) - 1)]
        start = round(max([start, *(t for t in symbols if t <= time + _SLACK_SECONDS)]), 4)
        if abs(typed.get(start, time) - time) > _MOMENT_SECONDS:
            later = round(max(time, typed[start]), 4)
            symbols[later], typed[later] = symbols[start], later
            start = later if time > typed[start] else start
        for crowding in [t for t in symbols if 0 < t - start < _MOMENT_SECONDS and t not in typed]:
            del symbols[crowding]
        symbols[start], typed[start] = symbol, time
        yield start, min((t for t in symbols if t > start), default=math.inf)


def _with_chords(
    found: _Passage, lead: Notes, choir: Harmony, wanted: Iterable[tuple[float, str]]
) -> Iterator[_Passage]:
    times = [*(note.start for note in lead), math.inf]
    symbols = {round(chord.time, 4): symbol_of(chord) for chord in found.chords}
    spans = list(_typed_over(symbols, lead, wanted))

    def is_touched(phrase: tuple[int, int]) -> bool:
        since, until = (times[edge] for edge in phrase)
        return any(
            start + _SLACK_SECONDS < until and end > since + _SLACK_SECONDS for start, end in spans
        )

    for touched, group in itertools.groupby(itertools.pairwise(_phrase_edges(lead)), is_touched):
        phrases = list(group)
        run = range(phrases[0][0], phrases[-1][1])
        yield _rearranged(lead, run, choir, symbols) if touched else found.under(lead, run)


def _step_at(steps: list[Step], time: float) -> int | None:
    index = bisect.bisect(steps, time + _SLACK_SECONDS, key=_TIME) - 1
    return index if index >= 0 and time <= steps[index].end else None


def _pinned(steps: list[Step], harmony: Harmony) -> list[Step]:
    """A step in which one voice was moved at two places was once two, and is divided again."""
    pins = [pin for pin in harmony.pins if pin.voice < harmony.voices]
    for one, other in itertools.pairwise(sorted(pins, key=lambda pin: (pin.voice, pin.time))):
        index = _step_at(steps, other.time)
        apart = one.voice == other.voice and other.time - one.time > _MOMENT_SECONDS
        if apart and index is not None and index == _step_at(steps, one.time):
            whole = steps[index]
            steps[index : index + 1] = (
                whole._replace(end=other.time),
                whole._replace(start=other.time),
            )
    for time, voice, pitch in pins:
        if (index := _step_at(steps, time)) is not None:
            old = steps[index].voices
            steps[index] = steps[index]._replace(voices=(*old[:voice], pitch, *old[voice + 1 :]))
    return steps


@functools.lru_cache(maxsize=2)
def plan_of(notes: Notes, harmony: Harmony) -> Plan:
    key, choir = harmony.tonality.name, Harmony(harmony.voices, harmony.key, harmony.style)
    melody = melody_of(notes, key)
    lead, tuning = melody.notes, float(np.mean(melody.tunings or [0]))
    if not harmony.voices or not lead:
        return Plan(lead, tuning, [], [])
    song = _Passage.joined(_following(melody_of(harmony.arranged_for, key).notes, lead, choir))
    if harmony.chords:
        song = _Passage.joined(_with_chords(song, lead, choir, harmony.chords))
    return Plan(lead, tuning, song.chords, _pinned(song.steps, harmony))
