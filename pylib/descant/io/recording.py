"""Reading sound files, a block at a time."""

from __future__ import annotations

import contextlib
import functools
import os
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from ..core.arrays import Frames, Signal
from ..core.errors import DescantError, DescantWarning, cause_of
from ..core.paths import PathName
from .blocks import (
    BLOCK_FRAMES,
    LONGEST_HOURS,
    Progress,
    check_rate,
    finite,
    levels_of,
    mixed,
    mixing_weights,
    resampled,
    working_rate,
)

_UNKNOWN_LENGTH = 2**62


def _was_cut_short(log: str) -> bool:
    """libsndfile shortens such a file to what is there, and says so only in its log."""
    sizes = re.findall(r"(?:data|SSND) : (\d+) \(should be (\d+)", log)
    # A program that writes to a pipe cannot know the size, and gives the largest.
    too_few = any(int(found) < int(said) < 2**31 - 2**24 for said, found in sizes)
    return too_few or "lacks an end-of-stream bit" in log


class _Onwards(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after every read, and each seek leaves a hole in the sound of an MP3."""

    def seekable(self) -> bool:
        return False


class Recording:
    """A sound file, heard as one channel.

    `sample_rate` and `frames` are those of `blocks`, and differ from `file_rate` and `file_frames`
    only where the core cannot run at the file's rate.
    """

    def __init__(self, path: PathName) -> None:
        self.path = Path(path)
        with self._open() as file:
            self.file_rate: int = file.samplerate
            self.file_frames: int = file.frames if file.frames < _UNKNOWN_LENGTH else 0
            self.channels: int = file.channels
            self.subtype: str = file.subtype
            self._cut_short = _was_cut_short(file.extra_info)
        check_rate(self.file_rate, self.path)
        self._check_length(self.file_frames)
        self.sample_rate = working_rate(self.file_rate)
        self.frames = round(self.file_frames * self.sample_rate / self.file_rate)

    def __fspath__(self) -> str:
        return str(self.path)

    @classmethod
    def of(cls, source: PathName) -> Recording:
        """Saves opening a file again, and finding its mix again."""
        return source if isinstance(source, cls) else cls(source)

    def _check_length(self, frames: int) -> None:
        if frames > LONGEST_HOURS * 3600 * self.file_rate:
            raise DescantError(f"{self.path} is longer than the limit of {LONGEST_HOURS} hours")

    @contextlib.contextmanager
    def _open(self) -> Iterator[soundfile.SoundFile]:
        try:
            if self.path.is_fifo() or self.path.is_char_device():
                raise OSError("it must be a file, since it is read more than once")
            # libsndfile says only "System error" about a file that is missing or forbidden.
            with self.path.open("rb") as stream:
                if not stream.read(1):
                    raise OSError("the file is empty")
            with _Onwards(os.fsencode(self.path)) as file:
                yield file
        except (OSError, TypeError, soundfile.SoundFileError) as error:
            raise DescantError(f"cannot read {self.path} as sound: {cause_of(error)}") from error

    def channel_blocks(
        self, progress: Progress | None = None, dtype: str = "float32"
    ) -> Iterator[Frames]:
        """The sound as it is in the file. A damaged file gives what it has, and a warning."""
        done, damaged = 0, False
        with self._open() as file:
            while not damaged:
                block = np.full((BLOCK_FRAMES, self.channels), np.nan, dtype)
                try:
                    block = file.read(BLOCK_FRAMES, out=block)
                except soundfile.SoundFileError:
                    block = block[~np.isnan(block[:, -1])]
                    damaged = True
                if not len(block):
                    break
                done += len(block)
                self._check_length(done)
                yield finite(block)
                if progress:
                    progress(done, max(done, self.file_frames))
        if done == 0:
            raise DescantError(f"{self.path} holds no sound")
        # An MP3 file without a table of contents can only be guessed at.
        promised = self.file_frames * (0.9 if self.subtype.startswith("MPEG") else 1)
        if self._cut_short or damaged or done < promised:
            seconds = done / self.file_rate
            message = f"{self.path} is damaged or cut short; using its first {seconds:.2f} s"
            warnings.warn(message, DescantWarning, stacklevel=1)
        self.file_frames, self._cut_short = done, False

    @functools.cached_property
    def weights(self) -> Signal:
        return mixing_weights(self.channel_blocks(), self.channels)

    @functools.cached_property
    def levels(self) -> Any:
        return levels_of(self.blocks_at(self.file_rate))

    def blocks(self, progress: Progress | None = None) -> Iterator[Signal]:
        """The mix of the channels."""
        return self.blocks_at(self.sample_rate, progress)

    def blocks_at(self, sample_rate: float, progress: Progress | None = None) -> Iterator[Signal]:
        """The same at another rate."""
        weights = self.weights
        blocks = (mixed(block, weights) for block in self.channel_blocks(progress))
        return resampled(blocks, self.file_rate, sample_rate)
