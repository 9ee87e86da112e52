"""Counting a style from a folder of songs."""

import bisect
import itertools
from collections.abc import Callable, Iterable
from pathlib import Path

from ..core import DescantError, PathName, SungNote, warn
from ..core.arrangement import Arrangement, StyleCounts
from ..core.song import PartNote, Song
from ..core.symbols import label_of
from ..io.outputs import check_output, write_whole
from ..io.songchords import chords_of
from ..io.songfile import SCORE_ENDINGS, SONG_ENDINGS, read_song
from ..processors.harmony import Key
from .keys import key_of_notes

_HEADING = """\
descant-style 2
# Counted by descant learn from {} songs.
# chord: its beats, those with a 7 and with a maj7, and its openings, phrase ends and endings.
# short, long: the beats of each note over it, from the key's root up. to: its moves.
"""


def _in_beats(notes: Iterable[PartNote]) -> list[SungNote]:
    return [
        SungNote(0, n.start, n.held, min(max(n.pitch + n.bend, 0), 127), n.velocity) for n in notes
    ]


def _count(style: StyleCounts, song: Song) -> None:
    """Each stretch in one key is counted by itself."""
    is_score = Path(song).suffix.lower() in SCORE_ENDINGS
    tune = _in_beats(note._replace(held=note.end) for note in song.tune)
    band = _in_beats(sorted(note for part in song.parts for note in part.notes))
    chords = Arrangement()
    for chord in chords_of(song):
        chords.add(chord.time, label_of(chord))
    starts = [key.beat for key in song.keys[1:]]

    def stretch_of(note: SungNote) -> int:
        return bisect.bisect(starts, note.start)

    around = {stretch: list(notes) for stretch, notes in itertools.groupby(band, stretch_of)}
    for stretch, notes in itertools.groupby(tune, stretch_of):
        melody = list(notes)
        # A MIDI file's key signature is too often the default, or the wrong mode, to be believed.
        key = song.keys[stretch].number if song.keys and is_score else None
        if key is None:
            key = (key_of_notes([*around[stretch], melody[-1]]) or Key.of(0, "major")).number
        style.add(melody, key, chords)


def learn_style(
    folder: PathName,
    target: PathName,
    *,
    track: int | str | None = None,
    counted: Callable[[Song], None] | None = None,
) -> int:
    """Write a style from the MIDI and MusicXML songs in a folder and those within it.

    `track` chooses the melody of each, and `counted` is called with each that is used. A song that
    cannot be used gives a warning. Returns how many were counted.
    """
    if not Path(folder).is_dir():
        raise DescantError(f"{folder} is not a folder")
    songs = sorted(p for p in Path(folder).rglob("[!.]*") if p.suffix.lower() in SONG_ENDINGS)
    path, count = check_output(target, songs), 0
    style = StyleCounts()
    for name in songs:
        try:
            _count(style, song := read_song(name, track))
        except DescantError as error:
            warn(f"{error}; it is left out")
            continue
        count += 1
        if counted:
            counted(song)
    if "chord" not in str(style):
        raise DescantError(f"{folder} holds no MIDI or MusicXML songs with chords")
    write_whole(path, (_HEADING.format(count) + str(style)).encode())
    return count
