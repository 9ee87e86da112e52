"""Whole recordings through the live processors, with the latency taken out."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ._core import Setting
from .audiofile import (
    BLOCK_FRAMES,
    Frames,
    Progress,
    Recording,
    check_target,
    resampled,
    write_together,
)
from .contour import guided
from .errors import DescantError
from .harmony import Key
from .module import Signal
from .shift import PitchCorrect, Voices


class Rendered(NamedTuple):
    """The length of what was written, and how far it was turned down to keep it from clipping.

    `key` is the key that was found, if one had to be.
    """

    seconds: float
    gain_db: float
    key: Key | None = None


def _silence(frames: int) -> Iterator[Signal]:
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
        sound = itertools.chain(recording.blocks(progress), _silence(latency + tail + 16))
        left = round(tail * file_rate / rate)
        for block in resampled(_without_first(latency, map(process, sound)), rate, file_rate):
            kept = block[: recording.file_frames + left] if recording.file_frames else block
            left -= len(kept)
            yield kept

    return write_like(recording, targets, output(), channels)


def shift_file(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    semitones: float,
    *,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """Shift a recording into a mono file of the same length, as `harmonize_file` would write it.

    The keywords are those of `Voices`, such as `engine` and `formant`.
    """
    recording = Recording(source)
    voice = Voices(recording.sample_rate, voices=1, **parameters)
    try:
        voice.set(intervals=[semitones])
    except DescantError as error:
        raise DescantError(f"semitones must be -24 to 24, not {semitones}") from error
    process = guided(recording, [voice], voice.process)
    return render(
        recording, Path(target), process, channels=1, latency=voice.latency, progress=progress
    )


def correct_file(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    scala: Iterable[str | os.PathLike[str]] = (),
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """Tune a recording into a mono file of the same length, as `harmonize_file` would write it.

    The keywords are those of `PitchCorrect`. `scala` is a .scl file, and perhaps a .kbm after it.
    A file has no need to hurry, so `lookahead` defaults to 20 ms.
    """
    recording = Recording(source)
    corrector = PitchCorrect(recording.sample_rate, **{"lookahead": 20, **parameters})
    for path in scala:
        corrector.read(path)

    def process(block: Signal) -> Signal:
        return corrector.process(block).sound

    if corrector.settings["key"] == "auto":
        # Heard once through, it knows the key from the first note of the second pass.
        listen = guided(recording, [corrector], process)
        for block in itertools.chain(recording.blocks(), _silence(recording.sample_rate // 2)):
            listen(block)
    return render(
        recording,
        Path(target),
        guided(recording, [corrector], process),
        channels=1,
        latency=corrector.latency,
        progress=progress,
    )
