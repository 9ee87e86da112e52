"""Whole recordings through the live processors, with the latency taken out."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..core import Frames, PathName, Signal
from ..io.blocks import Progress, only_first, processed
from ..io.encoding import check_target, write_together
from ..io.markers import Markers
from ..io.recording import Recording
from ..io.source import Samples, Source
from ..processors.harmony import Key


class Rendered(NamedTuple):
    """The length of what was written, and how far it was turned down to keep it from clipping.

    `key` is the key that was found, if one had to be.
    """

    seconds: float
    gain_db: float
    key: Key | None = None


def write_like(
    recording: Recording,
    targets: Sequence[Path],
    blocks: Iterable[Frames],
    channels: int,
    markers: Markers | None = None,
) -> Rendered:
    """Write files with a recording's rate, depth and tags, each from its `channels` columns."""
    frames = 0

    def counted() -> Iterator[Frames]:
        nonlocal frames
        for block in blocks:
            frames += len(block)
            yield block

    tags = recording.tags._replace(markers=markers or recording.tags.markers)
    gain = write_together(
        targets, counted(), recording.file_rate, channels, recording.subtype, tags=tags
    )
    return Rendered(frames / recording.file_rate, 20 * math.log10(gain))


class Job(NamedTuple):
    """What to make of a sound's mix. It gives `channels` columns, `latency` frames late, and rings
    on for `tail` more."""

    process: Callable[[Signal], Signal]
    channels: int
    latency: int
    tail: int = 0

    def blocks(self, source: Source, progress: Progress | None = None) -> Iterator[Signal]:
        """At the source's own rate, and lined up with it."""
        rate = source.file_rate
        made = processed(
            source.blocks_at(rate, progress), rate, self.process, self.latency, self.tail
        )
        return only_first(source.length() + round(self.tail * rate / source.sample_rate), made)

    def array(self, source: Samples) -> Signal:
        return source.shaped_alike(self.blocks(source), self.channels)

    def write(
        self,
        recording: Recording,
        target: PathName,
        progress: Progress | None,
        stems: Sequence[Path] = (),
    ) -> Rendered:
        """Any columns after the first `channels` go to the `stems`."""
        targets = [check_target(path, [recording.path]) for path in (target, *stems)]
        return write_like(recording, targets, self.blocks(recording, progress), self.channels)
