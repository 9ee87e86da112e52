"""Chords and voicings for a whole song, chosen in the core."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core.binding import c_string, call, ffi, lib, text
from ..core.errors import DescantError
from ..core.notes import ChordChange, SungNote, core_notes
from ..core.paths import PathName, read_text
from ..processors.harmonizer import Harmonizer
from ..views.notation import STEPS_PER_BEAT, Beats, Notation, check_metre

_LAB_LINE = re.compile(r"\s*([\d.]+)[\s,;]+([\d.]+)[\s,;]+\"?([^\s\";]+).*")


class ChordText(NamedTuple):
    """A chart, or the lines of a .lab file."""

    name: str
    text: str

    @classmethod
    def read(cls, chords: PathName) -> ChordText:
        """From a file, or from a chart's own text, which has bar lines."""
        if isinstance(chords, str) and "|" in chords:
            return cls("the chart", chords)
        return cls(Path(chords).name, read_text(Path(chords)))

    @property
    def is_lab(self) -> bool:
        return any(map(_LAB_LINE.fullmatch, self.text.split("\n")))

    def spans(self) -> Iterator[tuple[int, float, float, str]]:
        """Of a .lab file: each line's number, start, end and symbol."""
        last = 0.0
        for number, line in enumerate(self.text.split("\n"), 1):
            if not line.strip(" ,;") or line.lstrip().lower().startswith(("#", "start")):
                continue
            try:
                found = _LAB_LINE.fullmatch(line)
                start, end, symbol = (
                    (float(found[1]), float(found[2]), found[3]) if found else (0, -1, "")
                )
            except ValueError:
                start, end, symbol = 0, -1, ""
            if not last <= start <= end:
                raise DescantError(
                    f"{self.name}, line {number}: expected START END CHORD, in order of time"
                )
            last = start
            yield number, start, end, symbol

    def metre(self, tempo: float | None, beats: Beats) -> tuple[float | None, Beats]:
        """What is not given may be named in a chart. Any mistake in it is refused now."""
        metre = check_metre(tempo, beats)
        if self.is_lab:
            Arrangement().take_spans(self)
            return tempo, beats
        call(lib.dsc_chart_metre, c_string(self.name), c_string(self.text), metre)
        return metre.bpm or None, beats or metre.bar // STEPS_PER_BEAT or None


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
        """A gap between two is silence, and the last holds on."""
        last_end = math.inf
        for number, start, end, symbol in typed.spans():
            if start > last_end + 0.05:
                self.add(last_end, "N")
            try:
                self.add(start, symbol)
            except DescantError as error:
                raise DescantError(f"{typed.name}, line {number}: {error}") from error
            last_end = end

    def compose(
        self,
        harmonizer: Harmonizer,
        notes: Sequence[SungNote],
        keys: Sequence[int],
        notation: Notation,
        typed: ChordText | None,
    ) -> None:
        """`keys` has each note's: a root, plus 12 if it is minor."""
        melody, steps = core_notes(notes, keys), ffi.from_buffer("int32_t[]", notation.steps)
        song = ffi.new("dsc_song *", [melody, steps, len(notes), notation.metre[0]])
        if typed is None:
            call(lib.dsc_choose_chords, self.core, song, harmonizer._module)
        elif typed.is_lab:
            self.take_spans(typed)
        else:
            call(lib.dsc_lay_chart, self.core, song, c_string(typed.name), c_string(typed.text))
        call(lib.dsc_choose_voicings, self.core, song, harmonizer._module)

    def attach_to(self, harmonizer: Harmonizer) -> None:
        harmonizer._script = self
        lib.dsc_sing_arrangement(harmonizer._module, self.core)
