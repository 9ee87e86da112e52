"""The released readers of MIDI events and of songs, over the one song model."""

from pathlib import Path
from typing import NamedTuple

from ..core import SungNote
from ..core.paths import read_at_most
from ..core.song import LARGEST_MIDI_BYTES, midi_events, song_of_midi
from ..core.symbols import label_of
from ..io import songfile
from ..io.songfile import SONG_ENDINGS as SONG_ENDINGS

META = 0xFF
NOTE_OFF, NOTE_ON, CONTROL = 0x80, 0x90, 0xB0
SUSTAIN_PEDAL, ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF = 64, 120, 121, 123


class MidiEvent(NamedTuple):
    """`kind` is a status without its channel, or META. The `data` of META begins with its type."""

    seconds: float
    beats: float
    track: int
    kind: int
    channel: int
    data: bytes


def read_events(path: Path) -> list[MidiEvent]:
    """All tracks, in order of time."""
    data = read_at_most(path, LARGEST_MIDI_BYTES)
    song, _ = song_of_midi(str(path), data)
    return [
        MidiEvent(song.seconds(beat), beat, track, kind, status & 0x0F, values)
        for beat, track, status, values in midi_events(data)
        if (kind := status if status == META else status & 0xF0) != 0xF0
    ]


class Song(NamedTuple):
    """Times are in beats. `key` is a root, plus 12 if it is minor, or None."""

    melody: list[SungNote]
    accompaniment: list[SungNote]
    symbols: list[tuple[float, str]]
    key: int | None


def read_song(path: Path) -> Song:
    song = songfile.read_song(path)
    everything = sorted(note for part in song.parts for note in part.notes)
    return Song(
        [SungNote(0, note.start, note.end, note.pitch, 0) for note in song.tune],
        [SungNote(0, note.start, note.end, note.pitch, 0) for note in everything],
        [(chord.time, label_of(chord)) for chord in song.chords],
        song.keys[0].number
        if song.keys and path.suffix.lower() in songfile.SCORE_ENDINGS
        else None,
    )
