"""Changing the tempo without changing the pitch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Frames, Signal
from ..core.binding import call, ffi, lib
from ..core.paths import PathName
from ..io.blocks import BLOCK_FRAMES, Progress, mixed
from ..io.encoding import check_target
from ..io.recording import Recording
from ..io.source import Samples
from .render import Rendered, write_like


def stretched(
    blocks: Iterable[Frames], weights: Signal, sample_rate: float, tempo: float
) -> Iterator[Signal]:
    """All channels are spliced alike, where their mix by `weights` allows it."""
    channels = len(weights)
    stretcher = call(lib.dsc_stretch_create, sample_rate, channels, tempo)
    stretcher = ffi.gc(stretcher, lib.dsc_stretch_destroy)

    def ready() -> Iterator[Signal]:
        while True:
            out = np.empty((BLOCK_FRAMES, channels), np.float32)
            frames = lib.dsc_stretch_read(stretcher, ffi.from_buffer("float[]", out), len(out))
            if not frames:
                return
            yield out[:frames]

    for block in blocks:
        sound = ffi.from_buffer("float[]", np.ascontiguousarray(block, np.float32))
        mix = ffi.from_buffer("float[]", mixed(block, weights))
        call(lib.dsc_stretch_write, stretcher, sound, mix, len(block))
        yield from ready()
    call(lib.dsc_stretch_finish, stretcher)
    yield from ready()


def stretch(samples: ArrayLike, sample_rate: float, tempo: float) -> Signal:
    """An array at `tempo` times its speed, from 0.1 to 4, with its pitch and channels."""
    source = Samples(samples, sample_rate)
    blocks = stretched(source.channel_blocks(), source.weights, source.file_rate, tempo)
    return source.shaped_alike(blocks, source.channels)


def stretch_file(
    source: PathName, target: PathName, tempo: float, *, progress: Progress | None = None
) -> Rendered:
    """Write a recording at `tempo` times its speed, from 0.1 to 4, with its pitch and channels."""
    recording = Recording.of(source)
    path = check_target(target, [source])
    blocks = recording.channel_blocks(progress)
    sound = stretched(blocks, recording.weights, recording.file_rate, tempo)
    return write_like(recording, [path], sound, recording.channels)
