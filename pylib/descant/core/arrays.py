"""Arrays as users bring them, and as the core takes them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import DescantError

Signal = NDArray[np.float32]

Frames = NDArray[np.floating[Any]]
"""Sound of shape (frames, channels)."""


_MOST_CHANNELS = 1024


def _real(samples: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(samples)
    except ValueError as error:
        raise DescantError("the channels of an array must be equally long") from error
    if array.dtype.kind not in "fiu":
        raise DescantError(f"samples must be real numbers, not {array.dtype}")
    return array


def scaled(samples: ArrayLike) -> Frames:
    """Floats, with an integer type's full scale at 1. Those of 64 bits count as 16 or 32."""
    array = _real(samples)
    if array.dtype.kind == "f":
        return array
    bits, unsigned = 8 * array.itemsize, array.dtype.kind == "u"
    if bits == 64:
        peak = np.abs(array, dtype=float).max(initial=0)
        bits, unsigned = 1 if peak <= 1 else 16 if peak <= 2**15 else 32, False
    floats = array.astype(np.float32 if bits <= 16 else float)
    return np.asarray(floats / 2 ** (bits - 1) - unsigned)


def has_rows(samples: ArrayLike) -> bool:
    """Whether its channels are rows, as librosa has them."""
    shape = np.shape(samples)
    return len(shape) == 2 and 0 < shape[0] < shape[1] > 2


def columns(samples: ArrayLike) -> Frames:
    """Any sound, as floats of shape (frames, channels)."""
    array = scaled(samples)
    array = array[:, None] if array.ndim == 1 else array.T if has_rows(array) else array
    if array.ndim != 2 or not 0 < array.shape[1] <= _MOST_CHANNELS:
        raise DescantError(f"expected one or more channels of samples, not shape {array.shape}")
    return array


def mono(samples: ArrayLike) -> Signal:
    """One channel, as the core takes it: the mean, if there are several."""
    array = columns(samples)
    return np.ascontiguousarray(array.mean(1) if array.shape[1] > 1 else array[:, 0], np.float32)


def line_of(numbers: ArrayLike) -> Signal:
    """A signal that is not sound, such as one of Hz. Integers keep their values."""
    array = _real(numbers)
    array = array[:, 0] if array.ndim == 2 and array.shape[1] == 1 else array
    if array.ndim != 1:
        raise DescantError(f"expected one line of values, not an array of shape {array.shape}")
    return np.ascontiguousarray(array, np.float32)


def channels(samples: ArrayLike, count: int) -> list[Signal]:
    """The columns of an array of shape (frames, count), or the rows of its transpose."""
    array = scaled(samples)
    if array.ndim != 2 or count not in array.shape:
        raise DescantError(f"expected an array of shape (frames, {count}), not {array.shape}")
    return [line_of(channel) for channel in (array.T if array.shape[1] == count else array)]


def control(values: ArrayLike, frames: int) -> Signal:
    """`line_of`, for what may be given as one number."""
    return line_of(np.full(frames, values) if np.ndim(values) == 0 else values)
