"""Shifting and correcting pitch."""

import os
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import Module, Signal
from ..core.arrays import channels, control, mono


class Shifter(Module):
    """What the four shifters share, so that one can stand in for another."""

    def process(self, samples: ArrayLike, semitones: ArrayLike = 0.0) -> Signal:
        """`semitones` adds to `transpose`: one number, or one for each sample."""
        sound = mono(samples)
        outputs, _ = self._process([sound, control(semitones, len(sound))])
        return outputs.reshape(-1)


class DlShift(Shifter, pd_name="dlshift~"):
    """Shifts any sound with a delay line. Formants move with the pitch."""


class PsolaShift(Shifter, pd_name="psolashift~"):
    """Shifts one voice and keeps its formants, with little delay."""


class PvShift(Shifter, pd_name="pvshift~"):
    """Shifts any sound, chords too, with a phase vocoder that keeps formants and attacks."""


class HarmShift(Shifter, pd_name="harmshift~"):
    """Rebuilds one voice at another pitch, from its harmonics and its noise."""


class Voices(Module, pd_name="voices~"):
    """Up to eight shifted voices from one analysis."""

    def process(
        self, samples: ArrayLike, semitones: ArrayLike = 0.0, hz: ArrayLike = 0.0
    ) -> Signal:
        """Returns shape (frames, voices).

        `semitones` adds to the voices' pitches: one number, one for each sample, or shape
        (frames, voices). `hz` is the singer's pitch, and is used only with `external=1`.
        """
        sound = mono(samples)
        if np.ndim(semitones) == 2:
            bends = channels(np.asarray(semitones, float), self._outputs)
        else:
            bends = [control(semitones, len(sound))] * self._outputs
        return self._process([sound, *bends, control(hz, len(sound))])[0].T


class Corrected(NamedTuple):
    """The corrected sound, and the cents by which each sample was moved."""

    sound: Signal
    cents: Signal


class PitchCorrect(Module, pd_name="pitchcorrect~"):
    """Pulls a voice onto a scale or a MIDI note."""

    def process(self, samples: ArrayLike) -> Corrected:
        return Corrected(*self._process([mono(samples)])[0])

    def note(self, pitch: float, velocity: float = 100) -> None:
        """Press a key or, with velocity 0, release it. The latest key held is the target."""
        self._act("note", pitch, velocity)

    def read(self, path: str | os.PathLike[str]) -> None:
        """Take the scale from a Scala .scl file, or then map it with a .kbm file."""
        self._read(path)

    def frequency(self, pitch: float) -> float | None:
        """A key's frequency in the present tuning; None if a .kbm file leaves it unmapped."""
        [hz] = self._ask("frequency", pitch)
        return None if isinstance(hz, str) else hz
