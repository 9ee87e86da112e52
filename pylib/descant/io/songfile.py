"""One reader for every file that holds a song."""

import os
import re
from pathlib import Path

from ..core import DescantError, PathName
from ..core.charts import ChordText
from ..core.paths import read_at_most, read_text
from ..core.song import Part, PartNote, Song, Tempo, is_midi
from ..processors.exercise import Melody
from .midisong import midi_song
from .scorefile import LARGEST_SCORE_BYTES, is_score, song_of_score

_MIDI_ENDINGS = (".mid", ".midi", ".kar", ".rmi")
SCORE_ENDINGS = (".musicxml", ".xml", ".mxl")
SONG_ENDINGS = (*_MIDI_ENDINGS, *SCORE_ENDINGS)
"""Of the formats that have parts. Any other file is told by what is in it."""

_TABLE_VELOCITY = 100
_TABLE_ROW = re.compile(r'[\s",;]*(?![1-7]\b|key|capo)[^\s,;]{1,12}[\s",;]+-?[\d.]', re.IGNORECASE)


def _is_table(words: str) -> bool:
    """Most of its rows are a note and a number. A chart's and a .lab file's are not."""
    rows = [line for line in words.split("\n") if line.strip() and line.strip()[0] != "#"]
    rows = [row for row in rows if not re.match(r"\W*(tempo|note|pitch)", row, re.IGNORECASE)]
    fitting = sum(bool(_TABLE_ROW.match(row)) for row in rows)
    return 2 * fitting >= len(rows) and "|" not in words and not ChordText("", words).is_lab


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


def read_unless_text(path: PathName) -> Song | None:
    name, ending = os.fspath(path), Path(path).suffix.lower()
    data = read_at_most(Path(path), LARGEST_SCORE_BYTES)
    if is_midi(data) or ending in _MIDI_ENDINGS:
        return midi_song(name, data)
    if is_score(data) or ending in SCORE_ENDINGS:
        return song_of_score(name, data)
    if b"\0\0" in data[:1024]:
        raise DescantError(f"{name} is not MIDI, MusicXML or text")
    return None


def _of_text(path: PathName) -> Song:
    name, words = os.fspath(path), read_text(Path(path))
    return _table_song(path) if _is_table(words) else ChordText(Path(path).name, words).song(name)


def read_song(path: PathName, track: int | str | None = None) -> Song:
    """Read a MIDI or karaoke file, MusicXML or .mxl, a chart, a .lab file or a note table.

    `track` chooses the melody, by its number from 1 or its name. Otherwise that is found by the
    parts' names, the lyrics and the shape of each line. A `Song` is not read again.
    """
    song = path if isinstance(path, Song) else read_unless_text(path) or _of_text(path)
    return song if track is None else song.with_track(track)
