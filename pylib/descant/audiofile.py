"""Sound files, read and written a block at a time."""

from __future__ import annotations

import contextlib
import functools
import os
import re
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from ._core import ffi, lib
from .errors import DescantError, DescantWarning, cause_of
from .files import PathName, check_output, replacing
from .module import Signal

BLOCK_FRAMES = 16384
LOWEST_RATE = 1000
HIGHEST_RATE = 1_536_000
LONGEST_HOURS = 24

Progress = Callable[[int, int], None]
"""Called with the work done and the work in all."""

Frames = NDArray[np.floating[Any]]
"""Sound of shape (frames, channels)."""

FORMATS = {
    ".wav": "WAV",
    ".flac": "FLAC",
    ".aif": "AIFF",
    ".aiff": "AIFF",
    ".caf": "CAF",
    ".ogg": "OGG",
    ".mp3": "MP3",
}
# Lossy coders overshoot, so they need more room below full scale.
_CEILINGS = {"OGG": 0.8, "MP3": 0.8}
_LOSSLESS_CEILING = 0.98
_LARGEST_RIFF_BYTES = 2**32 - 2**16
_MP3_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)
_MOST_CHANNELS = {"MP3": 2, "FLAC": 8, "OGG": 255}
_UNKNOWN_LENGTH = 2**62

# A channel with less of the loudest one's power is an unused input.
_UNUSED_CHANNEL = 0.01
_OPPOSITE_CORRELATION = -0.3


def check_rate(rate: float, name: object = "the sound") -> None:
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        allowed = f"{LOWEST_RATE} to {HIGHEST_RATE} Hz"
        raise DescantError(f"{name}: the sample rate must be {allowed}, not {rate}")


def working_rate(rate: float) -> int:
    """The nearest rate at which the core runs."""
    return int(min(max(round(rate), lib.DSC_MIN_RATE), lib.DSC_MAX_RATE))


def finite(block: Frames) -> Frames:
    """What is not a number counts as silence, as it does in the core."""
    return block if np.isfinite(block).all() else np.nan_to_num(block, nan=0, posinf=0, neginf=0)


def mixing_weights(blocks: Iterable[Frames], channels: int) -> Signal:
    """The mean of the channels, without unused ones, and with any in opposite phase turned over."""
    if channels == 1:
        return np.ones(1, np.float32)
    products = np.zeros((channels, channels))
    for block in blocks:
        swings = block - block.mean(axis=0, dtype=float)
        products += swings.T @ swings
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


def levels_of(blocks: Iterable[Signal]) -> Any:
    """The core's summary of how loud a take is."""
    levels = ffi.new("dsc_levels *")
    for block in blocks:
        lib.dsc_levels_add(levels, ffi.from_buffer("float[]", block), len(block))
    return levels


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


class Tape:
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


def check_target(path: PathName, sources: Iterable[PathName | None]) -> Path:
    """`check_output`, for a sound file."""
    return check_output(path, sources, FORMATS)


def _subtype_for(file_format: str, like: str) -> str:
    """Keep the source's depth where the format can, and never go below 16 bits."""
    deep = like in ("PCM_24", "PCM_32", "FLOAT", "DOUBLE")
    for subtype in (like, "PCM_24") if deep else ("PCM_16",):
        if soundfile.check_format(file_format, subtype):
            return subtype
    return str(soundfile.default_subtype(file_format))


def _rate_for(file_format: str, rate: int) -> int:
    if file_format == "MP3":
        return min((allowed for allowed in _MP3_RATES if allowed >= rate), default=_MP3_RATES[-1])
    return {"OGG": working_rate(rate), "FLAC": min(rate, 384_000)}.get(file_format, rate)


def _encode(
    scratch: Path, blocks: Iterable[Any], rate: int, channels: int, subtype: str, file_format: str
) -> None:
    name, new_rate, frames = os.fsencode(scratch), _rate_for(file_format, rate), 0
    try:
        with soundfile.SoundFile(
            name, "w", new_rate, channels, subtype, format=file_format
        ) as file:
            for block in resampled(blocks, rate, new_rate):
                file.write(block)
                frames += len(block)
    except soundfile.SoundFileError as error:
        cause = cause_of(error)
        raise OSError(cause.replace("System error", "the disk is full or failing")) from error
    except AssertionError as error:  # how soundfile reports a short write
        raise OSError("the disk is full or failing") from error

    # The coders keep quiet about what they could not write, so the end is read back.
    with contextlib.suppress(soundfile.SoundFileError), soundfile.SoundFile(name) as file:
        if frames == 0 or (file.seek(frames - 1) == frames - 1 and len(file.read(1))):
            return
    raise OSError("the disk is full or failing")


def _read_back(waiting: IO[bytes], dtype: str, columns: int) -> Iterator[Frames]:
    waiting.seek(0)
    while data := waiting.read(np.dtype(dtype).itemsize * columns * BLOCK_FRAMES):
        yield np.frombuffer(data, dtype).reshape(-1, columns)


def dtype_for(subtype: str) -> str:
    """What holds every sample of a file exactly."""
    return "float64" if subtype in ("PCM_32", "DOUBLE") else "float32"


def write_together(
    paths: Sequence[Path],
    blocks: Iterable[Frames],
    sample_rate: int,
    channels: int,
    like: str = "PCM_16",
    headroom: bool = True,
) -> float:
    """Write files of one format, each from its own `channels` columns. Returns their one gain.

    All are turned down alike if any would clip. The peak is known only at the end, so the blocks
    wait in a nameless file, not in memory. Without `headroom`, whatever fits is left as it is.
    """
    file_format = FORMATS[paths[0].suffix.lower()]
    subtype = _subtype_for(file_format, like)
    if channels > (most := _MOST_CHANNELS.get(file_format, channels)):
        raise DescantError(f"cannot write {paths[0]}: it can have {most} channels, not {channels}")
    dtype = "float32" if headroom else dtype_for(subtype)
    full_scale = np.inf if subtype in ("FLOAT", "DOUBLE") else 1
    ceiling = _CEILINGS.get(file_format, _LOSSLESS_CEILING if headroom else full_scale)

    with contextlib.ExitStack() as stack:
        scratches = [stack.enter_context(replacing(path)) for path in reversed(paths)][::-1]
        waiting = stack.enter_context(tempfile.TemporaryFile(dir=scratches[0].parent))
        peak, frames = 0.0, 0
        for block in blocks:
            peak, frames = max(peak, float(np.abs(block).max(initial=0))), frames + len(block)
            waiting.write(block.astype(dtype).tobytes())
        gain = ceiling / peak if peak > ceiling else 1.0

        sample_bytes = {"PCM_16": 2, "PCM_24": 3, "DOUBLE": 8}.get(subtype, 4)
        if frames * channels * sample_bytes > _LARGEST_RIFF_BYTES:
            if file_format == "AIFF":
                raise OSError("AIFF ends at 4 GB; use .wav, .caf or .flac")
            file_format = file_format.replace("WAV", "RF64")
        for place, scratch in enumerate(scratches):
            own = slice(place * channels, (place + 1) * channels)
            sound = (gain * b[:, own] for b in _read_back(waiting, dtype, channels * len(paths)))
            _encode(scratch, sound, sample_rate, channels, subtype, file_format)
    return gain


def write_unclipped(
    path: Path, blocks: Iterable[Signal], sample_rate: int, channels: int, like: str = "PCM_16"
) -> float:
    """Write blocks, all turned down alike if any would clip. Returns the gain."""
    return write_together([path], blocks, sample_rate, channels, like)
