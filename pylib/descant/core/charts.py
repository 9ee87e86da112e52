"""Chords as people type them: a chart, or the timed rows of a .lab file."""

from __future__ import annotations

import contextlib
import itertools
import math
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from .binding import c_string, call, ffi, lib, text
from .errors import DescantError, blaming, warn
from .notes import ChordChange
from .paths import PathName, read_text
from .rhythm import STEPS_PER_BEAT, Beats, check_metre
from .services import key_signature
from .song import Bars, KeyChange, Song, Tempo, Words
from .symbols import chord_change, chord_number, read_symbol

_SECONDS = r"(\d*\.?\d+(?:e[-+]?\d+)?|\d+\.|\d+,\d+(?=\s))"
_LAB_ROW = re.compile(
    rf'\s*"?{_SECONDS}"?[\s,;]+"?{_SECONDS}"?[\s,;]+"?(?![bx]\d|[iv]+\b|bpm)'
    r'([a-z](?:[^\s",;(]|\([^)]*\))*)[\s",;]*(.*)',
    re.IGNORECASE,
)
_NO_LAB_ROW = re.compile(r'[\s,;"]*($|#|[a-z_]*(start|onset|time))', re.IGNORECASE)
_LONGEST_LAB_ROW = 400
_SILENT_GAP_SECONDS = 0.05
# Sight-singers reach 0.43 or more, and a take of another song mostly under 0.4.
_LEAST_SHARE_SUNG = 0.42


def _is_symbol(word: str) -> bool:
    with contextlib.suppress(DescantError):
        return bool(read_symbol(0, word))
    return False


def is_typed(chords: PathName) -> bool:
    """Whether it is a chart's own text, and not the name of a file."""
    if not isinstance(chords, str) or "|" in chords:
        return isinstance(chords, str)
    is_name = os.path.exists(chords) or re.search(r"\.[A-Za-z]\w+$", chords)  # noqa: PTH110
    return not is_name and (bool(re.search(r"[\s\[]", chords)) or _is_symbol(chords))


class ChordText(NamedTuple):
    """A chart, or the lines of a .lab file. In place of either, `sheet` is a tune with chords."""

    name: str
    text: str
    sheet: Song | None = None

    @classmethod
    def read(cls, chords: PathName) -> ChordText:
        """From a text file, or from a chart's own text."""
        if is_typed(chords):
            return cls("the chart", str(chords))
        return cls(Path(chords).name, read_text(Path(chords)))

    @property
    def is_lab(self) -> bool:
        rows = (line[:_LONGEST_LAB_ROW] for line in self.text.split("\n") if "|" not in line)
        return any(found and _is_symbol(found[3]) for found in map(_LAB_ROW.match, rows))

    def spans(self) -> Iterator[tuple[int, float, float, str]]:
        """Of a .lab file: each line's number, start, end and symbol."""
        last = 0.0
        for number, line in enumerate(self.text.split("\n"), 1):
            if _NO_LAB_ROW.match(line):
                continue
            found = _LAB_ROW.match(line[:_LONGEST_LAB_ROW])
            start, end = (float(found[k].replace(",", ".")) if found else -k for k in (1, 2))
            if not found or not last <= start <= end < math.inf:
                raise DescantError(
                    f"{self.name}, line {number}: expected START END CHORD, in order of time"
                )
            # "A min" is one chord, and a confidence or a comment after it is not.
            more = re.match(r"(?![01]\b)[^\s\",;#]+", found[4])
            whole = more and f"{found[3]}{more[0]}"
            yield number, start, end, whole if whole and _is_symbol(whole) else found[3]
            last = start

    def lab_chords(self) -> list[ChordChange]:
        """A gap between two is silence, and the last holds on."""
        chords, last_end, small = [], math.inf, ""
        for number, start, end, symbol in self.spans():
            if start > last_end + _SILENT_GAP_SECONDS:
                chords.append(read_symbol(last_end, "N"))
            with blaming(f"{self.name}, line {number}", DescantError):
                chords.append(read_symbol(start, symbol))
            last_end = end
            if not small and re.fullmatch("[a-h][#b]?7?", symbol):
                small = f"{self.name}, line {number}: the small letter of '{symbol}'"
                warn(f"{small} is read as a major chord; write A:min for a minor one")
        return chords

    def _chart(self, key: int) -> Any:
        chart = ffi.new("dsc_chart *")
        call(lib.dsc_chart_parse_in, chart, key, c_string(self.name), c_string(self.text))
        if chart.doubt:
            warn(f"{self.name}: {text(chart.doubt)}")
        return chart

    def song(self, path: str) -> Song:
        """A .lab file has no bars, so a beat is a second. A chord without bar lines takes a bar."""
        if self.is_lab:
            return Song(path, chords=self.lab_chords(), tempos=[Tempo(0, 0, 60)])
        chart = self._chart(lib.DSC_OFF)
        count, unit = chart.beats or 4, chart.unit or 4
        entries = chart.entries[0 : chart.count]
        beats = [round(entry.bars * 4 * count / unit, 4) for entry in entries]
        chords = [chord_change(b, e.chord, e.bass) for b, e in zip(beats, entries, strict=True)]
        starts = [beat for beat, entry in zip(beats, entries, strict=True) if entry.begins_bar]
        lengths = itertools.pairwise([*starts, chart.bars * 4 * count / unit])
        bars = [
            Bars(start, number, max(1, round((end - start) * unit / 4)), unit)
            for number, (start, end) in enumerate(lengths, 1)
        ]
        minor, dotted = chart.key >= 12, unit == 8 and count % 3 == 0
        return Song(
            path,
            chords=[next(same) for _, same in itertools.groupby(chords, lambda c: c[1:])],
            keys=[KeyChange(0, key_signature(chart.key % 12, minor), minor)] * (chart.key >= 0),
            tempos=[Tempo(0, 0, chart.bpm * (1.5 if dotted else 1) or 120)],
            bars=[next(same) for _, same in itertools.groupby(bars, lambda each: each[2:])],
            sections=[
                Words(beats[each.first], text(each.name))
                for each in chart.sections[0 : chart.section_count]
            ],
        )

    def metre(self, tempo: float | None, beats: Beats) -> tuple[float | None, Beats]:
        """What is not given may be named in a chart. Any mistake in it is refused now."""
        metre = check_metre(tempo, beats)
        if self.sheet:
            return tempo, beats or _metre_of(self.sheet)
        if self.is_lab:
            self.lab_chords()
            return tempo, beats
        self._chart(0)
        call(lib.dsc_chart_metre, c_string(self.name), c_string(self.text), metre)
        compound = metre.beat > STEPS_PER_BEAT and f"{2 * metre.bar // STEPS_PER_BEAT}/8"
        return metre.bpm or None, beats or compound or metre.bar // STEPS_PER_BEAT or None

    def lay(self, arrangement: Any, take: Any) -> None:
        """Gives the core's arrangement the chords of a chart or a sheet, under the core's song."""
        if not self.sheet:
            call(lib.dsc_lay_chart, arrangement, take, c_string(self.name), c_string(self.text))
            return
        tune, fit = self.sheet.tune, ffi.new("dsc_sheet_fit *")
        chords = [(chord.time, chord_number(chord), chord.bass) for chord in self.sheet.chords]
        call(lib.dsc_lay_lead_sheet, arrangement, take, tune, len(tune), chords, len(chords), fit)
        if fit.share < _LEAST_SHARE_SUNG:
            melody = f"the melody of {self.name} ({self.sheet.track_name(self.sheet.melody)})"
            warn(f"the take is not much like {melody}, so check the chords")
        elif fit.semitones:
            apart = f"{fit.semitones:+d} semitones from {self.name}"
            warn(f"the take is sung {apart}, so the chords are moved with it")


def _metre_of(song: Song) -> Beats:
    """If it has only one, and the beat can be found in it."""
    count, unit = song.bars[0][2:]
    name = f"{2 * count}/4" if unit == 2 else f"{count}/{unit}"
    with contextlib.suppress(DescantError):
        check_metre(None, name)
        return name if len({bars[2:] for bars in song.bars}) == 1 else None
    return None
