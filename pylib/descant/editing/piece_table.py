"""A piece table of sound: an edit is a new list of pieces, most of them the old ones."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterator, Sequence

import numpy as np

from ..core import Frames
from ..core.services import crossfade
from ..io.blocks import BLOCK_FRAMES

JOIN_SECONDS = 0.02


@dataclasses.dataclass(frozen=True, eq=False)
class PieceTable:
    """Places are in frames. There is always a piece, if only an empty one, to give the shape."""

    pieces: tuple[Frames, ...]

    @functools.cached_property
    def frames(self) -> int:
        return sum(map(len, self.pieces))

    def __add__(self, other: PieceTable) -> PieceTable:
        return PieceTable(self.pieces + other.pieces)

    def part(self, start: int, end: int | None = None) -> PieceTable:
        end = self.frames if end is None else end
        pieces, at = [], 0
        for piece in self.pieces:
            if at < end and at + len(piece) > start:
                pieces.append(piece[max(0, start - at) : end - at])
            at += len(piece)
        return PieceTable(tuple(pieces) or (self.pieces[0][:0],))

    def read(self, start: int, end: int) -> Frames:
        """A copy, with silence for whatever lies outside."""
        sound = np.concatenate(self.part(start, end).pieces)
        before = min(max(0, -start), end - start)
        after = end - start - before - len(sound)
        return np.pad(sound, ((before, after), (0, 0))) if before or after else sound

    def blocks(self, start: int = 0, end: int | None = None) -> Iterator[Frames]:
        """As `read`, a little at a time."""
        end = self.frames if end is None else end
        for at in range(start, end, 4 * BLOCK_FRAMES):
            yield self.read(at, min(end, at + 4 * BLOCK_FRAMES))

    @property
    def peak(self) -> float:
        return max(float(max(piece.max(initial=0), -piece.min(initial=0))) for piece in self.pieces)


def _fade_in(frames: int) -> Frames:
    return np.sin(np.pi / 2 * (np.arange(frames, dtype=np.float32)[:, None] + 0.5) / frames) ** 2


def _around(audio: PieceTable, place: int, half: int) -> Frames:
    """A join's frames and its margins. An end of the sound within the join is faded, not cut."""
    start = place - 3 * half
    sound = audio.read(start, place + 3 * half).astype(np.float32)
    if place - half < 0:
        sound[-start : -start + half] *= _fade_in(half)
    if place + half > audio.frames:
        sound[audio.frames - start - half : audio.frames - start] *= _fade_in(half)[::-1]
    return sound


def splice(left: PieceTable, end: int, right: PieceTable, start: int, half: int) -> PieceTable:
    """`left` up to `end` and `right` from `start`, joined over `half` frames to either side."""
    before, after = left.part(0, end), right.part(start)
    if before.frames == 0 and start > 0:
        fade = min(half, after.frames)
        return PieceTable((after.read(0, fade) * _fade_in(fade),)) + after.part(fade)
    if after.frames == 0 and end < left.frames:
        fade = min(half, end)
        return before.part(0, end - fade) + PieceTable(
            (left.read(end - fade, end) * _fade_in(fade)[::-1],)
        )
    half = min(half, before.frames, after.frames)
    if half == 0:
        return before + after

    sounds = _around(left, end, half), _around(right, start, half)
    ceiling = max(1, *(np.abs(sound).max() for sound in sounds))
    piece = crossfade(*sounds).clip(-ceiling, ceiling).astype(left.pieces[0].dtype)
    return left.part(0, end - half) + PieceTable((piece,)) + after.part(half)


def replace(
    audio: PieceTable, start: int, end: int, new: Frames, margin: int, halves: Sequence[int]
) -> PieceTable:
    """`new`, less a margin at each end, in place of a stretch. Both joins lie inside it.

    The table takes `new` over, and may change it.
    """
    length = len(new) - 2 * margin
    first, last = (min(half, (end - start) // 4, length // 4) for half in halves)
    # A shifted voice can peak higher. Turning that down here spares the rest of the take.
    ceiling = max(0.99, audio.part(start, end).peak)
    new *= ceiling / max(ceiling, PieceTable((new[margin : margin + length],)).peak)
    patch = PieceTable(
        (new.clip(-ceiling, ceiling, out=new).astype(audio.pieces[0].dtype, copy=False),)
    )
    head = (
        splice(audio, start + first, patch, margin + first, first) if start else patch.part(margin)
    )
    if end == audio.frames:
        return head.part(0, start + length)
    return splice(head, start + length - last, audio, end - last, last)
