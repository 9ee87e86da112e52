"""A tempo map under which sung notes keep their times and also lie on their beats."""

import numpy as np
from numpy.typing import NDArray

from ..core.rhythm import STEPS_PER_BEAT
from .notation import Notation

Times = NDArray[np.float64]

# In beats. A notation program still rounds a note to its own sixteenth from the first,
# and a singer who keeps to a click strays about as far as the second.
_ON_THE_BEAT, _WITH_A_CLICK = 0.06, 0.125
_SIXTEENTH = 0.25
# The bar lines may move this far to spare the file a tempo for its lead-in.
_SLACK = 0.04


def _corners(beats: Times, seconds: Times) -> list[int]:
    """A few notes, such that an even tempo from each to the next puts the rest on their beats."""
    corners, low, high = [0], 0.0, np.inf
    for at in range(1, len(beats)):
        if (
            not low
            <= (beats[at] - beats[corners[-1]]) / (seconds[at] - seconds[corners[-1]])
            <= high
        ):
            corners.append(at - 1)
            low, high = 0, np.inf
        apart, later = beats[at] - beats[corners[-1]], seconds[at] - seconds[corners[-1]]
        low, high = (
            max(low, (apart - _ON_THE_BEAT) / later),
            min(high, (apart + _ON_THE_BEAT) / later),
        )
    return sorted({*corners, len(beats) - 1})


def _anchors(notation: Notation) -> tuple[Times, Times]:
    """Places in the score, and their times. A take in strict time needs only one."""
    beats, seconds = notation.steps / STEPS_PER_BEAT, notation.onsets
    if not len(beats):
        return np.zeros(1), np.zeros(1)
    apart = np.r_[True, (np.diff(beats) > 0) & (np.diff(seconds) > 0)]
    beats, seconds, rate = beats[apart], seconds[apart], notation.quarter_tempo / 60
    late = seconds * rate - beats
    stray = np.abs(late - np.median(late))
    if np.percentile(stray, 90) < _WITH_A_CLICK and stray.max() < 2 * _WITH_A_CLICK:
        return beats[:1], (beats[:1] + np.median(late)) / rate
    corners = _corners(beats, seconds)
    return beats[corners], seconds[corners]


class Timeline:
    """Beats are quarter notes from the start of the recording. The first bar lasts for `lead_in`
    of them, unless that is 0, and every later one is whole."""

    def __init__(self, notation: Notation) -> None:
        beats, seconds = _anchors(notation)
        self._rate = notation.quarter_tempo / 60
        before = max(0, seconds[0]) * self._rate
        lead = 0 if before < _SLACK else max(1, round(before / _SIXTEENTH)) * _SIXTEENTH
        # A first note within a triplet must not move the bar lines off the grid.
        lead += beats[0] % _SIXTEENTH
        self.lead_in = round(lead - beats[0], 6) % (notation.bar / STEPS_PER_BEAT)
        self.beats, self.seconds = beats - beats[0] + lead, seconds.copy()
        if abs(lead - before) < _SLACK:
            self.seconds[0] = lead / self._rate
        self.seconds = np.maximum.accumulate(self.seconds.clip(min=self.beats / self._rate / 100))
        if lead:
            self.beats, self.seconds = np.r_[0, self.beats], np.r_[0, self.seconds]

    @property
    def tempos(self) -> list[tuple[float, float]]:
        """From each of `beats` on, the seconds of a beat. The last is the score's own."""
        lengths = [*(np.diff(self.seconds) / np.diff(self.beats)), 1 / self._rate]
        return list(zip(self.beats.tolist(), map(float, lengths), strict=True))

    def beat_at(self, seconds: float) -> float:
        beyond = max(0, seconds - self.seconds[-1]) * self._rate
        return float(np.interp(seconds, self.seconds, self.beats) + beyond)
