"""The one model of a song, whatever file it came from. It mirrors the core's `dsc_piece`.

A beat is a quarter note, counted from 0 at the start, and every list is in order of time.
"""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .binding import c_string, call, ffi, lib, text, to_atom
from .errors import DescantError
from .notes import ChordChange, SungNote
from .paths import printable

MOST_PARTS: int = lib.DSC_MOST_PIECE_PARTS
MOST_NOTES: int = lib.DSC_MOST_PIECE_NOTES
MOST_BEATS: int = lib.DSC_MOST_PIECE_BEATS
LONGEST_HOURS: int = lib.DSC_LONGEST_PIECE_HOURS
LARGEST_MIDI_BYTES: int = lib.DSC_MAX_MIDI_BYTES

_REASONS = ("only", "name", "lyrics", "shape")


class PartNote(NamedTuple):
    """It sounds at `pitch + bend`. `held` is its end, or later if the sustain pedal holds it."""

    start: float
    end: float
    held: float
    pitch: int
    velocity: int
    bend: float = 0


class Part(NamedTuple):
    """A MIDI track's channel, or a score's voice. `bends` are (beat, semitones)."""

    name: str
    notes: Sequence[PartNote]
    bends: Sequence[tuple[float, float]] = ()

    @property
    def line(self) -> list[PartNote]:
        """Of notes that sound together, the highest."""
        notes = ffi.new("dsc_piece_note[]", list(self.notes))
        part = ffi.new("dsc_piece_part *", {"notes": notes, "note_count": len(notes)})
        return _notes(notes, lib.dsc_top_line(part, notes))


class Tempo(NamedTuple):
    """`bpm` counts quarter notes."""

    beat: float
    seconds: float
    bpm: float


class Bars(NamedTuple):
    """From `beat` on, bars of this metre, numbered from `bar`. A pickup's bar begins before 0."""

    beat: float
    bar: int
    numerator: int
    denominator: int


class KeyChange(NamedTuple):
    """`fifths` counts sharps. `minor` is None where the file does not say."""

    beat: float
    fifths: int
    minor: bool | None

    @property
    def number(self) -> int | None:
        """Its root, plus 12 if it is minor."""
        if self.minor is None:
            return None
        return (7 * self.fifths + 9 * self.minor) % 12 + 12 * self.minor


class Words(NamedTuple):
    beat: float
    text: str


def tempo_map(changes: Iterable[tuple[float, float]]) -> list[Tempo]:
    """From (beat, bpm) in order. Until the first, the tempo is MIDI's 120."""
    tempos = [Tempo(0, 0, 120)]
    for beat, bpm in changes:
        last = tempos.pop() if beat <= tempos[-1].beat else tempos[-1]
        if not tempos or bpm != tempos[-1].bpm:
            tempos.append(Tempo(beat, last.seconds + (beat - last.beat) * 60 / last.bpm, bpm))
    return tempos


@dataclasses.dataclass(frozen=True)
class Song:
    """Parts at sounding pitch, with their chords and words. Repeats are played out.

    `melody` is a place in `parts`, found by `reason`: only, name, lyrics, shape or choice. The
    `time` of a chord is in beats. A chart has chords and no parts. A song stands for its file
    wherever a file's name is asked for.
    """

    path: str
    parts: Sequence[Part] = ()
    chords: Sequence[ChordChange] = ()
    keys: Sequence[KeyChange] = ()
    tempos: Sequence[Tempo] = (Tempo(0, 0, 120),)
    bars: Sequence[Bars] = (Bars(0, 1, 4, 4),)
    sections: Sequence[Words] = ()
    lyrics: Sequence[Words] = ()
    melody: int = 0
    reason: str = "only"

    def __fspath__(self) -> str:
        return self.path

    def __str__(self) -> str:
        return self.path

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    @functools.cached_property
    def beats(self) -> float:
        """Where the last note ends."""
        return max((note.end for part in self.parts for note in part.notes), default=0)

    @functools.cached_property
    def _core(self) -> tuple[Any, list[Any]]:
        kept: list[Any] = []

        def array(kind: str, rows: Any) -> Any:
            kept.append(c_string(rows) if kind == "char" else ffi.new(f"{kind}[]", list(rows)))
            return kept[-1]

        def texts(rows: Sequence[Words]) -> list[tuple[float, Any]]:
            return [(row.beat, array("char", row.text)) for row in rows]

        parts = [
            (
                array("char", name),
                array("dsc_piece_note", notes),
                array("dsc_bend", bends),
                len(notes),
                len(bends),
            )
            for name, notes, bends in self.parts
        ]
        keys = [(key.beat, key.fifths, bool(key.minor)) for key in self.keys]
        piece = ffi.new("dsc_piece *", {"beats": self.beats, "melody": self.melody})
        for field, count, kind, rows in (
            ("parts", "part_count", "dsc_piece_part", parts),
            ("tempos", "tempo_count", "dsc_tempo", self.tempos),
            ("bars", "bars_count", "dsc_bars", self.bars),
            ("keys", "key_count", "dsc_key_change", keys),
            ("markers", "marker_count", "dsc_piece_text", texts(self.sections)),
            ("lyrics", "lyric_count", "dsc_piece_text", texts(self.lyrics)),
        ):
            setattr(piece, field, array(kind, rows))
            setattr(piece, count, len(rows))
        return piece, kept

    @property
    def piece(self) -> Any:
        """As a `dsc_piece`, which lasts as long as the song does. The core must not release it."""
        return self._core[0]

    def seconds(self, beat: float) -> float:
        return float(lib.dsc_piece_seconds(self.piece, beat))

    def position(self, beat: float) -> tuple[int, float]:
        """The bar and the beat in it, as a musician counts them."""
        place = lib.dsc_piece_position(self.piece, beat)
        return place.bar, place.beat

    def beat_at(self, bar: int, beat: float = 1) -> float | None:
        """The first time that a place is reached."""
        found = float(lib.dsc_piece_beat_at(self.piece, (bar, beat)))
        return None if math.isnan(found) else found

    @property
    def tune(self) -> list[PartNote]:
        """The melody, one note at a time."""
        if not self.parts:
            raise DescantError(f"{self.path} has chords, but no notes")
        return self.parts[self.melody].line

    def in_seconds(self, notes: Iterable[PartNote]) -> list[SungNote]:
        return [
            SungNote(
                number, self.seconds(n.start), self.seconds(n.end), n.pitch + n.bend, n.velocity
            )
            for number, n in enumerate(notes)
        ]

    def track_name(self, index: int) -> str:
        """Such as "track 2 of 4, Flute"."""
        name = printable(self.parts[index].name)
        return f"track {index + 1} of {len(self.parts)}" + (name and f", {name}")

    @property
    def melody_name(self) -> str:
        """Its `track_name`, and how it was found."""
        found = {"name": "by its name", "lyrics": "by its lyrics", "shape": "by its shape"}
        return self.track_name(self.melody) + f", found {found.get(self.reason)}" * (
            self.reason in found
        )

    def with_melody_found(self, among: Sequence[int]) -> Song:
        few = Song(self.path, [self.parts[index] for index in among], lyrics=self.lyrics)
        lib.dsc_piece_find_melody(few.piece)
        reason = _REASONS[few.piece.melody_reason]
        return dataclasses.replace(self, melody=among[few.piece.melody], reason=reason)

    def with_track(self, track: int | str) -> Song:
        """Takes a part for the melody: by its number from 1, its name, or a piece of its name."""
        error = ffi.new("dsc_error *")
        wanted = to_atom(int(track) if str(track).isdecimal() and len(str(track)) < 9 else track)
        if not self.parts:
            raise DescantError(f"{self.path} has no tracks to choose from")
        if (found := lib.dsc_piece_find_part(self.piece, wanted, error)) < 0:
            raise DescantError(f"{self.path}: {text(error.text)}")
        return dataclasses.replace(self, melody=found, reason="choice")


def _rows(pointer: Any, count: int) -> Any:
    return pointer[0:count] if count else ()


def _notes(notes: Any, count: int) -> list[PartNote]:
    return [PartNote(n.start, n.end, n.held, n.pitch, n.velocity, n.bend) for n in notes[0:count]]


def _words(pointer: Any, count: int) -> list[Words]:
    return [Words(row.beat, text(row.text)) for row in _rows(pointer, count)]


def is_midi(data: bytes) -> bool:
    return bool(lib.dsc_is_midi_file(data, len(data)))


def song_of_midi(path: str, data: bytes) -> tuple[Song, list[list[Words]]]:
    """The song, which has no chords yet, and each track's other text."""
    piece = ffi.gc(ffi.new("dsc_piece *"), lib.dsc_piece_release)
    call(lib.dsc_midifile_read, piece, c_string(path), data, len(data))
    parts = _rows(piece.parts, piece.part_count)
    # Parts on one channel share its bends.
    bends = {
        pointer: [(bend.beat, bend.semitones) for bend in _rows(pointer, count)]
        for pointer, count in {part.bends: part.bend_count for part in parts}.items()
    }
    comments: dict[int, list[Words]] = {}
    for row in _rows(piece.comments, piece.comment_count):
        comments.setdefault(row.track, []).append(Words(row.beat, text(row.text)))
    song = Song(
        path,
        [Part(text(p.name), _notes(p.notes, p.note_count), bends[p.bends]) for p in parts],
        keys=[KeyChange(k.beat, k.fifths, k.minor) for k in _rows(piece.keys, piece.key_count)],
        tempos=[Tempo(t.beat, t.seconds, t.bpm) for t in _rows(piece.tempos, piece.tempo_count)],
        bars=[
            Bars(b.beat, b.bar, b.numerator, b.denominator)
            for b in _rows(piece.bars, piece.bars_count)
        ],
        sections=_words(piece.markers, piece.marker_count),
        lyrics=_words(piece.lyrics, piece.lyric_count),
        melody=piece.melody,
        reason=_REASONS[piece.melody_reason],
    )
    return song, list(comments.values())


def midi_events(data: bytes) -> list[tuple[float, int, int, bytes]]:
    """Each event's beat, track, status and data. A meta event's data begins with its type."""
    smf = ffi.gc(ffi.new("dsc_smf *"), lib.dsc_smf_release)
    call(lib.dsc_smf_read, smf, data, len(data))
    return [
        (
            e.beat,
            e.track,
            e.status,
            bytes([e.type][: e.status == lib.DSC_META]) + ffi.buffer(e.data, e.size)[:],
        )
        for e in _rows(smf.events, smf.count)
    ]
