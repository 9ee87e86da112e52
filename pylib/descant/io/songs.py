"""A song to learn from: its melody, and its chords or its accompaniment. Times are in beats."""

import collections
import io
import math
import re
import statistics
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..core import DescantError, SungNote
from ..core.paths import read_at_most
from .midi import DRUM_CHANNEL, MIDI_ENDINGS, NOTE_OFF, NOTE_ON
from .musicxml import symbol_of
from .smf import META, read_events

SONG_ENDINGS = (*MIDI_ENDINGS, ".musicxml", ".xml", ".mxl")

_LARGEST_SCORE_BYTES = 2**25
_LONGEST_BEATS = 100_000
_MELODY_NAMES = re.compile("melod|lead|vocal|voice|sopran", re.IGNORECASE)
_TRACK_NAME = 0x03


class Song(NamedTuple):
    """`key` is a root, plus 12 if it is minor, or None if the file does not say."""

    melody: list[SungNote]
    accompaniment: list[SungNote]
    symbols: list[tuple[float, str]]
    key: int | None


def _top_line(notes: Iterable[SungNote]) -> list[SungNote]:
    line: list[SungNote] = []
    for note in sorted(notes, key=lambda note: (round(4 * note.start), -note.pitch)):
        last = line[-1] if line else None
        if last and note.start < last.end - 0.25 and note.pitch < last.pitch:
            continue
        if last and note.start > last.start:
            line[-1] = last._replace(end=min(last.end, note.start))
        if not last or note.start > last.start:
            line.append(note)
    return line


def _song(
    parts: Sequence[tuple[str, list[SungNote]]], symbols: list[tuple[float, str]], key: int | None
) -> Song:
    """The melody is the top line of the part whose name says so, or else of the highest."""
    parts = [part for part in parts if part[1]]
    if not parts or max(note.end for _, notes in parts for note in notes) > _LONGEST_BEATS:
        raise ValueError("it has no notes, or is too long")
    _, tune = max(
        parts,
        key=lambda part: (
            bool(_MELODY_NAMES.search(part[0])),
            statistics.fmean(n.pitch for n in part[1]),
        ),
    )
    everything = sorted((note for _, notes in parts for note in notes), key=lambda note: note.start)
    return Song(_top_line(tune), everything, sorted(symbols), key)


def _midi_song(path: Path) -> Song:
    """A MIDI file's key signature is too often the default to be believed."""
    names: dict[int, str] = {}
    parts: dict[tuple[int, int], list[SungNote]] = collections.defaultdict(list)
    began: dict[tuple[int, int, int], float] = {}
    for event in read_events(path):
        if event.kind == META and event.data[0] == _TRACK_NAME:
            names[event.track] = event.data[1:].decode("latin-1")
        elif event.kind in (NOTE_ON, NOTE_OFF) and event.channel != DRUM_CHANNEL:
            key = event.track, event.channel, event.data[0]
            if (start := began.pop(key, math.inf)) < event.beats:
                parts[key[:2]].append(SungNote(0, start, event.beats, key[2], 0))
            if event.kind == NOTE_ON and event.data[1]:
                began[key] = event.beats
    return _song([(names.get(track, ""), notes) for (track, _), notes in parts.items()], [], None)


def _score(path: Path) -> Element:
    data = read_at_most(path, _LARGEST_SCORE_BYTES)
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [n for n in archive.namelist() if n.endswith("xml") and "META-INF" not in n]
            with archive.open(names[0]) as member:
                data = member.read(_LARGEST_SCORE_BYTES)
    return ElementTree.fromstring(data)


def _pitch_of(note: Element) -> int | None:
    if not (letter := note.findtext("pitch/step")):
        return None
    octave, sharps = (float(note.findtext(f"pitch/{tag}") or 0) for tag in ("octave", "alter"))
    return min(max(round(12 * octave + 12 + "C D EF G A B".index(letter.strip()) + sharps), 0), 127)


def _part_notes(part: Element, symbols: list[tuple[float, str]]) -> list[SungNote]:
    notes: list[SungNote] = []
    tied: dict[int, int] = {}
    divisions, now, start = 1.0, 0.0, 0.0
    for item in part.iterfind("measure/*"):
        divisions = float(item.findtext("divisions") or divisions)
        beats = float(item.findtext("duration") or 0) / divisions
        if item.tag == "harmony":
            symbols.append(
                (
                    now + float(item.findtext("offset") or 0) / divisions,
                    symbol_of(item, as_printed=False),
                )
            )
        elif item.tag in ("backup", "forward"):
            now = max(0, now + (beats if item.tag == "forward" else -beats))
        elif item.tag == "note" and beats > 0:
            if item.find("chord") is None:
                start, now = now, now + beats
            pitch = _pitch_of(item)
            if pitch in tied and item.find("tie[@type='stop']") is not None:
                notes[tied[pitch]] = notes[tied[pitch]]._replace(end=start + beats)
            elif pitch is not None:
                tied[pitch] = len(notes)
                notes.append(SungNote(0, start, start + beats, pitch, 0))
    return notes


def _score_song(path: Path) -> Song:
    score = _score(path)
    names = {each.get("id"): each.findtext("part-name", "") for each in score.iter("score-part")}
    symbols: list[tuple[float, str]] = []
    parts = [(names.get(p.get("id"), ""), _part_notes(p, symbols)) for p in score.iterfind("part")]
    mode, fifths = score.findtext(".//key/mode"), int(score.findtext(".//key/fifths") or 0)
    key = {"major": 7 * fifths % 12, "minor": 12 + (7 * fifths + 9) % 12}.get(mode or "")
    return _song(parts, symbols, key)


def read_song(path: Path) -> Song:
    try:
        return (_midi_song if path.suffix.lower() in MIDI_ENDINGS else _score_song)(path)
    except DescantError:
        raise
    except (ValueError, ArithmeticError, LookupError, SyntaxError, zipfile.BadZipFile) as error:
        raise DescantError(f"cannot read {path} as a song: {error}") from error
