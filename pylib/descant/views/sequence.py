"""Parts as a standard MIDI file. mido is imported late, since it is slow to load."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..core import Contour, SungNote
from ..core.contour import STEP_SECONDS
from .notation import Notation

_TICKS_PER_BEAT = 960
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


def _part_events(
    notes: Sequence[SungNote], contour: Contour | None
) -> Iterator[tuple[float, str, dict[str, int]]]:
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


def midi_file(
    parts: Mapping[str, Sequence[SungNote]], notation: Notation, bends: Contour | None = None
) -> bytes:
    """A track and a channel for each part, with every note at the time that it was sung."""
    import mido

    tempo = mido.bpm2tempo(notation.quarter_tempo)
    numerator, denominator = notation.time_signature
    conductor = [
        mido.MetaMessage("set_tempo", tempo=tempo),
        mido.MetaMessage("time_signature", numerator=numerator, denominator=denominator),
        mido.MetaMessage("key_signature", key=notation.tonic + "m" * notation.minor),
    ]
    file = mido.MidiFile(type=1, ticks_per_beat=_TICKS_PER_BEAT, tracks=[mido.MidiTrack(conductor)])
    for channel, (name, notes) in enumerate(parts.items()):
        track, now = file.add_track(name), 0
        for seconds, kind, values in _part_events(notes, bends):
            tick = max(now, mido.second2tick(seconds, _TICKS_PER_BEAT, tempo))
            track.append(mido.Message(kind, channel=channel, time=tick - now, **values))
            now = tick
    data = io.BytesIO()
    file.save(file=data)
    return data.getvalue()
