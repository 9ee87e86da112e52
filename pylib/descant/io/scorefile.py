"""A MusicXML or .mxl file as a song."""

import collections
import gc
import io
import itertools
import math
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from typing import TypeVar
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..core import DescantError, cause_of
from ..core.notes import ChordChange
from ..core.song import (
    LONGEST_HOURS,
    MOST_BEATS,
    MOST_NOTES,
    MOST_PARTS,
    Bars,
    KeyChange,
    Part,
    PartNote,
    Song,
    Words,
    tempo_map,
)
from .measures import Measure, PartReader, Written
from .repeats import Signs, played

LARGEST_SCORE_BYTES = 2**25
MOST_MEASURES = 200_000
"""Of all the parts together, with the repeats played out."""

# Far less than any note, and more than a tuplet's rounding in a file with too few divisions.
_SAME_BEAT = 0.02

Row = TypeVar("Row", ChordChange, KeyChange)


def is_score(data: bytes) -> bool:
    return (
        data.startswith(b"PK\3\4") or data[:99].lstrip(b"\xef\xbb\xbf\xfe\xff\0 \r\n")[:1] == b"<"
    )


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    if archive.getinfo(name).flag_bits & 1:
        raise ValueError("it is locked with a password")
    if archive.getinfo(name).file_size > LARGEST_SCORE_BYTES:
        raise ValueError(f"it unpacks to more than the limit of {LARGEST_SCORE_BYTES} bytes")
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is not compressed as an .mxl file must be")
    with archive.open(name) as member:
        return member.read(LARGEST_SCORE_BYTES)


def _parsed(data: bytes) -> Element:
    if b"<!ENTITY" in data[:65536].replace(b"\0", b""):
        raise ValueError("it defines entities of its own")
    _limit(data.count(b"<pitch>"), MOST_NOTES, "notes")
    return ElementTree.fromstring(data.removeprefix(b"\xef\xbb\xbf").lstrip())


def _unpacked(data: bytes) -> bytes:
    """The container names the score. The other files may be its parts."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [n for n in archive.namelist() if n.endswith("xml") and "META-INF" not in n]
        if "META-INF/container.xml" in archive.namelist():
            roots = _parsed(_member(archive, "META-INF/container.xml")).iterfind(".//{*}rootfile")
            names = [root.get("full-path", "") for root in roots][:1]
        if len(names) != 1 or names[0] not in archive.namelist():
            raise ValueError("it does not say which of its files is the score")
        return _member(archive, names[0])


def _measures(file: str, score: Element) -> dict[str, list[Measure]]:
    """By the id of their part."""
    if score.tag not in ("score-partwise", "score-timewise"):
        raise ValueError(f"it holds <{score.tag}>, not a score")
    readers: dict[str, PartReader] = collections.defaultdict(lambda: PartReader(file))
    parts: dict[str, list[Measure]] = collections.defaultdict(list)
    outer, inner = ("part", "measure")[:: 1 if score.tag == "score-partwise" else -1]
    cells = [(first, music) for first in score.iterfind(outer) for music in first.iterfind(inner)]
    _limit(len(cells), MOST_MEASURES, "measures")
    for first, music in cells:
        part, measure = (first, music) if outer == "part" else (music, first)
        name = part.get("id", "")
        try:
            parts[name].append(readers[name].read(music, measure.attrib))
        except (ValueError, ArithmeticError) as error:
            raise ValueError(f"part {name}, bar {measure.get('number')}: {error}") from error
    _limit(len(parts), MOST_PARTS, "parts")
    return parts


def _limit(count: float, most: int, what: str) -> None:
    if count > most:
        raise ValueError(f"it has more than the limit of {most} {what}")


def _signs(column: Sequence[Measure]) -> Signs:
    """Often only the top part has them."""
    signs = Signs()
    for each in reversed([measure.signs for measure in column]):
        signs.opens |= each.opens
        signs.after_jump |= each.after_jump
        signs.times = signs.times if each.times is None else each.times
        signs.endings = each.endings or signs.endings
        signs.jumps |= each.jumps
    return signs


def _changes(rows: Sequence[Row]) -> list[Row]:
    """The last at each time, unless it is in force already."""
    last = {row[0]: row for row in sorted(rows, key=lambda row: row[0])}.values()
    return [next(same) for _, same in itertools.groupby(last, lambda row: row[1:])]


class _Voices:
    """The notes of one part, as they are played."""

    def __init__(self) -> None:
        self.notes: dict[tuple[int, str], list[PartNote]] = collections.defaultdict(list)
        self.lyrics: dict[tuple[int, str], list[Words]] = collections.defaultdict(list)
        self._last: dict[float, dict[tuple[int, str], int]] = collections.defaultdict(dict)
        self._open: set[tuple[tuple[int, str], float]] = set()

    def add(self, head: Written, measure_start: float, verse: int) -> None:
        start = round(measure_start + head.start, 9)
        end, last = round(measure_start + head.start + head.beats, 9), self._last[head.pitch]
        # A tie stays in its own voice if it can. Some programs write only its start.
        own = (head.voice, head.pitch)
        continues = own in self._open or head.ties & {"stop", "continue"}
        (self._open.add if "start" in head.ties else self._open.discard)(own)
        for voice in sorted(last, key=lambda voice: voice != head.voice) if continues else ():
            if abs((tied := self.notes[voice][last[voice]]).end - start) < _SAME_BEAT:
                self.notes[voice][last[voice]] = tied._replace(end=end, held=end)
                return
        notes, key = self.notes[head.voice], round(head.pitch)
        if head.voice in last and (before := notes[last[head.voice]]).end > start:
            notes[last[head.voice]] = before._replace(end=start, held=start)
        last[head.voice] = len(notes)
        notes.append(PartNote(start, end, end, key, head.velocity, head.pitch - key))
        _limit(len(self.notes), MOST_PARTS, "parts")
        if head.syllables:
            words = head.syllables.get(verse, head.syllables[min(head.syllables)])
            self.lyrics[head.voice].append(Words(start, words))

    def parts(self, name: str) -> Iterator[tuple[tuple[int, str], Part]]:
        for number, voice in enumerate(sorted(self.notes), 1):
            notes = [note for note in self.notes[voice] if note.end > note.start]
            notes.sort(key=lambda note: (note.start, -note.pitch))
            if notes:
                yield voice, Part(name if number == 1 else f"{name} ({number})".strip(), notes)

    @property
    def tune(self) -> tuple[int, str]:
        """The top voice that has the words or, if none has, a fair share of the notes."""
        counts = {voice: len(rows) for voice, rows in (self.lyrics or self.notes).items()}
        return min(voice for voice, count in counts.items() if 4 * count >= max(counts.values()))


class _Performance:
    """Lays measures end to end, in the order in which they are played."""

    def __init__(self) -> None:
        self.beat = 0.0
        self.voices: dict[str, _Voices] = collections.defaultdict(_Voices)
        self.chords: dict[str, list[ChordChange]] = collections.defaultdict(list)
        self.keys: list[KeyChange] = []
        self.tempos: list[tuple[float, float]] = []
        self.bars: list[Bars] = []
        self.sections: dict[Words, None] = {}
        self._bar, self._bar_start = 0, 0.0

    def _count_bar(self, first: Measure, beats: float) -> None:
        count, unit = first.metre or (4, 4)
        full, beat = 4 * count / unit, self.beat
        number = int(first.number) if first.number.isdecimal() and len(first.number) < 7 else None
        if not self.bars and beats < full - _SAME_BEAT:
            beat, number = beats - full, number or 0
        elif self.bars and (first.implicit or number is None):
            # The rest of a bar that a repeat sign divides.
            if beat + beats <= self._bar_start + full + _SAME_BEAT:
                return
            number = None
        if beats > full + _SAME_BEAT:
            count = math.ceil(beats * unit / 4 - _SAME_BEAT)
        self._bar, self._bar_start = self._bar + 1 if number is None else number, beat
        last = self.bars[-1] if self.bars else None
        due = last and last.beat + (self._bar - last.bar) * 4 * count / unit
        if not last or last[2:] != (count, unit) or due is None or abs(due - beat) > 1e-6:
            self.bars.append(Bars(beat, self._bar, count, unit))

    def play(self, column: dict[str, Measure], verse: int) -> None:
        now, first = self.beat, next(iter(column.values()))
        count, unit = first.metre or (4, 4)
        beats = max(measure.beats for measure in column.values())
        if not beats or abs(beats - 4 * count / unit) < _SAME_BEAT:
            beats = 4 * count / unit
        _limit(now + beats, MOST_BEATS, "beats")
        self._count_bar(first, beats)
        keys = next((measure.keys for measure in column.values() if measure.keys), [])
        self.keys += [key._replace(beat=now + key.beat) for key in keys]
        for name, measure in column.items():
            voices = self.voices[name]
            for head in measure.notes:
                voices.add(head, now, verse)
            self.chords[name] += [c._replace(time=max(0, now + c.time)) for c in measure.chords]
            self.tempos += [(now + beat, bpm) for beat, bpm in measure.tempos]
            self.sections |= {Words(now + beat, words): None for beat, words in measure.sections}
        self.beat = round(now + beats, 9)


def _perform(parts: dict[str, list[Measure]]) -> _Performance:
    columns: list[dict[str, Measure]] = [{} for _ in max(parts.values(), key=len, default=[])]
    for name, measures in parts.items():
        for column, measure in zip(columns, measures, strict=False):
            column[name] = measure
    sizes = [
        sum(len(m.notes) + len(m.chords) + len(m.tempos) + len(m.sections) for m in c.values())
        for c in columns
    ]
    # The tempo in force as each measure begins, for a jump to come back to.
    bpm, tempos = 120.0, []
    for column in columns:
        tempos.append(bpm)
        bpm = max((t for m in column.values() for t in m.tempos), default=(0, bpm))[1]
    order, notes, measures_played = [], 0, 0
    for place, verse in played([_signs(list(column.values())) for column in columns]):
        order.append((place, verse))
        _limit(notes := notes + sizes[place], MOST_NOTES, "notes")
        _limit(measures_played := measures_played + len(columns[place]), MOST_MEASURES, "measures")
    performance, last = _Performance(), 0
    for place, verse in order:
        performance.tempos += [(performance.beat, tempos[place])] if place < last else []
        performance.play(columns[place], verse)
        last = place + 1
    return performance


def _song(name: str, score: Element) -> Song:
    entries = {entry.get("id", ""): entry for entry in score.iterfind("part-list/score-part")}
    performance = _perform(_measures(name, score))
    parts: list[Part] = []
    tunes: dict[int, list[Words]] = {}
    for part_id, voices in performance.voices.items():
        entry = entries.get(part_id, Element(""))
        if voices.notes and entry.findtext("midi-instrument/midi-channel", "").strip() != "10":
            title = entry.findtext("part-name") or entry.findtext(".//instrument-name") or ""
            tune = voices.tune
            for voice, part in voices.parts(" ".join(title.split())):
                tunes |= {len(parts): sorted(voices.lyrics.get(voice, []))} if voice == tune else {}
                parts.append(part)
    _limit(len(parts), MOST_PARTS, "parts")
    song = Song(
        name,
        parts,
        _changes(max(performance.chords.values(), key=len, default=[])),
        _changes(performance.keys),
        tempo_map(sorted(performance.tempos, key=lambda change: change[0])),
        performance.bars,
        sorted(performance.sections),
        next((words for words in tunes.values() if words), []),
    )
    if not (parts or song.chords):
        raise ValueError("it has no notes or chords")
    _limit(song.seconds(performance.beat) / 3600, LONGEST_HOURS, "hours")
    return song.with_melody_found(list(tunes) or [0]) if parts else song


def song_of_score(name: str, data: bytes) -> Song:
    """Each voice of a staff is a part, and only the top one can be taken for the melody."""
    faults = ValueError, ArithmeticError, LookupError, SyntaxError, OSError, EOFError, RuntimeError
    # The collector would go through the whole tree again and again, and it has no cycles.
    collects = gc.isenabled()
    gc.disable()
    try:
        return _song(name, _parsed(_unpacked(data) if data.startswith(b"PK") else data))
    except (*faults, zipfile.BadZipFile, zlib.error) as error:
        raise DescantError(f"{name} cannot be read as MusicXML: {cause_of(error)}") from error
    finally:
        if collects:
            gc.enable()
