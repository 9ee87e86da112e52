"""Counting a style from a folder of songs."""

from pathlib import Path

from ..core import DescantError, PathName, blaming, warn
from ..core.arrangement import Arrangement, StyleCounts
from ..io.outputs import check_output, write_whole
from ..io.songs import SONG_ENDINGS, read_song
from ..processors.harmony import Key
from .keys import key_of_notes

_HEADING = """\
descant-style 2
# Counted by descant learn from {} songs.
# chord: its beats, those with a 7 and with a maj7, and its openings, phrase ends and endings.
# short, long: the beats of each note over it, from the key's root up. to: its moves.
"""


def _count(style: StyleCounts, path: Path) -> None:
    song, chords = read_song(path), Arrangement()
    if not song.symbols and len(song.accompaniment) == len(song.melody):
        raise DescantError(f"{path} has neither chord symbols nor an accompaniment")
    key = song.key
    if key is None:
        key = (key_of_notes([*song.accompaniment, song.melody[-1]]) or Key.of(0, "major")).number
    with blaming(path, DescantError):
        for time, symbol in song.symbols:
            chords.add(time, symbol)
    if not song.symbols:
        chords.name_chords(song.accompaniment, key)
    style.add(song.melody, key, chords)


def learn_style(folder: PathName, target: PathName) -> int:
    """Write a style from the MIDI and MusicXML songs in a folder and those within it.

    A song that cannot be used gives a warning. Returns how many were counted.
    """
    if not Path(folder).is_dir():
        raise DescantError(f"{folder} is not a folder")
    songs = sorted(p for p in Path(folder).rglob("[!.]*") if p.suffix.lower() in SONG_ENDINGS)
    path, counted = check_output(target, songs), 0
    style = StyleCounts()
    for song in songs:
        try:
            _count(style, song)
            counted += 1
        except DescantError as error:
            warn(f"{error}; it is left out")
    if "chord" not in str(style):
        raise DescantError(f"{folder} holds no MIDI or MusicXML songs with chords")
    write_whole(path, (_HEADING.format(counted) + str(style)).encode())
    return counted
