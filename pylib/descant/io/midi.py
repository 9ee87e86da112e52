"""Standard MIDI files. mido is imported late, as it takes as long as the rest of the package."""

from __future__ import annotations

import collections
import io
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import DescantError
from ..core.notes import SungNote
from ..core.paths import PathName, read_at_most
from .blocks import LONGEST_HOURS

MIDI_ENDINGS = (".mid", ".midi")
LARGEST_MIDI_BYTES = 2**22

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
