"""Scores as MusicXML."""

import bisect
import itertools
import statistics
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..core import SungNote
from ..core.notes import ChordChange
from ..core.rhythm import SIXTEENTH, STEPS_PER_BEAT, TRIPLET
from ..io.musicxml import write_kind
from .notation import Notation

# By length in steps. Those that 9 divides have a dot, and those that 3 does not are in a triplet.
_TYPES = {48: "whole", 36: "half", 24: "half", 18: "quarter", 12: "quarter", 9: "eighth"}
_TYPES |= {8: "quarter", 6: "eighth", 4: "eighth", 3: "16th"}
_ACCIDENTALS = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
_TREBLE = {"sign": "G", "line": 2}
_TENOR = {**_TREBLE, "clef_octave_change": -1}
_BASS = {"sign": "F", "line": 4}
# The lowest mean pitch for the treble clef, and in a choir for the tenor's; and the highest at
# which a choir's last part is a bass.
_LOWEST_TREBLE, _LOWEST_TENOR, _HIGHEST_BASS = 60, 53, 57


class _Symbol(NamedTuple):
    """One note head or, with no pitch, one rest."""

    start: int
    steps: int
    pitch: int | None
    ties: tuple[str, ...] = ()
    chord: ChordChange | None = None
    """The one that its note begins over."""


def _add(parent: Element, tag: str, text: object = None, **attributes: str) -> Element:
    child = ElementTree.SubElement(parent, tag, attributes)
    child.text = None if text is None else str(text)
    return child


def _fill(parent: Element, **children: object) -> None:
    for tag, text in children.items():
        _add(parent, tag.replace("_", "-"), text)


def _reads_well(at: int, steps: int, rest: bool, notation: Notation) -> bool:
    """Whether a value that starts at a step leaves the beats to be seen."""
    beat, place = notation.beat, at % notation.bar
    within = place % beat
    if at // beat in notation.triplets and (within or steps < beat):
        return steps % TRIPLET == 0 and within + steps <= beat
    if steps % SIXTEENTH:
        return False
    if (at + steps) // beat in notation.triplets and (at + steps) % beat:
        return False
    if beat != STEPS_PER_BEAT:
        return within + steps <= beat or (within == 0 and steps % beat == 0)
    if rest:
        return steps % 9 != 0 and place % steps == 0
    off_beat_quarter = place % (2 * beat) == beat // 2 and steps in (beat, 3 * beat // 2)
    return within == 0 or within + steps <= beat or off_beat_quarter


def _tied(start: int, end: int, pitch: int | None, notation: Notation) -> Iterator[_Symbol]:
    at, bar = start, notation.bar
    while at < end:
        room = min(end - at, bar - at % bar)
        if pitch is None and room == bar:
            steps = bar
        else:
            steps = next(
                n for n in _TYPES if n <= room and _reads_well(at, n, pitch is None, notation)
            )
        ties = ("stop",) * (at > start) + ("start",) * (at + steps < end)
        yield _Symbol(at, steps, pitch, () if pitch is None else ties)
        at += steps


def _symbols(
    placed: Sequence[tuple[int, int, int]],
    length: int,
    notation: Notation,
    chords: Mapping[int, ChordChange],
) -> Iterator[_Symbol]:
    at, changes = notation.start, sorted(chords)
    for start, end, pitch in placed:
        before = bisect.bisect(changes, start)
        chord = chords[changes[before - 1]] if before else None
        yield from _tied(at, start, None, notation)
        yield from (each._replace(chord=chord) for each in _tied(start, end, pitch, notation))
        at = end
    yield from _tied(at, length, None, notation)


def _beams(symbols: Sequence[_Symbol], index: int, beat: int) -> Iterator[str]:
    """Short notes are joined within a beat: once for eighths, and twice for sixteenths."""
    own = symbols[index]
    for kinds in (("eighth", "16th"), ("16th",)):
        before, here, after = (
            0 <= i < len(symbols)
            and symbols[i].pitch is not None
            and _TYPES[symbols[i].steps] in kinds
            and symbols[i].start // beat == own.start // beat
            for i in (index - 1, index, index + 1)
        )
        if here and (before or after):
            yield "continue" if before and after else "end" if before else "begin"
        elif here and len(kinds) == 1:
            yield "backward hook" if own.start % 2 else "forward hook"
        else:
            return


def _write_chord(measure: Element, chord: ChordChange, offset: int, notation: Notation) -> None:
    harmony = _add(measure, "harmony")
    letter, sharps = notation.spell_root(chord.root, chord.quality or "")
    _fill(_add(harmony, "root"), root_step=letter, root_alter=sharps)
    degrees = write_kind(harmony, chord.quality)
    if chord.bass != chord.root:
        letter, sharps, _ = notation.spell(chord.bass, chord)
        _fill(_add(harmony, "bass"), bass_step=letter, bass_alter=sharps)
    harmony.extend(degrees)
    if offset:
        _add(harmony, "offset", offset)


def _write_ties(note: Element, symbol: _Symbol, beat: int) -> None:
    for tie in symbol.ties:
        _add(_add(note, "notations"), "tied", type=tie)
    for edge, step in (("start", symbol.start), ("stop", symbol.start + symbol.steps)):
        if symbol.steps % SIXTEENTH and step % beat == 0:
            _add(_add(note, "notations"), "tuplet", type=edge)


def _write_bar(
    measure: Element,
    symbols: Sequence[_Symbol],
    notation: Notation,
    chords: Mapping[int, ChordChange],
) -> None:
    in_force: dict[tuple[str, int], int] = {}
    for index, symbol in enumerate(symbols):
        for step in range(symbol.start, symbol.start + symbol.steps):
            if step in chords:
                _write_chord(measure, chords[step], step - symbol.start, notation)
        note = _add(measure, "note")
        accidental = None
        if symbol.pitch is None and symbol.steps == notation.bar:
            _add(note, "rest", measure="yes")
            _add(note, "duration", symbol.steps)
            return
        if symbol.pitch is None:
            _add(note, "rest")
        else:
            letter, sharps, octave = notation.spell(symbol.pitch, symbol.chord)
            _fill(_add(note, "pitch"), step=letter, alter=sharps, octave=octave)
            expected = in_force.get((letter, octave), notation.signature_of(letter))
            if sharps != expected and "stop" not in symbol.ties:
                accidental, in_force[letter, octave] = _ACCIDENTALS[sharps], sharps
        _add(note, "duration", symbol.steps)
        for tie in symbol.ties:
            _add(note, "tie", type=tie)
        _add(note, "type", _TYPES[symbol.steps])
        if symbol.steps % 9 == 0:
            _add(note, "dot")
        if accidental:
            _add(note, "accidental", accidental)
        if symbol.steps % SIXTEENTH:
            _fill(_add(note, "time-modification"), actual_notes=3, normal_notes=2)
        for number, beam in enumerate(_beams(symbols, index, notation.beat), 1):
            _add(note, "beam", beam, number=str(number))
        _write_ties(note, symbol, notation.beat)


def _clefs(parts: Mapping[str, Sequence[SungNote]]) -> Iterator[Mapping[str, object]]:
    """A part by itself may be an instrument's, and so gets no tenor's clef."""
    means = [
        statistics.fmean([note.pitch for note in notes] or [_LOWEST_TREBLE])
        for notes in parts.values()
    ]
    for mean in means:
        is_bass = len(means) > 2 and mean == min(means) and mean <= _HIGHEST_BASS
        is_tenor = len(means) > 1 and mean >= _LOWEST_TENOR and not is_bass
        yield _TREBLE if mean >= _LOWEST_TREBLE else _TENOR if is_tenor else _BASS


def _write_opening(measure: Element, clef: Mapping[str, object], notation: Notation) -> None:
    attributes = _add(measure, "attributes")
    _add(attributes, "divisions", STEPS_PER_BEAT)
    mode = "minor" if notation.minor else "major"
    _fill(_add(attributes, "key"), fifths=notation.fifths, mode=mode)
    beats, beat_type = notation.time_signature
    _fill(_add(attributes, "time"), beats=beats, beat_type=beat_type)
    _fill(_add(attributes, "clef"), **clef)


def _write_tempo(measure: Element, notation: Notation) -> None:
    direction = _add(measure, "direction", placement="above")
    metronome = _add(_add(direction, "direction-type"), "metronome")
    dot = {} if notation.beat == STEPS_PER_BEAT else {"beat_unit_dot": None}
    _fill(metronome, beat_unit="quarter", **dot, per_minute=f"{notation.tempo:g}")
    _add(direction, "sound", tempo=f"{notation.quarter_tempo:g}")


def _over_a_note(step: int, starts: Container[int]) -> int:
    """A band is never quite with the singer, and a symbol belongs over the note it is meant for."""
    return next(
        (near for near in (step, step + SIXTEENTH, step - SIXTEENTH) if near in starts), step
    )


def music_xml(
    parts: Mapping[str, Sequence[SungNote]],
    notation: Notation,
    title: str,
    chords: Iterable[ChordChange] = (),
) -> str:
    """A staff for each part, in sixteenths and triplets, with chord symbols over the first."""
    score = Element("score-partwise", version="4.0")
    _add(_add(score, "work"), "work-title", title)
    listing = _add(score, "part-list")
    bar = notation.bar
    placed = {name: notation.placed(notes) for name, notes in parts.items()}
    starts = {start for line in placed.values() for start, _, _ in line}
    symbols_at = {_over_a_note(notation.nearest_step(each.time), starts): each for each in chords}
    last = max((line[-1][1] for line in placed.values() if line), default=1)

    if len(parts) > 1:
        _add(_add(listing, "part-group", type="start"), "group-symbol", "bracket")
    for number, (name, clef) in enumerate(zip(parts, _clefs(parts), strict=True), 1):
        entry = _add(listing, "score-part", id=f"P{number}")
        _add(entry, "part-name", name if len(parts) > 1 else "")
        part = _add(score, "part", id=f"P{number}")
        symbols = _symbols(placed[name], last + -last % bar, notation, symbols_at)
        for count, within in itertools.groupby(symbols, lambda symbol: symbol.start // bar):
            measure = _add(part, "measure", number=str(count + (notation.start == 0)))
            if count == 0 and notation.start:
                measure.set("implicit", "yes")
            if count == 0:
                _write_opening(measure, clef, notation)
            if count == 0 and number == 1:
                _write_tempo(measure, notation)
            _write_bar(measure, list(within), notation, symbols_at if number == 1 else {})
        _add(_add(measure, "barline", location="right"), "bar-style", "light-heavy")
    if len(parts) > 1:
        _add(listing, "part-group", type="stop")
    ElementTree.indent(score)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(score, "unicode")}\n'
