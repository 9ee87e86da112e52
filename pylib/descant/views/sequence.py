"""Parts as a standard MIDI file. mido is imported late, since it is slow to load."""

import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..core import Contour, SungNote
from ..core.contour import STEP_SECONDS
from ..core.notes import ChordChange
from ..core.rhythm import STEPS_PER_BEAT
from .notation import Notation
from .timeline import Timeline

_Event = tuple[float, str, Mapping[str, int | str]]

_TICKS_PER_BEAT, _CLOCKS_PER_BEAT = 960, 24
_VOICE_PROGRAM = 53
_BEND_SEMITONES = 2
_FULL_BEND = 8192
# Two cents: anything finer is inaudible, and only makes the file longer.
_SMALLEST_BEND = 82


def _bends(note: SungNote, contour: Contour, pitch: Any) -> Iterator[tuple[float, int]]:
    span = contour.between(note.start, note.end)
    bends = (pitch[span] - round(note.pitch)) / _BEND_SEMITONES * _FULL_BEND
    last = None
    for index, bend in enumerate(np.clip(bends, -_FULL_BEND, _FULL_BEND - 1).tolist()):
        if not np.isnan(bend) and (last is None or abs(bend - last) >= _SMALLEST_BEND):
            last = bend
            yield note.start + index * STEP_SECONDS, round(bend)


def _part_events(notes: Sequence[SungNote], contour: Contour | None) -> Iterator[_Event]:
    yield 0, "program_change", {"program": _VOICE_PROGRAM}
    if contour:
        pitch = contour.midi
        # Registered parameter 0 is the range of the bend.
        for control, value in ((101, 0), (100, 0), (6, _BEND_SEMITONES), (38, 0)):
            yield 0, "control_change", {"control": control, "value": value}
    for note in notes:
        key = {"note": min(max(round(note.pitch), 0), 127)}
        bends = list(_bends(note, contour, pitch)) if contour else []
        yield from ((note.start, "pitchwheel", {"pitch": bend}) for _, bend in bends[:1])
        yield note.start, "note_on", {**key, "velocity": note.velocity}
        yield from ((time, "pitchwheel", {"pitch": bend}) for time, bend in bends[1:])
        yield note.end, "note_off", key
    if contour and notes:
        yield notes[-1].end, "pitchwheel", {"pitch": 0}


def _conductor_events(notation: Notation, timeline: Timeline) -> Iterator[_Event]:
    def tempo(beat: float, seconds: float) -> _Event:
        return beat, "set_tempo", {"tempo": min(max(round(1e6 * seconds), 1), 2**24 - 1)}

    def metre(beat: float, count: int, unit: int) -> _Event:
        click = _CLOCKS_PER_BEAT * notation.beat // STEPS_PER_BEAT
        values = {"numerator": count, "denominator": unit, "clocks_per_click": click}
        return beat, "time_signature", values

    # A program that takes only a file's first tempo should get the score's.
    yield tempo(0, last := 60 / notation.quarter_tempo)
    if timeline.lead_in:
        sixteenths = round(4 * timeline.lead_in)
        common = math.gcd(sixteenths, 4)
        yield metre(0, sixteenths // common, 16 // common)
    yield metre(timeline.lead_in, *notation.time_signature)
    yield 0, "key_signature", {"key": notation.tonic + "m" * notation.minor}
    for beat, seconds in timeline.tempos:
        if not math.isclose(seconds, last):
            yield tempo(max(beat, 1 / _TICKS_PER_BEAT), last := seconds)


def midi_file(
    parts: Mapping[str, Sequence[SungNote]],
    notation: Notation,
    bends: Contour | None = None,
    chords: Iterable[ChordChange] = (),
) -> bytes:
    """A track and a channel for each part, with every note at the time that it was sung.

    The tempo follows the singer, so the notes also lie on the file's beats. Chords are text.
    """
    import mido

    file, timeline = mido.MidiFile(type=1, ticks_per_beat=_TICKS_PER_BEAT), Timeline(notation)

    def add(name: str | None, form: Any, events: Iterable[_Event], **more: int) -> None:
        track, now = file.add_track(name), 0
        for beat, kind, values in events:
            tick = max(now, round(beat * _TICKS_PER_BEAT))
            track.append(form(kind, time=tick - now, **values, **more))
            now = tick

    conductor = list(_conductor_events(notation, timeline))
    conductor += [(timeline.beat_at(c.time), "text", {"text": notation.symbol(c)}) for c in chords]
    add(None, mido.MetaMessage, sorted(conductor, key=lambda event: event[0]))
    for channel, (name, notes) in enumerate(parts.items()):
        timed = _part_events(notes, bends)
        events = ((timeline.beat_at(time), kind, values) for time, kind, values in timed)
        add(name, mido.Message, events, channel=channel)
    data = io.BytesIO()
    file.save(file=data)
    return data.getvalue()
