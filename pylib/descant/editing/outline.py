"""A take's pitch line and waveform, kept up to date by listening again only to what has changed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core import Contour, Frames, Signal
from ..core.contour import STEP_SECONDS
from .piece_table import PieceTable
from .reshape import RenderContext

# A change is heard in the readings this far from it.
_MARGIN_STEPS = 10


def _shared_frames(old: Iterable[Frames], new: Iterable[Frames]) -> int:
    """How far two piece tables run through the same memory."""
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

    audio: PieceTable
    contour: Contour
    peaks: Signal

    @classmethod
    def of(cls, context: RenderContext, audio: PieceTable) -> Outline:
        contour = context.contour_of(audio)
        return cls(audio, contour, _peaks(context, audio, 0, len(contour)))

    def following(self, context: RenderContext, audio: PieceTable) -> Outline:
        if audio is self.audio:
            return self
        step, old = STEP_SECONDS * context.rate, self.audio
        head = _shared_frames(old.pieces, audio.pieces)
        tail = _shared_frames(
            *((piece[::-1] for piece in each.pieces[::-1]) for each in (old, audio))
        )
        steps = int(np.ceil(audio.frames / step))
        first = max(0, int(head / step) - _MARGIN_STEPS)
        kept = max(0, min(int(tail / step) - _MARGIN_STEPS, min(steps, len(self.peaks)) - first))
        start, end = round(first * step), round((steps - kept) * step)
        heard, origin = context._heard(audio, start, end)
        middle = heard._readings[round(first - origin / STEP_SECONDS) :][: steps - kept - first]
        readings, after = self.contour._readings, len(self.peaks) - kept
        contour = Contour(np.concatenate([readings[:first], middle, readings[after:]]))
        peaks = [
            self.peaks[:first],
            _peaks(context, audio, first, first + len(middle)),
            self.peaks[after:],
        ]
        return Outline(audio, contour, np.concatenate(peaks))


def _peaks(context: RenderContext, audio: PieceTable, first: int, end: int) -> Signal:
    edges = np.round(np.arange(first, end + 1) * STEP_SECONDS * context.rate).astype(int)
    peaks = [np.zeros(0, np.float32)]
    for at in range(0, end - first, 2000):
        some = edges[at : at + 2001]
        sound = np.concatenate(list(context.mix(audio, some[0], some[-1])))
        peaks.append(np.maximum.reduceat(np.abs(sound), some[:-1] - some[0]))
    return np.concatenate(peaks)
