"""A whole sound in memory, exactly as it is in its file."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Frames, Signal
from ..core.errors import DescantError
from ..core.paths import PathName
from ..io.blocks import check_rate, finite, mixed, mixing_weights, resampled
from ..io.encoding import dtype_for
from ..io.recording import Recording

MOST_SAMPLES = 2**29
"""In all channels together: over 90 minutes of stereo at 48 kHz."""

_MOST_CHANNELS = 1024


class Loaded(NamedTuple):
    sound: Frames
    rate: int
    weights: Signal
    subtype: str
    path: Path | None

    @property
    def name(self) -> str:
        return self.path.name if self.path else "array"


def check_size(samples: float) -> None:
    if not samples <= MOST_SAMPLES:
        raise DescantError(f"a take can hold {MOST_SAMPLES} samples in all, and this needs more")


def load(source: PathName | ArrayLike, sample_rate: int | None) -> Loaded:
    if isinstance(source, str | os.PathLike):
        file = Recording(source)
        if sample_rate not in (None, file.file_rate):
            raise DescantError(f"{file.path} is at {file.file_rate} Hz, not {sample_rate}")
        check_size(file.file_frames * file.channels)
        blocks = list(file.channel_blocks(dtype=dtype_for(file.subtype)))
        weights = mixing_weights(blocks, file.channels)
        return Loaded(np.concatenate(blocks), file.file_rate, weights, file.subtype, file.path)

    if sample_rate is None:
        raise DescantError("an array needs its sample_rate")
    check_rate(sample_rate)
    array = np.asarray(source)
    array = array[:, None] if array.ndim == 1 else array
    if (
        array.dtype.kind != "f"
        or array.ndim != 2
        or not array.size
        or array.shape[1] > _MOST_CHANNELS
    ):
        found = f"{array.dtype} of shape {np.shape(source)}"
        raise DescantError(f"expected floats of shape (frames,) or (frames, channels), not {found}")
    check_size(array.size)
    sound = finite(np.array(array, np.result_type(array.dtype, np.float32), order="C"))
    return Loaded(sound, round(sample_rate), mixing_weights([sound], sound.shape[1]), "FLOAT", None)


def conformed(other: Loaded, like: Loaded) -> Frames:
    """One sound at another's rate, and on the channels where that one has its voice."""
    sound = other.sound
    if sound.shape[1] != like.sound.shape[1]:
        sound = mixed(sound, other.weights)[:, None] * np.sign(like.weights)
    sound = np.concatenate(list(resampled([sound], other.rate, like.rate)))
    return sound.astype(like.sound.dtype)
