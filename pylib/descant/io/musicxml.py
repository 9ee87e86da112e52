"""Chord symbols as MusicXML writes them."""

from xml.etree.ElementTree import Element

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
}
"""For each of the core's qualities: MusicXML's kind, and what follows the root in a symbol."""

_SUFFIXES = dict(reversed(KINDS.values()))
_EXTENDED = {"dominant": "7", "major": "maj7", "minor": "m7", "augmented": "aug"}


def _note_of(harmony: Element, part: str) -> str:
    sharps = round(float(harmony.findtext(f"{part}/{part}-alter") or 0))
    return (harmony.findtext(f"{part}/{part}-step") or "").strip() + "#" * sharps + "b" * -sharps


def symbol_of(harmony: Element, as_printed: bool = True) -> str:
    """Such as Am7 or C/G. Unless it is `as_printed`, it is one that the core can read."""
    kind, root, bass = harmony.find("kind"), _note_of(harmony, "root"), _note_of(harmony, "bass")
    name = "none" if kind is None else (kind.text or "").strip()
    if kind is None or name == "none" or not root:
        return "N.C."
    suffix = _SUFFIXES.get(name, _EXTENDED.get(name.partition("-")[0], ""))
    return root + (kind.get("text", suffix) if as_printed else suffix) + (bass and f"/{bass}")
