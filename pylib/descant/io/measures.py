"""One part of a MusicXML score, measure by measure and at sounding pitch. Times are in beats."""

import dataclasses
import math
import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ..core import DescantError, warn
from ..core.notes import ChordChange
from ..core.song import KeyChange, Words
from .musicxml import chord_of, number_in
from .repeats import Signs

_LETTERS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_UNITS = {"whole": 4, "half": 2, "quarter": 1, "eighth": 0.5, "16th": 0.25}
_VELOCITIES = {"ppp": 16, "pp": 33, "p": 49, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 126}
# MusicXML gives loudness in percent of this velocity.
_FORTE = 90
_JUMPS = ("segno", "coda", "dacapo", "dalsegno", "tocoda", "fine")
# For programs that print a jump and do not say how it is played.
_JUMP_WORDS = {
    "dacapo": r"d\. ?c\b|da capo",
    "dalsegno": r"d\. ?s\b|dal segno",
    "tocoda": r"to coda",
    "fine": r"fine\W*$",
}
_SECTION = re.compile(
    r"(intro|verse|pre-?chorus|chorus|refrain|bridge|interlude|solo|outro|coda)( \d+)?:?", re.I
)


class Written(NamedTuple):
    """A note head. `syllables` are by verse, and `voice` sorts from the top of the part."""

    start: float
    beats: float
    pitch: float
    velocity: int
    voice: tuple[int, str]
    ties: set[str | None]
    syllables: dict[int, str]


@dataclasses.dataclass
class Measure:
    """`metre` and `key` are those in force, since a repeat may come back to them."""

    number: str
    implicit: bool
    beats: float = 0
    metre: tuple[int, int] | None = None
    notes: list[Written] = dataclasses.field(default_factory=list)
    chords: list[ChordChange] = dataclasses.field(default_factory=list)
    keys: list[KeyChange] = dataclasses.field(default_factory=list)
    tempos: list[tuple[float, float]] = dataclasses.field(default_factory=list)
    sections: list[Words] = dataclasses.field(default_factory=list)
    signs: Signs = dataclasses.field(default_factory=Signs)


def _metre_of(time: Element) -> tuple[int, int] | None:
    """A sum such as 3+2/8, or 2/4 + 3/8, is one metre."""
    pairs = [
        (sum(map(int, (above.text or "").split("+"))), int(below.text or ""))
        for above, below in zip(time.iterfind("beats"), time.iterfind("beat-type"), strict=True)
    ]
    if not pairs:
        return None
    unit = max(below for _, below in pairs)
    count = round(sum(above * unit / below for above, below in pairs))
    if not (0 < count <= 1024 and 0 < unit <= 1024):
        raise ValueError(f"the metre {count}/{unit} is impossible")
    return count, unit


def _marked_tempo(direction: Element) -> float | None:
    mark = direction.find("direction-type/metronome")
    count = None if mark is None else re.search(r"\d+(\.\d+)?", mark.findtext("per-minute", ""))
    if mark is None or not count:
        return None
    dotted = 2 - 0.5 ** len(mark.findall("beat-unit-dot"))
    return float(count[0]) * _UNITS.get(mark.findtext("beat-unit", "").strip(), 1) * dotted


def _syllables(note: Element) -> dict[int, str]:
    syllables = {}
    for place, lyric in enumerate(note.findall("lyric"), 1):
        verse = re.search(r"\d{1,3}$", lyric.get("number", ""))
        if words := " ".join(each.text or "" for each in lyric.iterfind("text")).strip():
            syllables[int(verse[0]) if verse else place] = words
    return syllables


class PartReader:
    """Keeps what one measure hands on to the next."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._divisions, self._velocity = 1.0, _FORTE
        self._semitones: dict[str | None, float] = {}
        self._fifths = 0
        self._key: KeyChange | None = None
        self._metre: tuple[int, int] | None = None
        self._endings: frozenset[int] = frozenset()
        self._now = self._chord_start = 0.0
        self._voice = (1, "")

    def _beats(self, item: Element, tag: str) -> float:
        return number_in(item.findtext(tag)) / self._divisions

    def _sounding_key(self, beat: float) -> list[KeyChange]:
        if self._key is None:
            return []
        fifths = self._key.fifths + self._fifths
        fifths = fifths if abs(fifths) <= 7 else (fifths + 6) % 12 - 6
        return [KeyChange(beat, fifths, self._key.minor)]

    def _attributes(self, item: Element, measure: Measure) -> None:
        self._divisions = number_in(item.findtext("divisions"), self._divisions)
        if self._divisions <= 0:
            raise ValueError("its divisions must be above 0")
        for transpose in item.iterfind("transpose"):
            semitones = number_in(transpose.findtext("chromatic"))
            steps = number_in(transpose.findtext("diatonic"), round(semitones * 7 / 12))
            self._fifths = round(7 * semitones - 12 * steps)
            staff = transpose.get("number")
            self._semitones = self._semitones if staff else {}
            self._semitones[staff] = semitones + 12 * number_in(transpose.findtext("octave-change"))
        if (fifths := item.findtext("key/fifths")) is not None:
            mode = item.findtext("key/mode", "").strip()
            minor = {"major": False, "ionian": False, "minor": True, "aeolian": True}.get(mode)
            self._key = KeyChange(0, round(number_in(fifths)), minor)
        if (time := item.find("time")) is not None:
            self._metre = _metre_of(time)
        measure.keys += self._sounding_key(self._now)

    def _transposition(self, item: Element) -> float:
        staff = item.findtext("staff", "1").strip()
        return self._semitones.get(staff, self._semitones.get(None, 0))

    def _note(self, item: Element, measure: Measure) -> None:
        beats = self._beats(item, "duration")
        if beats <= 0 or item.find("grace") is not None:
            return
        if item.find("chord") is None:
            self._chord_start, self._now = self._now, self._now + beats
            # A voice may cross to another staff, so its staff counts only if it has no number.
            voice = item.findtext("voice", "").strip()
            self._voice = (len(voice), voice) if voice else (1, item.findtext("staff", "1").strip())
        if (head := item.find("pitch")) is None or item.find("cue") is not None:
            return
        if (letter := head.findtext("step", "").strip().upper()) not in _LETTERS:
            raise ValueError(f"a note's step must be A to G, not '{letter}'")
        pitch = 12 * (number_in(head.findtext("octave")) + 1) + _LETTERS[letter]
        pitch += number_in(head.findtext("alter")) + self._transposition(item)
        if not 0 <= pitch <= 127:
            raise ValueError("a note lies outside MIDI's range")
        loudness = number_in(item.get("dynamics")) * _FORTE / 100 or self._velocity
        ties = {tie.get("type") for tie in (*item.findall("tie"), *item.iter("tied"))}
        velocity = min(max(round(loudness), 1), 127)
        measure.notes.append(
            Written(self._chord_start, beats, pitch, velocity, self._voice, ties, _syllables(item))
        )

    def _sound(self, sound: Element, beat: float, measure: Measure) -> None:
        if (tempo := number_in(sound.get("tempo"))) > 0:
            measure.tempos.append((beat, tempo))
        self._velocity = round(number_in(sound.get("dynamics")) * _FORTE / 100) or self._velocity
        measure.signs.opens |= sound.get("forward-repeat") == "yes"
        measure.signs.jumps |= {k: v for k, v in sound.items() if k in _JUMPS and v != "no"}

    def _direction(self, item: Element, measure: Measure) -> None:
        heard = item.find("offset[@sound='yes']") is not None
        beat = max(0, self._now + heard * self._beats(item, "offset"))
        if tempo := _marked_tempo(item):
            measure.tempos.append((beat, tempo))
        sound = item.find("sound")
        silent = sound is None or not set(_JUMPS) & set(sound.keys())
        for mark in item.iterfind("direction-type/*"):
            words = " ".join((mark.text or "").split())
            if mark.tag == "dynamics" and len(mark):
                self._velocity = _VELOCITIES.get(mark[0].tag, self._velocity)
            elif words and (mark.tag == "rehearsal" or _SECTION.fullmatch(words)):
                measure.sections.append(Words(beat, words.rstrip(":")))
            elif silent and mark.tag in ("segno", "coda"):
                measure.signs.jumps.setdefault(mark.tag, "")
            elif silent:
                found = (name for name, form in _JUMP_WORDS.items() if re.match(form, words, re.I))
                measure.signs.jumps |= dict.fromkeys(found, "")
        if sound is not None:
            self._sound(sound, beat, measure)

    def _barline(self, item: Element, measure: Measure) -> None:
        signs = measure.signs
        signs.jumps |= {
            name: item.attrib[name] for name in ("segno", "coda") if name in item.attrib
        }
        if (ending := item.find("ending")) is not None:
            numbers = frozenset(map(int, re.findall(r"\d{1,3}", ending.get("number", ""))))
            signs.endings = signs.endings or numbers
            if ending.get("type") == "start":
                signs.endings = numbers
            self._endings = numbers if ending.get("type") == "start" else frozenset()
        if (repeat := item.find("repeat")) is not None:
            if repeat.get("direction") == "forward":
                signs.opens = True
            else:
                signs.times = round(number_in(repeat.get("times")))
                signs.after_jump = repeat.get("after-jump") == "yes"
                self._endings = frozenset()

    def _harmony(self, item: Element, measure: Measure) -> None:
        beat = self._now + self._beats(item, "offset")
        try:
            chord = chord_of(item, beat, self._key, round(self._transposition(item)))
        except DescantError as error:
            warn(f"{self._file}, bar {measure.number}: {error}; it is left out")
        else:
            measure.chords += [chord] * (item.get("type") != "alternate")

    def read(self, music: Element, attributes: dict[str, str]) -> Measure:
        measure = Measure(attributes.get("number", ""), attributes.get("implicit") == "yes")
        measure.keys += self._sounding_key(0)
        measure.signs.endings = self._endings
        self._now = self._chord_start = 0
        readers = {
            "note": self._note,
            "attributes": self._attributes,
            "direction": self._direction,
            "barline": self._barline,
            "harmony": self._harmony,
        }
        for item in music:
            if item.tag in readers:
                readers[item.tag](item, measure)
            elif item.tag == "sound":
                self._sound(item, self._now, measure)
            elif item.tag in ("backup", "forward"):
                move = math.copysign(self._beats(item, "duration"), (item.tag == "forward") - 0.5)
                self._now = max(0, self._now + move)
            measure.beats = max(measure.beats, self._now)
        measure.metre = self._metre
        return measure
