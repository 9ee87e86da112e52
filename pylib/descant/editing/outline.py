"""A take's pitch line and waveform, kept up to date by listening again only to what has changed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.arrays import Frames, Signal
from ..core.contour import STEP_SECONDS, Contour
from .reel import Reel
from .reshape import Bench

# A change is heard in the readings this far from it.
_MARGIN_STEPS = 10


def _shared_frames(old: Iterable[Frames], new: Iterable[Frames]) -> int:
    """How far two reels run through the same memory."""
    frames = 0
    for ours, theirs in zip(old, new, strict=False):
        if ours.ctypes.data != theirs.ctypes.data:
            break
        frames += min(len(ours), len(theirs))
        if len(ours) != len(theirs):
            break
    return frames


class Outline(NamedTuple):
    """`peaks` has the largest sample of each of the contour's steps."""

    reel: Reel
    contour: Contour
    peaks: Signal

    @classmethod
    def of(cls, bench: Bench, reel: Reel) -> Outline:
        contour = bench.contour_of(reel)
        return cls(reel, contour, _peaks(bench, reel, 0, len(contour)))

    def following(self, bench: Bench, reel: Reel) -> Outline:
        if reel is self.reel:
            return self
        step, old = STEP_SECONDS * bench.rate, self.reel
        head = _shared_frames(old.pieces, reel.pieces)
        tail = _shared_frames(
            *((piece[::-1] for piece in each.pieces[::-1]) for each in (old, reel))
        )
        steps = int(np.ceil(reel.frames / step))
        first = max(0, int(head / step) - _MARGIN_STEPS)
        kept = max(0, min(int(tail / step) - _MARGIN_STEPS, min(steps, len(self.peaks)) - first))
        start, end = round(first * step), round((steps - kept) * step)
        heard, origin = bench._heard(reel, start, end)
        middle = heard._readings[round(first - origin / STEP_SECONDS) :][: steps - kept - first]
        readings, after = self.contour._readings, len(self.peaks) - kept
        contour = Contour(np.concatenate([readings[:first], middle, readings[after:]]))
        peaks = [
            self.peaks[:first],
            _peaks(bench, reel, first, first + len(middle)),
            self.peaks[after:],
        ]
        return Outline(reel, contour, np.concatenate(peaks))


def _peaks(bench: Bench, reel: Reel, first: int, end: int) -> Signal:
    edges = np.round(np.arange(first, end + 1) * STEP_SECONDS * bench.rate).astype(int)
    peaks = [np.zeros(0, np.float32)]
    for at in range(0, end - first, 2000):
        some = edges[at : at + 2001]
        sound = np.concatenate(list(bench.mix(reel, some[0], some[-1])))
        peaks.append(np.maximum.reduceat(np.abs(sound), some[:-1] - some[0]))
    return np.concatenate(peaks)
