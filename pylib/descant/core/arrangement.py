"""Chords and voicings for a whole song, chosen in the core."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .arrays import Signal
from .binding import c_string, call, ffi, lib, text
from .charts import ChordText as ChordText
from .module import Module
from .notes import ChordChange, SungNote, core_notes
from .rhythm import Rhythm
from .symbols import label_of

Voicing = tuple[float, int, tuple[int, ...]]
"""From a time in seconds on, the MIDI notes of the lead and of the voices. 0 is silence."""


class PlainMelody(NamedTuple):
    """A melody as it would be written: a scoop or an ornament is part of the note it adorns."""

    notes: list[SungNote]
    keys: list[int]

    @classmethod
    def of(cls, sung: Sequence[SungNote], keys: Sequence[int]) -> PlainMelody:
        """`keys` has each note's: a root, plus 12 if it is minor."""
        owners, plain = ffi.new("int32_t[]", len(sung)), cls([], [])
        lib.dsc_find_ornaments(core_notes(sung, keys), len(sung), False, owners)
        for owner, group in itertools.groupby(range(len(sung)), owners.__getitem__):
            members = [sung[index] for index in group]
            plain.notes.append(sung[owner]._replace(start=members[0].start, end=members[-1].end))
            plain.keys.append(keys[owner])
        return plain


class Arrangement:
    def __init__(self) -> None:
        self.core = ffi.gc(ffi.new("dsc_arrangement *"), lib.dsc_arrangement_release)

    @property
    def chords(self) -> list[ChordChange]:
        return [
            ChordChange(
                c.start,
                c.chord % 12,
                text(lib.dsc_quality_name(c.chord)) if c.chord >= 0 else None,
                c.bass % 12,
            )
            for c in (self.core.changes[i] for i in range(self.core.change_count))
        ]

    def add(self, time: float, symbol: str) -> None:
        call(lib.dsc_add_change, self.core, time, c_string(symbol))

    def take_spans(self, typed: ChordText) -> None:
        for chord in typed.lab_chords():
            self.add(chord.time, label_of(chord))

    def hear_chords(self, blocks: Iterable[Signal], sample_rate: float, detector: Module) -> None:
        """Take the chords of a recording, heard with the settings of a chord detector."""
        names = ("method", "qualities", "sevenths")
        values = [*(int(detector._number(name)) for name in names), detector._number("threshold")]
        settings = ffi.new("dsc_chord_settings *", values)
        created = call(lib.dsc_chord_tracker_create, sample_rate, settings, self.core)
        tracker = ffi.gc(created, lib.dsc_chord_tracker_destroy)
        for block in blocks:
            call(
                lib.dsc_chord_tracker_write, tracker, ffi.from_buffer("float[]", block), len(block)
            )
        call(lib.dsc_chord_tracker_finish, tracker)

    def compose(
        self,
        harmonizer: Module,
        notes: Sequence[SungNote],
        keys: Sequence[int],
        rhythm: Rhythm,
        typed: ChordText | None,
    ) -> None:
        """`keys` has each note's: a root, plus 12 if it is minor. `rhythm` is that of the notes, or
        better, of their `PlainMelody`."""
        plain = PlainMelody.of(notes, keys) if len(rhythm.steps) < len(notes) else (notes, keys)
        melody, sung = core_notes(*plain), core_notes(notes, keys)
        steps = ffi.from_buffer("int32_t[]", rhythm.steps)
        song = ffi.new("dsc_song *", [melody, steps, len(melody), rhythm.metre[0], sung, len(sung)])
        if typed is None:
            call(lib.dsc_choose_chords, self.core, song, lib.dsc_engine_of(harmonizer._module))
        elif typed.is_lab:
            self.take_spans(typed)
        else:
            typed.lay(self.core, song)
        call(lib.dsc_choose_voicings, self.core, song, lib.dsc_engine_of(harmonizer._module))

    def name_chords(self, accompaniment: Sequence[SungNote], key: int) -> None:
        """Take the chords that some notes play, beat by beat. Their times are in beats."""
        notes = core_notes(accompaniment, itertools.repeat(key))
        call(lib.dsc_name_chords, self.core, notes, len(notes))

    @property
    def steps(self) -> list[Voicing]:
        rows = (self.core.steps[i] for i in range(self.core.step_count))
        return [(row.seconds, row.lead, tuple(row.notes)) for row in rows]

    def attach_to(self, harmonizer: Module) -> None:
        sing_steps(harmonizer, self.steps)


def sing_steps(harmonizer: Module, steps: Iterable[Voicing]) -> None:
    """Make a guided harmonizer sing these, and not choose its own notes."""
    rows = ffi.new("dsc_step[]", list(steps) or [(0, 0, ())])
    script = ffi.new("dsc_arrangement *", {"steps": rows, "step_count": len(rows)})
    harmonizer._script = rows, script
    lib.dsc_sing_arrangement(lib.dsc_engine_of(harmonizer._module), script)


class StyleCounts:
    """How often each chord follows another in some songs, and which notes are sung over it."""

    def __init__(self) -> None:
        self._style = ffi.gc(call(lib.dsc_style_create), lib.dsc_style_destroy)

    def add(self, melody: Sequence[SungNote], key: int, chords: Arrangement) -> None:
        notes = core_notes(melody, itertools.repeat(key))
        lib.dsc_style_count(self._style, notes, len(notes), chords.core)

    def __str__(self) -> str:
        """All of a style's file that follows its heading."""
        counts = ffi.new("char[]", lib.DSC_MAX_FILE_BYTES)
        lib.dsc_style_write(self._style, counts)
        return text(counts)
