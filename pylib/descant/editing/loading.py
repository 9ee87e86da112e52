"""A whole sound in memory, exactly as it is in its file."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core import DescantError, Frames, PathName, Signal
from ..io.blocks import gathered, mixed, resampled
from ..io.encoding import dtype_for
from ..io.recording import Recording
from ..io.source import Samples, Source
from ..io.tags import NO_TAGS, Tags

MOST_SAMPLES = 2**29
"""In all channels together: over 90 minutes of stereo at 48 kHz."""


class Loaded(NamedTuple):
    sound: Frames
    rate: int
    weights: Signal
    subtype: str
    path: Path | None
    tags: Tags = NO_TAGS

    @property
    def name(self) -> str:
        return self.path.name if self.path else "array"


def check_size(samples: float) -> None:
    if not samples <= MOST_SAMPLES:
        raise DescantError(f"a take can hold {MOST_SAMPLES} samples in all, and this needs more")


def _within_size(blocks: Iterable[Frames]) -> Iterator[Frames]:
    """Some files do not say how long they are."""
    samples = 0
    for block in blocks:
        check_size(samples := samples + block.size)
        yield block


def load(source: PathName | ArrayLike, sample_rate: int | None) -> Loaded:
    origin: Source
    if isinstance(source, str | os.PathLike):
        origin = file = Recording.of(source)
        if sample_rate not in (None, file.file_rate):
            raise DescantError(f"{file.path} is at {file.file_rate} Hz, not {sample_rate}")
        path, dtype = file.path, dtype_for(file.subtype)
    elif sample_rate is None:
        raise DescantError("an array needs its sample_rate")
    else:
        origin = array = Samples(source, sample_rate)
        if not array.file_frames:
            raise DescantError("the array holds no sound")
        path, dtype = None, np.result_type(array._sound.dtype, np.float32).name
    check_size(origin.file_frames * origin.channels)
    sound = gathered(_within_size(origin.channel_blocks(dtype=dtype)), origin.channels, dtype)
    return Loaded(sound, origin.file_rate, origin.weights, origin.subtype, path, origin.tags)


def conformed(other: Loaded, like: Loaded) -> Frames:
    """One sound at another's rate, and on the channels where that one has its voice."""
    sound = other.sound
    if sound.shape[1] != like.sound.shape[1]:
        sound = mixed(sound, other.weights)[:, None] * np.sign(like.weights)
    sound = np.concatenate(list(resampled([sound], other.rate, like.rate)))
    return sound.astype(like.sound.dtype)
