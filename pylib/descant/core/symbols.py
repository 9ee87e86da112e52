"""Chord symbols, read by the core."""

from collections.abc import Collection

from .binding import c_string, call, ffi, lib, text
from .notes import NOTE_NAMES, ChordChange


def chord_change(time: float, chord: int, bass: int) -> ChordChange:
    """From the core's numbers."""
    quality = text(lib.dsc_quality_name(chord)) if chord >= 0 else None
    return ChordChange(time, chord % 12, quality, bass % 12)


def read_symbol(time: float, symbol: str) -> ChordChange:
    chord, bass = ffi.new("int *"), ffi.new("int *")
    call(lib.dsc_parse_symbol, c_string(symbol), chord, bass)
    return chord_change(time, chord[0], bass[0])


def chord_number(chord: ChordChange) -> int:
    """The core's."""
    if chord.quality is None:
        return -1
    return int(12 * lib.dsc_read_quality(c_string(chord.quality)) + chord.root)


def label_of(chord: ChordChange) -> str:
    """As the core reads it back: such as Bb:min7/F, or N."""
    if chord.quality is None:
        return "N"
    return f"{NOTE_NAMES[chord.root]}:{chord.quality}/{NOTE_NAMES[chord.bass]}"


def tones_of(quality: str | None) -> list[int]:
    """In semitones above the root, from the root up."""
    notes = lib.dsc_chord_notes(chord_number(ChordChange(0, 0, quality or "maj", 0)))
    return [step for step in range(12) if notes >> step & 1]


def chord_of_notes(time: float, pitches: Collection[int]) -> ChordChange:
    bass = min(pitches)
    notes = sum({1 << pitch % 12 for pitch in pitches})
    return chord_change(time, lib.dsc_chord_of_notes(notes, bass), bass)
