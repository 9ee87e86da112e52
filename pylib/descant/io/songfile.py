"""One reader for every file that holds a song."""

import dataclasses
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..core import DescantError, PathName
from ..core.notes import ChordChange
from ..core.paths import read_at_most
from ..core.song import Part, PartNote, Song, Tempo, Words, is_midi, song_of_midi
from ..core.symbols import chord_of_notes, read_symbol
from ..processors.exercise import Melody
from .scorefile import LARGEST_SCORE_BYTES, is_score, song_of_score

_MIDI_ENDINGS = (".mid", ".midi", ".kar", ".rmi")
SCORE_ENDINGS = (".musicxml", ".xml", ".mxl")
SONG_ENDINGS = (*_MIDI_ENDINGS, *SCORE_ENDINGS)
"""Of the formats that have parts. Any other file is told by what is in it."""

_TABLE_VELOCITY = 100
_CHORD_TRACK = re.compile(r"\b(chords?|changes|akkorde?|accords?|acordes?)\b", re.IGNORECASE)
# The notes of one strum.
_SPREAD_BEATS = 0.2


def _symbols_among(texts: Sequence[Words]) -> list[ChordChange]:
    """The chords of a track's text, if that is what it mostly is."""
    chords = []
    for beat, word in texts:
        try:
            chords += [read_symbol(beat, word.strip("[]%"))] if not word.islower() else []
        except DescantError:
            continue
    return chords if 4 * len(chords) > 3 * len(texts) else []


def chords_played(part: Part) -> list[ChordChange]:
    """Wherever notes are struck, the chord that then sounds, if it has three notes or more."""
    chords: list[ChordChange] = []
    ends: dict[int, float] = {}
    struck = -math.inf
    for note, following in zip(part.notes, [*part.notes[1:], None], strict=True):
        struck = struck if note.start < struck + _SPREAD_BEATS else note.start
        ends[note.pitch] = note.held
        if following is None or following.start >= struck + _SPREAD_BEATS:
            ends = {p: end for p, end in ends.items() if end > struck + _SPREAD_BEATS / 2}
            chord = chord_of_notes(struck, ends) if len(ends) >= 3 else None
            chords += [chord] if chord and (not chords or chords[-1][1:] != chord[1:]) else []
    return chords


def _midi_song(name: str, data: bytes) -> Song:
    """Its chords are symbols in its text or its markers, or the notes of a chord track."""
    song, comments = song_of_midi(name, data)
    if chords := max(map(_symbols_among, comments), key=len, default=[]):
        return dataclasses.replace(song, chords=chords)
    rehearsal = all(re.fullmatch(r"[A-Z][1-5]?", marker.text) for marker in song.sections)
    if not rehearsal and (chords := _symbols_among(song.sections)):
        return dataclasses.replace(song, chords=chords, sections=[])
    tracks = [part for part in song.parts if _CHORD_TRACK.search(part.name)]
    return dataclasses.replace(song, chords=chords_played(tracks[0])) if tracks else song


def _table_song(path: PathName) -> Song:
    """A note table has no bars, so a beat is a second."""
    melody = Melody()
    melody.read(path)
    notes = [
        PartNote(start, end, end, round(pitch), _TABLE_VELOCITY, pitch - round(pitch))
        for pitch, start, end in melody.notes
    ]
    if not notes:
        raise DescantError(f"{path} has no notes")
    return Song(os.fspath(path), [Part("", notes)], tempos=[Tempo(0, 0, 60)])


def _read(path: PathName) -> Song:
    name, ending = os.fspath(path), Path(path).suffix.lower()
    data = read_at_most(Path(path), LARGEST_SCORE_BYTES)
    if is_midi(data) or ending in _MIDI_ENDINGS:
        return _midi_song(name, data)
    if is_score(data) or ending in SCORE_ENDINGS:
        return song_of_score(name, data)
    if b"\0\0" in data[:1024]:
        raise DescantError(f"{name} is not MIDI, MusicXML or text")
    return _table_song(path)


def read_song(path: PathName, track: int | str | None = None) -> Song:
    """Read a MIDI or karaoke file, MusicXML or .mxl, or a note table.

    `track` chooses the melody, by its number from 1 or its name. Otherwise that is found by the
    parts' names, the lyrics and the shape of each line. A `Song` is not read again.
    """
    song = path if isinstance(path, Song) else _read(path)
    return song if track is None else song.with_track(track)
