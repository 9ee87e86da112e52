"""Sound as a stream of blocks: mixing it, resampling it and cutting it to size."""

import itertools
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import soxr

from ..core import DescantError, Frames, Signal
from ..core.services import MAX_RATE, MIN_RATE

BLOCK_FRAMES = 16384
LOWEST_RATE = 1000
HIGHEST_RATE = 1_536_000
LONGEST_HOURS = 24

Progress = Callable[[int, int], None]
"""Called with the work done and the work in all."""

# A channel with less of the loudest one's power is an unused input.
_UNUSED_CHANNEL = 0.01
_OPPOSITE_CORRELATION = -0.3
_VORBIS_ORDERS = {
    3: [0, 2, 1],
    5: [0, 2, 1, 3, 4],
    6: [0, 2, 1, 4, 5, 3],
    7: [0, 2, 1, 5, 6, 4, 3],
    8: [0, 2, 1, 6, 7, 4, 5, 3],
}


def check_rate(rate: float, name: object = "the sound") -> None:
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        allowed = f"{LOWEST_RATE} to {HIGHEST_RATE} Hz"
        raise DescantError(f"{name}: the sample rate must be {allowed}, not {rate}")


def working_rate(rate: float) -> int:
    """The nearest rate at which the core runs."""
    return int(min(max(round(rate), MIN_RATE), MAX_RATE))


def finite(block: Frames) -> Frames:
    """What is not a number counts as silence, as it does in the core."""
    return block if np.isfinite(block).all() else np.nan_to_num(block, nan=0, posinf=0, neginf=0)


def channel_products(blocks: Iterable[Frames], channels: int) -> Frames:
    """The covariance of the channels, times the length."""
    products = np.zeros((channels, channels))
    for block in blocks if channels > 1 else ():
        centred = block - block.mean(axis=0, dtype=float)
        products += centred.T @ centred
    return products


def image_axes(products: Frames) -> Frames:
    """A rotation, like that to mid and side, which puts the main sound in one column alone.

    A channel that has little in common with the loudest stays by itself.
    """
    powers, axes = products.diagonal(), np.eye(len(products), dtype=np.float32)
    least = -_OPPOSITE_CORRELATION * np.sqrt(powers * powers.max())
    shared = np.flatnonzero(np.abs(products[powers.argmax()]) > least)
    axes[np.ix_(shared, shared)] = np.linalg.eigh(products[np.ix_(shared, shared)])[1]
    return axes


def vorbis_order(channels: int) -> list[int]:
    """For each channel of an Ogg file, its place in a WAV file. Ogg's centre is second."""
    return _VORBIS_ORDERS.get(channels, list(range(channels)))


def weights_of(products: Frames) -> Signal:
    """The mean of the channels, without unused ones, and with any in opposite phase turned over."""
    powers = products.diagonal()
    loudest = powers.argmax()
    opposite = products[loudest] < _OPPOSITE_CORRELATION * np.sqrt(powers * powers[loudest])
    used = powers >= _UNUSED_CHANNEL * powers[loudest]
    return np.asarray(np.where(opposite, -1, 1) * used / used.sum(), np.float32)


def mixed(block: Frames, weights: Signal) -> Signal:
    return np.ascontiguousarray(block[:, 0] if len(weights) == 1 else block @ weights, np.float32)


def resampled(blocks: Iterable[Signal], rate: float, new_rate: float) -> Iterator[Signal]:
    if rate == new_rate:
        yield from blocks
        return
    stream = None
    for block in blocks:
        stream = stream or soxr.ResampleStream(rate, new_rate, int(np.prod(block.shape[1:])))
        yield stream.resample_chunk(np.ascontiguousarray(block, np.float32))
    if stream:
        yield stream.resample_chunk(np.zeros((0, *block.shape[1:]), np.float32), last=True)


class BlockReader:
    """Blocks of any size, handed out in the sizes that are asked for, and then silence."""

    def __init__(self, blocks: Iterable[Signal]) -> None:
        self._blocks = iter(blocks)
        self._ahead: Signal = np.zeros(0, np.float32)

    def take(self, frames: int) -> Signal:
        while len(self._ahead) < frames:
            more = next(self._blocks, None)
            missing = np.zeros(frames - len(self._ahead), np.float32)
            self._ahead = np.concatenate([self._ahead, missing if more is None else more])
        taken, self._ahead = self._ahead[:frames], self._ahead[frames:]
        return taken

    def fill(self, sound: Signal) -> None:
        for at in range(0, len(sound), BLOCK_FRAMES):
            sound[at : at + BLOCK_FRAMES] = self.take(min(BLOCK_FRAMES, len(sound) - at))


def silence(frames: int) -> Iterator[Signal]:
    for start in range(0, frames, BLOCK_FRAMES):
        yield np.zeros(min(BLOCK_FRAMES, frames - start), np.float32)


def without_first(frames: int, blocks: Iterable[Signal]) -> Iterator[Signal]:
    for block in blocks:
        yield block[frames:]
        frames = max(0, frames - len(block))


def only_first(frames: int, blocks: Iterable[Signal]) -> Iterator[Signal]:
    for block in blocks:
        yield block[:frames]
        frames = max(0, frames - len(block))


def processed(
    blocks: Iterable[Signal],
    rate: int,
    process: Callable[[Signal], Signal],
    latency: int,
    tail: int = 0,
) -> Iterator[Signal]:
    """Sound at any rate through a process at the `working_rate`, with its latency taken out.

    Resampling rounds the length, so a little more is made than the sound and its `tail`.
    """
    inner = working_rate(rate)
    sound = itertools.chain(resampled(blocks, rate, inner), silence(latency + tail + 16))
    return resampled(without_first(latency, map(process, sound)), inner, rate)


def gathered(blocks: Iterable[Frames], channels: int, dtype: str = "float32") -> Frames:
    """One array, without the moment at which the blocks and their copy are both in memory."""
    memory = bytearray()
    for block in blocks:
        memory += np.asarray(block, dtype).tobytes()
    return np.frombuffer(memory, dtype).reshape(-1, channels)
