"""Sound that can be gone through again and again, from a file or from an array."""

import abc
import functools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import Frames, Signal
from ..core.arrays import columns, has_rows
from ..core.tracker import levels_of
from .blocks import (
    BLOCK_FRAMES,
    BlockReader,
    Progress,
    channel_products,
    check_rate,
    finite,
    gathered,
    image_axes,
    mixed,
    resampled,
    weights_of,
    working_rate,
)
from .tags import NO_TAGS, Tags

# Two microphones on one sound have spectra more alike than this, and a voice and a guitar do not.
_ALIKE = 0.55
_SPECTRUM_FRAMES = 2048


class Source(abc.ABC):
    """`sample_rate` and `frames` are those of `blocks`, and differ from `file_rate` and
    `file_frames` only where the core cannot run at the sound's own rate."""

    name: str
    file_rate: int
    file_frames: int
    channels: int
    subtype: str = "FLOAT"
    tags: Tags = NO_TAGS

    @abc.abstractmethod
    def channel_blocks(
        self, progress: Progress | None = None, dtype: str = "float32"
    ) -> Iterator[Frames]:
        """The sound as it is."""

    @property
    def sample_rate(self) -> int:
        return working_rate(self.file_rate)

    @property
    def frames(self) -> int:
        return round(self.file_frames * self.sample_rate / self.file_rate)

    def length(self) -> int:
        """`file_frames`, for certain."""
        return self.file_frames

    @functools.cached_property
    def _products(self) -> Frames:
        return channel_products(self.channel_blocks(), self.channels)

    @functools.cached_property
    def weights(self) -> Signal:
        return weights_of(self._products)

    @functools.cached_property
    def axes(self) -> Frames:
        return image_axes(self._products)

    @functools.cached_property
    def levels(self) -> Any:
        return levels_of(self.blocks_at(self.file_rate))

    @functools.cached_property
    def channels_differ(self) -> bool:
        """Whether the channels that are mixed hold different sounds."""
        used = np.flatnonzero(self.weights)
        products = np.zeros((len(used), len(used)))
        for block in self.channel_blocks() if len(used) > 1 else ():
            piece = block[:_SPECTRUM_FRAMES, used]
            spectra = np.abs(np.fft.rfft(piece * np.hanning(len(piece))[:, None], axis=0))[2:]
            products += spectra.T @ spectra
        powers = products.diagonal()
        return bool((products < _ALIKE * np.sqrt(np.outer(powers, powers))).any())

    def blocks(self, progress: Progress | None = None) -> Iterator[Signal]:
        """The mix of the channels."""
        return self.blocks_at(self.sample_rate, progress)

    def blocks_at(self, sample_rate: float, progress: Progress | None = None) -> Iterator[Signal]:
        """The same at another rate."""
        weights = self.weights
        blocks = (mixed(block, weights) for block in self.channel_blocks(progress))
        return resampled(blocks, self.file_rate, sample_rate)

    def channel_readers(self, rotated: bool = False) -> list[BlockReader]:
        """Each channel alone, or each of the `axes`, at `sample_rate`."""
        columns = self.axes if rotated else np.eye(self.channels, dtype=np.float32)

        def alone(index: int) -> Iterator[Signal]:
            blocks = (mixed(block, columns[:, index]) for block in self.channel_blocks())
            return resampled(blocks, self.file_rate, self.sample_rate)

        return [BlockReader(alone(index)) for index in range(self.channels)]


class Samples(Source):
    """An array of any type, with its channels as columns or as rows."""

    name = "the array"

    def __init__(self, samples: ArrayLike, sample_rate: float) -> None:
        check_rate(sample_rate)
        self._sound = columns(samples)
        self._flat, self._rows = np.ndim(samples) == 1, has_rows(samples)
        self.file_rate = round(sample_rate)
        self.file_frames, self.channels = self._sound.shape

    def channel_blocks(
        self, progress: Progress | None = None, dtype: str = "float32"
    ) -> Iterator[Frames]:
        for at in range(0, self.file_frames, BLOCK_FRAMES):
            yield finite(np.asarray(self._sound[at : at + BLOCK_FRAMES], dtype))

    def shaped_alike(self, blocks: Iterable[Frames], channels: int) -> Signal:
        """A result, laid out as the samples were."""
        sound = np.asarray(gathered(blocks, channels), np.float32)
        return sound[:, 0] if self._flat and channels == 1 else sound.T if self._rows else sound
