"""The events of a standard MIDI file.

mido refuses a file for one odd key signature, and drops the time of events that it does not know.
"""

import io
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..core import DescantError, blaming
from ..core.paths import read_at_most
from .blocks import LONGEST_HOURS

LARGEST_MIDI_BYTES = 2**22
META = 0xFF

_TEMPO, _END_OF_TRACK = 0x51, 0x2F
_ONE_VALUE = (0xC0, 0xD0)


class MidiEvent(NamedTuple):
    """`kind` is a status without its channel, or META. The `data` of META begins with its type."""

    seconds: float
    beats: float
    track: int
    kind: int
    channel: int
    data: bytes


def _take(stream: io.BytesIO, count: int) -> bytes:
    if len(data := stream.read(count)) < count:
        raise ValueError("the file ends too soon")
    return data


def _variable_number(stream: io.BytesIO) -> int:
    number = 0
    for _ in range(5):
        [byte] = _take(stream, 1)
        number = number << 7 | byte & 0x7F
        if byte < 0x80:
            return number
    raise ValueError("a length is damaged")


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = max(0, data.find(b"MThd", 0, 64)) if data.startswith(b"RIFF") else 0
    if not data.startswith(b"MThd", at):
        raise ValueError("it is not a standard MIDI file")
    while at + 8 <= len(data):
        name, end = data[at : at + 4], at + 8 + int.from_bytes(data[at + 4 : at + 8])
        if name in (b"MThd", b"MTrk") and end > len(data):
            raise ValueError("the file ends too soon")
        yield name, data[at + 8 : end]
        at = end


def _track_events(track: bytes) -> Iterator[tuple[int, int, bytes]]:
    """Each event's tick, status and data."""
    stream, tick, running = io.BytesIO(track), 0, 0
    while stream.tell() < len(track):
        tick += _variable_number(stream)
        [status] = _take(stream, 1)
        if status == META:
            kind = _take(stream, 1)
            yield tick, META, kind + _take(stream, _variable_number(stream))
            if kind[0] == _END_OF_TRACK:
                return
        elif status in (0xF0, 0xF7):
            _take(stream, _variable_number(stream))
        elif status < 0xF0:
            if status < 0x80:
                stream.seek(-1, io.SEEK_CUR)
            if not (running := status if status >= 0x80 else running):
                raise ValueError("a track begins without a status")
            values = _take(stream, 1 if running & 0xF0 in _ONE_VALUE else 2)
            yield tick, running, bytes(min(value, 127) for value in values)


def _events(data: bytes) -> Iterator[MidiEvent]:
    chunks = list(_chunks(data))
    header = _take(io.BytesIO(chunks[0][1] if chunks else b""), 6)
    kind, count, division = struct.unpack(">HHh", header)
    tracks = [chunk for name, chunk in chunks if name == b"MTrk"]
    if kind == 2:
        raise ValueError("its tracks are separate pieces (type 2); save it as type 0 or 1")
    if len(tracks) < count:
        raise ValueError("the file ends too soon")
    # Time code has frames a second, negated, and then ticks in a frame. Tempo has no say in it.
    frames = 29.97 if division >> 8 == -29 else -(division >> 8)
    per_beat = division if division >= 0 else frames * (division & 0xFF) / 2
    if per_beat == 0:
        raise ValueError("it has no unit of time")

    merged = (
        (*event, number) for number, track in enumerate(tracks) for event in _track_events(track)
    )
    seconds, last, beat_seconds = 0.0, 0, 0.5
    for tick, status, values, track in sorted(merged, key=lambda event: event[0]):
        seconds, last = seconds + (tick - last) / per_beat * beat_seconds, tick
        if status == META and values[0] == _TEMPO and division > 0 and len(values) == 4:
            beat_seconds = int.from_bytes(values[1:]) / 1e6
        sort = status if status == META else status & 0xF0
        yield MidiEvent(seconds, tick / per_beat, track, sort, status & 0x0F, values)


def read_events(path: Path) -> list[MidiEvent]:
    """All tracks, in order of time."""
    data = read_at_most(path, LARGEST_MIDI_BYTES)
    with blaming(f"cannot read {path} as MIDI", ValueError):
        events = list(_events(data))
    if events and events[-1].seconds > LONGEST_HOURS * 3600:
        raise DescantError(f"{path} is longer than the limit of {LONGEST_HOURS} hours")
    return events
