"""Standard MIDI files. mido is imported late, as it takes as long as the rest of the package."""

from __future__ import annotations

import collections
import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .audiofile import LONGEST_HOURS
from .contour import STEP_SECONDS, Contour, SungNote
from .errors import DescantError
from .files import PathName, read_at_most
from .notation import Notation

MIDI_ENDINGS = (".mid", ".midi")
LARGEST_MIDI_BYTES = 2**22

_TICKS_PER_BEAT = 960
_VOICE_PROGRAM = 53
_BEND_SEMITONES = 2
_FULL_BEND = 8192
# Two cents: anything finer is inaudible, and only makes the file longer.
_SMALLEST_BEND = 82
DRUM_CHANNEL = 9
_SUSTAIN_PEDAL = 64


class KeyEvent(NamedTuple):
    """A key with its velocity, which is 0 for a release; or, with no pitch, the pedal."""

    time: float
    pitch: int | None
    value: int


def _without_foreign_chunks(data: bytes) -> bytes:
    """The standard lets a program add chunks of its own, or a RIFF wrapper. mido does not."""
    at = max(0, data.find(b"MThd", 0, 64)) if data.startswith(b"RIFF") else 0
    if not data.startswith(b"MThd", at):
        raise ValueError("it is not a standard MIDI file")
    chunks = []
    while at < len(data):
        end = at + 8 + int.from_bytes(data[at + 4 : at + 8])
        if data[at : at + 4] in (b"MThd", b"MTrk"):
            chunks.append(data[at:end])
        at = end
    return b"".join(chunks)


def _timed_messages(path: Path) -> list[tuple[float, Any]]:
    import mido

    data = read_at_most(path, LARGEST_MIDI_BYTES)
    try:
        file = mido.MidiFile(file=io.BytesIO(_without_foreign_chunks(data)), clip=True)
        if file.type == 2:
            raise ValueError("its tracks are separate pieces (type 2); save it as type 0 or 1")
        if file.ticks_per_beat > 0:
            messages = list(file)
            seconds = [message.time for message in messages]
        else:
            # Time code: frames a second, negated, and then ticks in a frame. Tempo has no say.
            frames, ticks = -(file.ticks_per_beat >> 8), file.ticks_per_beat & 0xFF
            messages = mido.merge_tracks(file.tracks)
            seconds = [m.time / ticks / (29.97 if frames == 29 else frames) for m in messages]
    except Exception as error:  # mido lets many kinds out, depending on where a file is damaged
        cause = str(error) or "the file ends too soon"
        raise DescantError(f"cannot read {path} as MIDI: {cause}") from error
    if sum(seconds) > LONGEST_HOURS * 3600:
        raise DescantError(f"{path} is longer than the limit of {LONGEST_HOURS} hours")
    return list(zip(np.cumsum(seconds).tolist(), messages, strict=True))


def read_keys(path: PathName) -> list[KeyEvent]:
    """All tracks as one keyboard, in seconds, with tempo changes honoured and drums left out."""
    events, now = [], 0.0
    fingers = collections.Counter[int]()
    for now, message in _timed_messages(Path(path)):
        if getattr(message, "channel", DRUM_CHANNEL) == DRUM_CHANNEL:
            continue
        if message.is_cc(_SUSTAIN_PEDAL):
            events.append(KeyEvent(now, None, message.value))
        elif message.type == "note_on" and message.velocity:
            fingers[message.note] += 1
            events.append(KeyEvent(now, message.note, message.velocity))
        elif message.type in ("note_on", "note_off") and fingers[message.note]:
            # Two parts may share a key, and it sounds until the second lets go.
            fingers[message.note] -= 1
            if not fingers[message.note]:
                events.append(KeyEvent(now, message.note, 0))
    if not any(event.pitch is not None for event in events):
        raise DescantError(f"{path} has no notes, other than drums")
    return events + [KeyEvent(now, pitch, 0) for pitch in +fingers]


def read_notes(path: PathName) -> list[SungNote]:
    """The notes of `read_keys`, in order. A key that is struck again begins a new one."""
    pressed: dict[int, KeyEvent] = {}
    notes = []
    for event in read_keys(path):
        if event.pitch is not None:
            begun = pressed.pop(event.pitch, None)
            if begun and event.time > begun.time:
                notes.append((begun.time, event.time, event.pitch, begun.value))
            if event.value:
                pressed[event.pitch] = event
    return [SungNote(number, *note) for number, note in enumerate(sorted(notes))]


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

    tempo = mido.bpm2tempo(notation.tempo)
    conductor = [
        mido.MetaMessage("set_tempo", tempo=tempo),
        mido.MetaMessage("time_signature", numerator=notation.beats, denominator=4),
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
