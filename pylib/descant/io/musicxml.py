"""Chord symbols as MusicXML writes them."""

import math
import re
from xml.etree.ElementTree import Element, SubElement

from ..core.notes import ChordChange
from ..core.song import KeyChange
from ..core.symbols import read_symbol, tones_of

KINDS = {
    "maj": ("major", ""),
    "min": ("minor", "m"),
    "7": ("dominant", "7"),
    "maj7": ("major-seventh", "maj7"),
    "min7": ("minor-seventh", "m7"),
    "5": ("power", "5"),
    "sus2": ("suspended-second", "sus2"),
    "sus4": ("suspended-fourth", "sus4"),
    "dim": ("diminished", "dim"),
    "aug": ("augmented", "aug"),
    "maj6": ("major-sixth", "6"),
    "min6": ("minor-sixth", "m6"),
    "hdim7": ("half-diminished", "m7b5"),
    "dim7": ("diminished-seventh", "dim7"),
    "minmaj7": ("major-minor", "mM7"),
    "7sus4": ("suspended-fourth", "7sus4"),
    "add9": ("major", "add9"),
    "madd9": ("minor", "madd9"),
    "7b5": ("dominant", "7b5"),
}
"""For each of the core's qualities: MusicXML's kind, and what follows the root in a symbol."""

_DEGREES = {
    "7sus4": (7, 0, "add"),
    "add9": (9, 0, "add"),
    "madd9": (9, 0, "add"),
    "7b5": (5, -1, "alter"),
}
_SUFFIXES = dict(reversed(KINDS.values())) | {
    "augmented-seventh": "aug7",
    "pedal": "5",
    "Neapolitan": "",
    "Italian": "7",
    "German": "7",
    "French": "7b5",
    "Tristan": "m7b5",
    # Not in the standard, but in real files.
    "dominant-seventh": "7",
    "minor-major": "mM7",
    "half-diminished-seventh": "m7b5",
    "suspended-fourth-seventh": "7sus4",
}
for _kind, _suffix in {"dominant": "7", "major": "maj7", "minor": "m7"}.items():
    _SUFFIXES |= {f"{_kind}-{top}": _suffix for top in ("ninth", "11th", "13th")}
_MAJOR_SCALE = (0, 2, 4, 5, 7, 9, 11)
_LOWERED = {"minor": (3, 6, 7), "natural minor": (3, 6, 7), "harmonic minor": (3, 6)}
_LOWERED |= {"melodic minor": (3,)}
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii")


def number_in(text: str | None, otherwise: float = 0) -> float:
    if not math.isfinite(number := float(text) if text and text.strip() else otherwise):
        raise ValueError(f"{text} is not a number")
    return number


def _signs(sharps: str | None) -> str:
    count = min(max(round(number_in(sharps)), -3), 3)
    return "#" * count + "b" * -count


def _note_of(harmony: Element, part: str) -> str:
    step = harmony.findtext(f"{part}/{part}-step", "").strip()
    return step + _signs(harmony.findtext(f"{part}/{part}-alter"))


def write_kind(harmony: Element, quality: str | None) -> list[Element]:
    """Adds the kind. Returns the degrees that complete it, which go after any bass."""
    kind, suffix = KINDS.get(quality or "", ("none", "N.C."))
    SubElement(harmony, "kind", text=suffix).text = kind
    if quality not in _DEGREES:
        return []
    # The kind's text has it already.
    degree = Element("degree", {"print-object": "no"})
    for tag, value in zip(("value", "alter", "type"), _DEGREES[quality], strict=True):
        SubElement(degree, f"degree-{tag}").text = str(value)
    return [degree]


def _suffix_of(harmony: Element) -> str:
    kind = harmony.findtext("kind", "").strip()
    degrees = [
        {"add": "add", "subtract": "no"}.get(degree.findtext("degree-type", "").strip(), "")
        + _signs(degree.findtext("degree-alter"))
        + degree.findtext("degree-value", "").strip()
        for degree in harmony.iterfind("degree")
    ]
    # A kind of its own is spelt by its degrees, or else by its text.
    printed = next((each.get("text") for each in harmony.iterfind("kind")), None)
    own = "5" if degrees and kind == "other" else printed or kind
    return _SUFFIXES.get(kind, own) + (f"({','.join(degrees)})" if degrees else "")


def symbol_of(harmony: Element, as_printed: bool = True) -> str:
    """Such as Am7 or C/G. Unless it is `as_printed`, it is one that the core can read."""
    kind, root, bass = harmony.find("kind"), _note_of(harmony, "root"), _note_of(harmony, "bass")
    if kind is None or (kind.text or "").strip() == "none" or not root:
        return "N.C."
    suffix = kind.attrib["text"] if as_printed and "text" in kind.attrib else _suffix_of(harmony)
    return root + suffix + (bass and f"/{bass}")


def _numeral_root(harmony: Element, key: KeyChange | None) -> int:
    fifths, mode = (key.fifths, "minor" if key.minor else "major") if key else (0, "major")
    fifths = round(number_in(harmony.findtext("numeral/numeral-key/numeral-fifths"), fifths))
    mode = harmony.findtext("numeral/numeral-key/numeral-mode", mode).strip()
    degree = round(number_in(harmony.findtext("numeral/numeral-root")))
    sharps = round(number_in(harmony.findtext("numeral/numeral-alter")))
    if old := re.match(r"\s*([b#]?)(vi{0,2}|iv|i{1,3})", harmony.findtext("function", "").lower()):
        degree, sharps = _NUMERALS.index(old[2]) + 1, (old[1] == "#") - (old[1] == "b")
    if not 1 <= degree <= 7:
        raise ValueError("a chord has neither a root nor a numeral from 1 to 7")
    tonic = 7 * fifths + 9 * (mode in _LOWERED)
    return tonic + _MAJOR_SCALE[degree - 1] - (degree in _LOWERED.get(mode, ())) + sharps


def chord_of(harmony: Element, time: float, key: KeyChange | None, semitones: int) -> ChordChange:
    """`key` is the written one, and `semitones` leads from written to sounding pitch."""
    if harmony.findtext("kind", "none").strip() == "none":
        return read_symbol(time, "N")
    name, lowest = _note_of(harmony, "root"), _note_of(harmony, "bass")
    root = read_symbol(time, name).root if name else _numeral_root(harmony, key)
    quality = read_symbol(time, (name or "C") + _suffix_of(harmony)).quality
    tones = tones_of(quality)
    bass = root + tones[round(number_in(harmony.findtext("inversion"))) % len(tones)]
    bass = read_symbol(time, lowest).root if lowest else bass
    return ChordChange(time, (root + semitones) % 12, quality, (bass + semitones) % 12)
