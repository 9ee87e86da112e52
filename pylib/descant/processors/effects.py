"""Delays, vibrato, the hall and the mixer. Several channels are the columns of one array."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import Module, Signal
from ..core.arrays import channels, mono


class QuadDelay(Module, pd_name="quaddelay~"):
    """A delay with feedback for each of four voices."""

    def process(self, voices: ArrayLike) -> Signal:
        """Takes and returns an array of shape (frames, 4)."""
        return self._process(channels(voices, 4))[0].T


class VibratoOutput(NamedTuple):
    """A sound with vibrato, and the vibrato itself for a shifter to follow."""

    sound: Signal
    semitones: Signal


class Vibrato(Module, pd_name="vibrato~"):
    """Adds vibrato."""

    def process(self, samples: ArrayLike) -> VibratoOutput:
        return VibratoOutput(*self._process([mono(samples)])[0])


class Reverb(Module, pd_name="descant_reverb~"):
    """A stereo hall."""

    def process(self, samples: ArrayLike) -> Signal:
        """Takes one channel or two, and returns shape (frames, 2)."""
        sides = [mono(samples)] * 2 if np.ndim(samples) == 1 else channels(samples, 2)
        return self._process(sides)[0].T


class VoiceMixer(Module, pd_name="voicemixer~"):
    """Mixes the singer and four voices."""

    def process(self, dry: ArrayLike, voices: ArrayLike) -> Signal:
        """Takes shapes (frames,) and (frames, 4), and returns (frames, 2)."""
        return self._process([mono(dry), *channels(voices, 4)])[0].T

    def panic(self) -> None:
        """Set `dry`, `wet` and every level to 0 at once."""
        self._panic()
