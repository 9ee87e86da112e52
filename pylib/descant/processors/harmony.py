"""Keys, chords and voice leading."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import NamedTuple

from ..core import Module, Value
from ..core.notes import NOTE_NAMES


def _semitones(atom: Value) -> float | None:
    return None if isinstance(atom, str) else atom


def chord_atoms(root: Value, quality: str | None) -> tuple[Value, ...]:
    return (root,) if quality is None and isinstance(root, str) else (root, quality or "maj")


class InOctave(Module, pd_name="inoctave"):
    """Places a note in a key."""

    def degree(self, pitch: float) -> int:
        """Semitones from the key's root up to the note nearest a MIDI pitch, 0 to 11."""
        return int(self._ask("float", pitch)[0])


class ChordTable(Module, pd_name="chordtable"):
    """Chooses a four-voice chord for each degree."""

    def chord(self, degree: int) -> tuple[float | None, ...]:
        """Semitones from the sung note to each voice; None for a silent voice.

        The intelli modes remember the degree for the next call.
        """
        return tuple(_semitones(atom) for atom in self._ask("float", degree))

    def nth(self, row: int, column: int) -> float | None:
        """One value of the present mode's table. Columns count from 1."""
        return _semitones(self._ask("nth", row, column)[0])

    def read(self, path: str | os.PathLike[str]) -> None:
        """Replace a table with one from a coll text file."""
        self._read(path)


class _KeyFields(NamedTuple):
    root: int
    quality: str
    strength: float
    scale: str


class Key(_KeyFields):
    """`root` is 0 to 11, `quality` is "maj" or "min", and `strength` is a correlation.

    Where the finder is unsure, `rival` is the name of a key that fits nearly as well.
    """

    rival: str | None = None

    @classmethod
    def of(cls, root: int, scale: str) -> Key:
        """One that was given, and so is certain."""
        minor = "minor" in scale or scale in ("aeolian", "dorian", "phrygian", "locrian")
        return cls(root, "min" if minor else "maj", 1, scale)

    @classmethod
    def given_to(cls, module: Module, scale: str | None = None) -> Key | None:
        """A module's `key`, unless it is auto or off, in its own `scale` or another."""
        root = int(module._number("key"))
        return cls.of(root, scale or str(module.settings["scale"])) if root >= 0 else None

    @property
    def number(self) -> int:
        """As the core counts keys: the root, plus 12 if it is minor."""
        return self.root + 12 * (self.quality == "min")

    @property
    def name(self) -> str:
        """Such as `Eb major`."""
        return f"{NOTE_NAMES[self.root]} {'minor' if self.quality == 'min' else 'major'}"


class KeyDetect(Module, pd_name="keydetect"):
    """Finds the key and the scale. Each method returns None until something stands out."""

    def note(self, pitch: float, weight: float = 1.0) -> Key | None:
        """Hear a MIDI note, weighted by its length in beats or seconds."""
        return self._hear("list", pitch, weight)

    def chroma(self, classes: Iterable[float]) -> Key | None:
        """Hear one row of `ChordDetect`'s chroma."""
        return self._hear("list", *classes)

    @property
    def key(self) -> Key | None:
        return self._hear("bang")

    def _hear(self, action: str, *values: float) -> Key | None:
        self._act(action, *values)
        if not (events := self._take_events()):
            return None
        (scale,), (strength,), (root, quality) = (event.atoms for event in events)
        key = Key(int(root), str(quality), float(strength), str(scale))
        if action == "bang" and (rival := self._ask("rival")):
            key.rival = Key(int(rival[0]), str(rival[1]), 0, "").name
        return key


class VoiceLead(Module, pd_name="voicelead"):
    """Chooses each voice's MIDI note. Each method returns them all, with 0 for a silent voice."""

    def lead(self, pitch: float) -> tuple[int, ...]:
        """The singer is now at this MIDI pitch, or silent at 0."""
        self._act("float", pitch)
        return self.notes

    def chord(self, root: Value, quality: str | None = None) -> tuple[int, ...]:
        """A root and its quality, or one symbol such as "Am7"."""
        self._act("chord", *chord_atoms(root, quality))
        return self.notes

    def note(self, pitch: float, velocity: float = 100) -> tuple[int, ...]:
        """Press a key or, with velocity 0, release it."""
        self._act("note", pitch, velocity)
        return self.notes

    @property
    def notes(self) -> tuple[int, ...]:
        return tuple(int(note) for note in self._ask("bang"))

    def read(self, path: str | os.PathLike[str]) -> None:
        """Replace the style table of the source `auto`."""
        self._read(path)
