"""A song as one keyboard plays it."""

import collections
from typing import NamedTuple

from ..core import DescantError, PathName, SungNote
from ..core.song import PartNote, Song
from .songfile import read_song

MIDI_ENDINGS = (".mid", ".midi")
"""Of the files that are written."""
DRUM_CHANNEL = 9


class KeyEvent(NamedTuple):
    """A key with its velocity, which is 0 for a release."""

    time: float
    pitch: int
    value: int


def _played(song: Song) -> list[PartNote]:
    if not song.parts:
        raise DescantError(f"{song} has chords, but no notes: give it as --chords")
    parts = [song.parts[song.melody]] if song.reason == "choice" else song.parts
    return sorted((n for part in parts for n in part.notes), key=lambda note: note.start)


def read_keys(path: PathName) -> list[KeyEvent]:
    """All parts, or the track that was chosen, as one keyboard, in seconds.

    A key sounds until every part and pedal that holds it has let go.
    """
    song = read_song(path)
    moves = [
        (beat, min(max(round(note.pitch + note.bend), 0), 127), velocity)
        for note in _played(song)
        for beat, velocity in ((note.start, note.velocity), (note.held, 0))
    ]
    holders: collections.Counter[int] = collections.Counter()
    events = []
    for beat, pitch, velocity in sorted(moves, key=lambda move: (move[0], move[2] > 0)):
        holders[pitch] += 1 if velocity else -1
        if velocity or not holders[pitch]:
            events.append(KeyEvent(song.seconds(beat), pitch, velocity))
    return events


def read_notes(path: PathName) -> list[SungNote]:
    """The notes as they were fingered, in order, in seconds and without their bends."""
    song = read_song(path)
    return song.in_seconds(sorted(note._replace(bend=0) for note in _played(song)))
