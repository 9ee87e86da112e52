"""Scores: MusicXML, and SVG engraved from it by verovio."""

from __future__ import annotations

import html
import itertools
import re
import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..core.errors import DescantError, missing_extra
from ..core.notes import SungNote
from .notation import STEPS_PER_BEAT, Notation

# By length in steps.
_TYPES = {16: "whole", 12: "half", 8: "half", 6: "quarter", 4: "quarter", 3: "eighth"}
_TYPES |= {2: "eighth", 1: "16th"}
_ACCIDENTALS = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
_LOWEST_TREBLE_MEAN = 60

_HEADING_PIXELS = 70
_ENGRAVING = {
    "pageWidth": 2100,
    "pageHeight": 60000,
    "adjustPageHeight": True,
    "scale": 50,
    "header": "none",
    "footer": "none",
    "pageMarginLeft": 80,
    "pageMarginRight": 80,
    "spacingSystem": 8,
    "minLastJustification": 0.6,
    "xmlIdSeed": 1,
}


class _Symbol(NamedTuple):
    """One note head or, with no pitch, one rest."""

    start: int
    steps: int
    pitch: int | None
    ties: tuple[str, ...] = ()


def _add(parent: Element, tag: str, text: object = None, **attributes: str) -> Element:
    child = ElementTree.SubElement(parent, tag, attributes)
    child.text = None if text is None else str(text)
    return child


def _fill(parent: Element, **children: object) -> None:
    for tag, text in children.items():
        _add(parent, tag.replace("_", "-"), text)


def _reads_well(place: int, steps: int, rest: bool) -> bool:
    """Whether a value that starts at a place in the bar leaves the beats to be seen."""
    within = place % STEPS_PER_BEAT
    if rest:
        return steps in (1, 2, 4, 8, 16) and place % steps == 0
    off_beat_quarter = place % (2 * STEPS_PER_BEAT) == 2 and steps in (4, 6)
    return within == 0 or within + steps <= STEPS_PER_BEAT or off_beat_quarter


def _tied(start: int, end: int, pitch: int | None, bar: int) -> Iterator[_Symbol]:
    at = start
    while at < end:
        room = min(end - at, bar - at % bar)
        if pitch is None and room == bar:
            steps = bar
        else:
            steps = next(n for n in _TYPES if n <= room and _reads_well(at % bar, n, pitch is None))
        ties = ("stop",) * (at > start) + ("start",) * (at + steps < end)
        yield _Symbol(at, steps, pitch, () if pitch is None else ties)
        at += steps


def _symbols(placed: Sequence[tuple[int, int, int]], length: int, bar: int) -> Iterator[_Symbol]:
    at = 0
    for start, end, pitch in placed:
        yield from _tied(at, start, None, bar)
        yield from _tied(start, end, pitch, bar)
        at = end
    yield from _tied(at, length, None, bar)


def _beams(symbols: Sequence[_Symbol], index: int) -> Iterator[str]:
    """Short notes are joined within a beat: once for eighths, and twice for sixteenths."""
    own = symbols[index]
    for longest in (3, 1):
        before, here, after = (
            0 <= i < len(symbols)
            and symbols[i].pitch is not None
            and symbols[i].steps <= longest
            and symbols[i].start // STEPS_PER_BEAT == own.start // STEPS_PER_BEAT
            for i in (index - 1, index, index + 1)
        )
        if here and (before or after):
            yield "continue" if before and after else "end" if before else "begin"
        elif here and longest == 1:
            yield "backward hook" if own.start % 2 else "forward hook"
        else:
            return


def _write_bar(measure: Element, symbols: Sequence[_Symbol], notation: Notation) -> None:
    in_force: dict[tuple[str, int], int] = {}
    for index, symbol in enumerate(symbols):
        note = _add(measure, "note")
        accidental = None
        if symbol.pitch is None and len(symbols) == 1:
            _add(note, "rest", measure="yes")
            _add(note, "duration", symbol.steps)
            return
        if symbol.pitch is None:
            _add(note, "rest")
        else:
            letter, sharps, octave = notation.spell(symbol.pitch)
            _fill(_add(note, "pitch"), step=letter, alter=sharps, octave=octave)
            expected = in_force.get((letter, octave), notation.signature_of(letter))
            if sharps != expected and "stop" not in symbol.ties:
                accidental, in_force[letter, octave] = _ACCIDENTALS[sharps], sharps
        _add(note, "duration", symbol.steps)
        for tie in symbol.ties:
            _add(note, "tie", type=tie)
        _add(note, "type", _TYPES[symbol.steps])
        if symbol.steps % 3 == 0:
            _add(note, "dot")
        if accidental:
            _add(note, "accidental", accidental)
        for number, beam in enumerate(_beams(symbols, index), 1):
            _add(note, "beam", beam, number=str(number))
        for tie in symbol.ties:
            _add(_add(note, "notations"), "tied", type=tie)


def _write_opening(measure: Element, notes: Sequence[SungNote], notation: Notation) -> None:
    attributes = _add(measure, "attributes")
    _add(attributes, "divisions", STEPS_PER_BEAT)
    mode = "minor" if notation.minor else "major"
    _fill(_add(attributes, "key"), fifths=notation.fifths, mode=mode)
    _fill(_add(attributes, "time"), beats=notation.beats, beat_type=4)
    low = notes and statistics.fmean(note.pitch for note in notes) < _LOWEST_TREBLE_MEAN
    _fill(_add(attributes, "clef"), sign="F" if low else "G", line=4 if low else 2)


def _write_tempo(measure: Element, tempo: float) -> None:
    direction = _add(measure, "direction", placement="above")
    metronome = _add(_add(direction, "direction-type"), "metronome")
    _fill(metronome, beat_unit="quarter", per_minute=f"{tempo:g}")
    _add(direction, "sound", tempo=f"{tempo:g}")


def music_xml(parts: Mapping[str, Sequence[SungNote]], notation: Notation, title: str) -> str:
    """A staff for each part, with rhythms to the nearest sixteenth."""
    score = Element("score-partwise", version="4.0")
    _add(_add(score, "work"), "work-title", title)
    listing = _add(score, "part-list")
    bar = notation.beats * STEPS_PER_BEAT
    placed = {name: notation.placed(notes) for name, notes in parts.items()}
    last = max((line[-1][1] for line in placed.values() if line), default=1)

    if len(parts) > 1:
        _add(_add(listing, "part-group", type="start"), "group-symbol", "bracket")
    for number, name in enumerate(parts, 1):
        entry = _add(listing, "score-part", id=f"P{number}")
        _add(entry, "part-name", name if len(parts) > 1 else "")
        part = _add(score, "part", id=f"P{number}")
        symbols = _symbols(placed[name], last + -last % bar, bar)
        for count, within in itertools.groupby(symbols, lambda symbol: symbol.start // bar):
            measure = _add(part, "measure", number=str(count + 1))
            if count == 0:
                _write_opening(measure, parts[name], notation)
            if count == 0 and number == 1:
                _write_tempo(measure, notation.tempo)
            _write_bar(measure, list(within), notation)
        _add(_add(measure, "barline", location="right"), "bar-style", "light-heavy")
    if len(parts) > 1:
        _add(listing, "part-group", type="stop")
    ElementTree.indent(score)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(score, "unicode")}\n'


def engraver() -> Any:
    try:
        import verovio
    except ImportError as error:
        raise missing_extra("an engraved score", "sheet", error) from error
    verovio.enableLog(verovio.LOG_OFF)
    return verovio.toolkit()


def engrave(xml: str) -> str:
    """One white page, as long as the music is."""
    # verovio sets the heading in ways that only browsers can show, so it is drawn here.
    score = ElementTree.fromstring(xml)
    title, tempo = (
        html.escape(score.findtext(f".//{tag}", "")) for tag in ("work-title", "per-minute")
    )
    for measure in score.findall(".//direction/.."):
        measure.remove(measure.findall("direction")[0])
    toolkit = engraver()
    toolkit.setOptions(_ENGRAVING)
    if not toolkit.loadData(ElementTree.tostring(score, "unicode")):
        raise DescantError("verovio could not engrave the score")
    pages, width, height = [], 0, _HEADING_PIXELS
    for number in range(1, toolkit.getPageCount() + 1):
        page = toolkit.renderToSVG(number)
        pages.append(f'<g transform="translate(0 {height})">{page[page.index("<svg") :]}</g>')
        page_width, page_height = re.findall(r'(?:width|height)="(\d+)px"', page)[:2]
        width, height = int(page_width), height + int(page_height)
    size = f'width="{width}" height="{height}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">'
        f'<rect {size} fill="white"/><g font-family="Times, serif">'
        f'<text x="{width // 2}" y="46" font-size="26" text-anchor="middle">{title}</text>'
        f'<text x="40" y="78" font-size="18">\N{QUARTER NOTE} = {tempo}</text></g>'
        f"{''.join(pages)}</svg>\n"
    )
