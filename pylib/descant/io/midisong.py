"""A MIDI file as a song: what the core reads of it, and its chords."""

import dataclasses
import math
import re
from collections.abc import Sequence

from ..core import DescantError
from ..core.notes import ChordChange
from ..core.song import Part, Song, Words, song_of_midi
from ..core.symbols import chord_of_notes, read_symbol

CHORD_TRACK = re.compile(r"\b(chords?|changes|akkorde?|accords?|acordes?)\b", re.IGNORECASE)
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


def midi_song(name: str, data: bytes) -> Song:
    """Its chords are symbols in its text or its markers, or the notes of a chord track."""
    song, comments = song_of_midi(name, data)
    if chords := max(map(_symbols_among, comments), key=len, default=[]):
        return dataclasses.replace(song, chords=chords)
    rehearsal = all(re.fullmatch(r"[A-Z][1-5]?", marker.text) for marker in song.sections)
    if not rehearsal and (chords := _symbols_among(song.sections)):
        return dataclasses.replace(song, chords=chords, sections=[])
    tracks = [part for part in song.parts if CHORD_TRACK.search(part.name)]
    return dataclasses.replace(song, chords=chords_played(tracks[0])) if tracks else song
