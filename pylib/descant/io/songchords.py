"""The chords to sing to, from any file that has some."""

import collections
import dataclasses
import math
from pathlib import Path

from ..core import DescantError, PathName, SungNote
from ..core.arrangement import Arrangement
from ..core.charts import ChordText, is_typed
from ..core.notes import ChordChange
from ..core.song import Song
from ..core.symbols import label_of
from .midisong import CHORD_TRACK, chords_played
from .songfile import read_unless_text


def chords_of(song: Song) -> list[ChordChange]:
    """Its own, or else those that all its parts play on each beat."""
    if song.chords:
        return list(song.chords)
    notes = sorted(note for part in song.parts for note in part.notes)
    if len(notes) == len(song.tune):
        raise DescantError(f"{song} has neither chord symbols nor an accompaniment")
    named = Arrangement()
    named.name_chords([SungNote(0, n.start, n.held, n.pitch, n.velocity) for n in notes], 0)
    return named.chords


def _as_chart(song: Song) -> str:
    """Each bar has as few slots as will hold its changes, on a grid of sixteenths."""
    bars: dict[int, dict[int, str]] = collections.defaultdict(dict)
    origin, _, count, unit = song.bars[0]
    slots = max(1, 16 * count // unit)
    for chord in song.chords:
        bar, slot = divmod(round(4 * (chord.time - origin)), slots)
        bars[bar][slot] = label_of(chord)
    bars[min(bars)].setdefault(0, "N")
    cells = [f"time {count}/{unit}"]
    for bar in range(min(bars), max(bars) + 1):
        step = math.gcd(slots, *bars[bar])
        cells.append(" ".join(bars[bar].get(slot, ".") for slot in range(0, slots, step)))
    return " | ".join([*cells, ""])


def _as_lab(song: Song, chords: list[ChordChange]) -> str:
    times = [song.seconds(chord.time) for chord in chords]
    rows = zip(times, [*times[1:], times[-1]], map(label_of, chords), strict=True)
    return "".join("{:.4f} {:.4f} {}\n".format(*row) for row in rows)


def _chord_track(song: Song) -> list[ChordChange]:
    """The chords of the part that was taken for the melody, if it is no melody."""
    part = song.parts[song.melody]
    in_blocks = 2 * len(song.tune) < len(part.notes)
    alone = song.reason == "choice" or (len(song.parts) == 1 and not song.chords)
    return chords_played(part) if CHORD_TRACK.search(part.name) or (in_blocks and alone) else []


def read_chords(chords: PathName) -> ChordText:
    """The chords of a song go where its melody is sung. A chord track alone keeps its own time."""
    song = chords if isinstance(chords, Song) and chords.parts else None
    song = song or (None if is_typed(chords) else read_unless_text(chords))
    if song is None:
        return ChordText.read(chords)
    name = Path(song).name
    if not song.parts:
        return ChordText(name, _as_chart(song))
    if played := _chord_track(song):
        return ChordText(name, _as_lab(song, played))
    return ChordText(name, "", dataclasses.replace(song, chords=chords_of(song)))
