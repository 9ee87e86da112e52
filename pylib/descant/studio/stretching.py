"""Changing the tempo without changing the pitch."""

from collections.abc import Iterable, Iterator

from numpy.typing import ArrayLike

from ..core import Frames, PathName, Signal
from ..core.services import time_stretch
from ..io.blocks import Progress, mixed
from ..io.encoding import check_target
from ..io.recording import Recording
from ..io.source import Samples
from .render import Rendered, write_like


def stretched(
    blocks: Iterable[Frames], weights: Signal, sample_rate: float, tempo: float
) -> Iterator[Signal]:
    """All channels are spliced alike, where their mix by `weights` allows it."""
    pairs = ((block, mixed(block, weights)) for block in blocks)
    return time_stretch(pairs, sample_rate, len(weights), tempo)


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
    markers = recording.tags.markers.retimed(lambda seconds: seconds / (tempo or 1))
    return write_like(recording, [path], sound, recording.channels, markers)
