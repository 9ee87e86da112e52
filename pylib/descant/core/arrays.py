"""Arrays as users bring them, and as the core takes them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import DescantError

Signal = NDArray[np.float32]

Frames = NDArray[np.floating[Any]]
"""Sound of shape (frames, channels)."""


def mono(samples: ArrayLike) -> Signal:
    """One channel, as the core takes it."""
    array = np.asarray(samples)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise DescantError(f"expected one channel of samples, not an array of shape {array.shape}")
    if array.dtype.kind not in "fiu":
        raise DescantError(f"samples must be real numbers, not {array.dtype}")
    return np.ascontiguousarray(array, np.float32)


def channels(samples: ArrayLike, count: int) -> list[Signal]:
    """The columns of an array of shape (frames, count)."""
    array = np.asarray(samples)
    if array.ndim != 2 or array.shape[1] != count:
        raise DescantError(f"expected an array of shape (frames, {count}), not {array.shape}")
    return [mono(column) for column in array.T]


def control(values: ArrayLike, frames: int) -> Signal:
    """A signal that may be given as one number."""
    return mono(np.full(frames, values) if np.ndim(values) == 0 else values)
