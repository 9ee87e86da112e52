"""Whole recordings through the live processors, with the latency taken out."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.arrays import Frames, Signal
from ..io.blocks import BLOCK_FRAMES, Progress, resampled
from ..io.encoding import check_target, write_together
from ..io.recording import Recording
from ..processors.harmony import Key


class Rendered(NamedTuple):
    """The length of what was written, and how far it was turned down to keep it from clipping.

    `key` is the key that was found, if one had to be.
    """

    seconds: float
    gain_db: float
    key: Key | None = None


def silence(frames: int) -> Iterator[Signal]:
    for start in range(0, frames, BLOCK_FRAMES):
        yield np.zeros(min(BLOCK_FRAMES, frames - start), np.float32)


def _without_first(frames: int, blocks: Iterable[Signal]) -> Iterator[Signal]:
    for block in blocks:
        yield block[frames:]
        frames = max(0, frames - len(block))


def write_like(
    recording: Recording, targets: Sequence[Path], blocks: Iterable[Frames], channels: int
) -> Rendered:
    """Write files at a recording's own rate and depth, each from its own `channels` columns."""
    frames = 0

    def counted() -> Iterator[Frames]:
        nonlocal frames
        for block in blocks:
            frames += len(block)
            yield block

    gain = write_together(targets, counted(), recording.file_rate, channels, recording.subtype)
    return Rendered(frames / recording.file_rate, 20 * math.log10(gain))


def render(
    recording: Recording,
    target: Path,
    process: Callable[[Signal], Signal],
    *,
    channels: int,
    latency: int,
    tail: int = 0,
    progress: Progress | None,
    stems: Sequence[Path] = (),
) -> Rendered:
    """Write what `process` makes of a recording and `tail` more frames, less its `latency`.

    Any columns after the first `channels` go to the `stems`.
    """
    targets = [check_target(path, [recording.path]) for path in (target, *stems)]
    rate, file_rate = recording.sample_rate, recording.file_rate

    def output() -> Iterator[Signal]:
        # Resampling rounds the length, so a little more is made and the end is then cut.
        sound = itertools.chain(recording.blocks(progress), silence(latency + tail + 16))
        left = round(tail * file_rate / rate)
        for block in resampled(_without_first(latency, map(process, sound)), rate, file_rate):
            kept = block[: recording.file_frames + left] if recording.file_frames else block
            left -= len(kept)
            yield kept

    return write_like(recording, targets, output(), channels)
