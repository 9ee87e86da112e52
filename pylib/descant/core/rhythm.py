"""The beat and the metre of a melody."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np

from .binding import call, ffi, lib
from .errors import DescantError
from .notes import SungNote, core_notes

STEPS_PER_BEAT: int = lib.DSC_STEPS_PER_BEAT
"""In a quarter note."""
SIXTEENTH, TRIPLET = STEPS_PER_BEAT // 4, STEPS_PER_BEAT // 3

Beats = int | str | None
"""The quarter notes in a bar, a metre such as "6/8", or None to find it."""


def check_metre(tempo: float | None, beats: Beats) -> Any:
    """Returns them as the core takes them."""
    if tempo is not None and not lib.DSC_SLOWEST_BPM <= tempo <= lib.DSC_FASTEST_BPM:
        allowed = f"{lib.DSC_SLOWEST_BPM} to {lib.DSC_FASTEST_BPM} beats a minute"
        raise DescantError(f"tempo must be {allowed}, not {tempo:g}")
    metres = {
        f"{n}/4": (n * STEPS_PER_BEAT, STEPS_PER_BEAT) for n in range(1, lib.DSC_MOST_BEATS + 1)
    }
    metres |= {f"{3 * n}/8": (6 * n * SIXTEENTH, 6 * SIXTEENTH) for n in (2, 3, 4)}
    name = str(beats) if "/" in str(beats) else f"{beats}/4".replace(".0/", "/")
    if beats is not None and name not in metres:
        allowed = f"1 to {lib.DSC_MOST_BEATS} in a bar, or a metre like 3/4 or 6/8"
        raise DescantError(f"beats must be {allowed}, not {beats}")
    return ffi.new("dsc_metre *", [tempo or 0, *metres.get(name, (0, 0))])


class Rhythm:
    """Fits a beat to the notes of one line, and gives each its place in `steps`. `bar` and `beat`
    are in steps, and `tempo` counts that beat, which in 6/8 is a dotted quarter note."""

    def __init__(self, notes: Sequence[SungNote], tempo: float | None, beats: Beats) -> None:
        self.steps, self.metre = np.zeros(len(notes), np.int32), check_metre(tempo, beats)
        melody, steps = (
            core_notes(notes, itertools.repeat(0)),
            ffi.from_buffer("int32_t[]", self.steps),
        )
        call(lib.dsc_find_rhythm, melody, len(notes), self.metre, steps)
        self.tempo: float = tempo or round(self.metre.bpm)
        self.bar: int = self.metre.bar
        self.beat: int = self.metre.beat
