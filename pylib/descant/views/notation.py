"""What a score needs to know besides the notes: the key's signature, the tempo and the beat."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.binding import call, ffi, lib
from ..core.errors import DescantError
from ..core.notes import SungNote
from ..processors.harmony import Key

STEPS_PER_BEAT: int = lib.DSC_STEPS_PER_BEAT

# A gap no longer is a consonant or a snatched breath, and is not written as a rest.
_BREATH_SECONDS = 0.2


def check_metre(tempo: float | None, beats: int) -> None:
    if tempo is not None and not lib.DSC_SLOWEST_BPM <= tempo <= lib.DSC_FASTEST_BPM:
        allowed = f"{lib.DSC_SLOWEST_BPM} to {lib.DSC_FASTEST_BPM} beats a minute"
        raise DescantError(f"tempo must be {allowed}, not {tempo:g}")
    if beats not in range(1, lib.DSC_MOST_BEATS + 1):
        raise DescantError(f"beats must be 1 to {lib.DSC_MOST_BEATS} in a bar, not {beats}")


def _spelt(fifths: int) -> tuple[str, int]:
    """The letter and the sharps of the note that lies so many fifths above C."""
    sharps, letter = divmod(fifths + 1, 7)
    return "FCGDAEB"[letter], sharps


class Notation:
    """Fits a beat to the notes of one line. A step is a sixteenth note."""

    def __init__(
        self, notes: Sequence[SungNote], key: Key | None, tempo: float | None, beats: int
    ) -> None:
        self.beats = int(beats)
        self.minor = key is not None and key.quality == "min"
        self.fifths: int = lib.dsc_key_signature(key.root if key else 0, self.minor)

        self._onsets = np.array([note.start for note in notes], float)
        self._steps = np.zeros(len(notes), np.int32)
        onsets = ffi.from_buffer("double[]", self._onsets)
        steps = ffi.from_buffer("int32_t[]", self._steps)
        found = call(lib.dsc_find_rhythm, onsets, len(notes), tempo or 0, self.beats, steps)
        self.tempo: float = tempo or round(found)

    @property
    def tonic(self) -> str:
        letter, sharps = _spelt(self.fifths + 3 * self.minor)
        return letter + "#" * sharps + "b" * -sharps

    def signature_of(self, letter: str) -> int:
        """The sharps that the key's signature gives to a letter."""
        return dict(_spelt(self.fifths + k) for k in range(-1, 6))[letter]

    def spell(self, pitch: int) -> tuple[str, int, int]:
        """A MIDI note's letter, sharps and octave."""
        letter, sharps = _spelt(lib.dsc_spell(self.fifths, self.minor, pitch))
        return letter, sharps, (pitch - sharps) // 12 - 1

    def _step_at(self, seconds: float) -> float:
        beyond = max(0, seconds - self._onsets[-1]) * self.tempo / 60 * STEPS_PER_BEAT
        return float(np.interp(seconds, self._onsets, self._steps)) + beyond

    def placed(self, notes: Sequence[SungNote]) -> list[tuple[int, int, int]]:
        """Each note's first step, the step after its last, and its MIDI pitch."""
        placed: list[tuple[int, int, int]] = []
        for note, following in zip(notes, [*notes[1:], None], strict=False):
            start = max(round(self._step_at(note.start)), placed[-1][1] if placed else 0)
            limit = round(self._step_at(following.start)) if following else np.inf
            if following and following.start - note.end < _BREATH_SECONDS:
                end = limit
            else:
                # A singer lets go early, and a rest reads best from a beat or half of one.
                sung = self._step_at(note.end)
                grid = STEPS_PER_BEAT if sung - start > STEPS_PER_BEAT else STEPS_PER_BEAT // 2
                end = min(limit, max(grid * round(sung / grid + 0.25), start + 1))
            if end > start:
                placed.append((start, int(end), round(note.pitch)))
        return placed
