"""Reading sound files, a block at a time."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from ..core import DescantError, Frames, PathName, cause_of, warn
from ..core.paths import native_name
from . import ffmpeg
from .blocks import BLOCK_FRAMES, LONGEST_HOURS, Progress, check_rate, finite, vorbis_order
from .containers import holds_more
from .source import Source
from .tags import tags_of

_UNKNOWN_LENGTH = 2**62


class _SequentialFile(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after every read, and each seek leaves a hole in the sound of an MP3."""

    def seekable(self) -> bool:
        return False


def _was_cut_short(log: str) -> bool:
    """libsndfile shortens such a file to what is there, and says so only in its log."""
    sizes = re.findall(r"(?:data|SSND|riff|Data Size|Riff size) +: (\d+) \(should be (\d+)", log)
    # A program that writes to a pipe cannot know the size, and gives the largest.
    too_few = any(int(found) < int(said) and not _is_stand_in(int(said)) for said, found in sizes)
    return too_few or "lacks an end-of-stream bit" in log


def _is_stand_in(size: int) -> bool:
    return 2**31 - 2**24 <= size < 2**32 or size >= _UNKNOWN_LENGTH


def _index_of(channel: int | str, channels: int, name: str) -> int:
    word = {"left": "1", "right": "2"}.get(str(channel).lower(), str(channel))
    if not word.isdecimal() or not 1 <= int(word) <= channels:
        known = f"1 to {channels}, left or right" if channels > 1 else "1"
        raise DescantError(f"the channel of {name} must be {known}, not {channel}")
    return int(word) - 1


class Recording(Source):
    """A sound file, which any function takes in place of its name.

    With a `channel` (from 1, or "left" or "right") it is that channel alone. Of a file with several
    sound tracks, it is the `sound_track` with that number from 1, or else the first.
    """

    def __init__(
        self, path: PathName, channel: int | str | None = None, sound_track: int | None = None
    ) -> None:
        self.sound_track = sound_track
        self._tracks: tuple[str, ...] = ("",)
        self._has_picture = self._is_ogg = False
        self.path, self.name = Path(path), str(Path(path))
        self._by_ffmpeg = self._cut_short = self._holds_more = self._is_wav = False
        self._read_once = False
        try:
            self._read_header()
        except soundfile.SoundFileError as error:
            self._probe(error)
        except (OSError, TypeError) as error:
            raise self._unreadable(cause_of(error)) from error
        self._choose_track()
        check_rate(self.file_rate, self.path)
        self._check_length(self.file_frames)
        self.channel = (
            None if channel is None else 1 + _index_of(channel, self.file_channels, self.name)
        )
        self.channels = 1 if self.channel else self.file_channels

    def __fspath__(self) -> str:
        return str(self.path)

    __str__ = __fspath__

    @classmethod
    def of(cls, source: PathName) -> Recording:
        """Saves opening a file again, and finding its mix again."""
        return source if isinstance(source, cls) else cls(source)

    def _unreadable(self, cause: str) -> DescantError:
        return DescantError(f"cannot read {self.path} as sound: {cause}")

    def _read_header(self) -> None:
        if self.path.is_fifo() or self.path.is_char_device():
            raise OSError("it must be a file, since it is read more than once")
        # libsndfile says only "System error" about a file that is missing or forbidden.
        with self.path.open("rb") as stream:
            if not stream.read(1):
                raise OSError("the file is empty")
        with _SequentialFile(native_name(self.path)) as file:
            self.file_rate, self.subtype, self.tags = file.samplerate, file.subtype, tags_of(file)
            self.file_frames = file.frames if file.frames < _UNKNOWN_LENGTH else 0
            self.file_channels: int = file.channels
            self._cut_short = _was_cut_short(file.extra_info)
            self._is_wav, self._is_ogg = file.format in ("WAV", "WAVEX"), file.format == "OGG"
        self._holds_more = holds_more(self.path, self.subtype, self.file_frames)
        if self._holds_more and ffmpeg.program():
            self._by_ffmpeg, self._cut_short, self.file_frames = True, False, 0

    def _probe(self, refusal: Exception) -> None:
        if not ffmpeg.program():
            raise self._unreadable(f"{cause_of(refusal)}. For m4a, mp4 or webm, {ffmpeg.REMEDY}")
        if not (found := ffmpeg.probe(self.path)):
            raise self._unreadable(cause_of(refusal)) from refusal
        self._take(found)

    def _take(self, found: ffmpeg.Probe) -> None:
        self.file_rate, self.file_channels, seconds, self.subtype, self.tags = found[:5]
        self._by_ffmpeg, self.file_frames = True, round(seconds * self.file_rate)
        self._tracks, self._has_picture = found.tracks or ("",), found.has_picture

    def _choose_track(self) -> None:
        count, number = len(self._tracks), self.sound_track
        listed = "; ".join(f"{n}: {words}" for n, words in enumerate(self._tracks, 1))
        if number is None and count > 1:
            taken = "The first is taken, unless --sound-track chooses"
            warn(f"{self.path} has {count} sound tracks ({listed}). {taken}")
        elif number is not None and number not in range(1, count + 1):
            known = f"1 to {count} ({listed})" if count > 1 else "1"
            raise DescantError(f"the sound track of {self.path} must be {known}, not {number}")
        elif number is not None and number > 1:
            if not (found := ffmpeg.probe(self.path, int(number) - 1)):
                raise self._unreadable(f"its sound track {number} cannot be decoded")
            self._take(found)

    def _check_length(self, frames: int) -> None:
        if frames > LONGEST_HOURS * 3600 * self.file_rate:
            raise DescantError(f"{self.path} is longer than the limit of {LONGEST_HOURS} hours")

    def _through_libsndfile(self, dtype: str) -> Iterator[Frames]:
        done = 0
        with _SequentialFile(native_name(self.path)) as file:
            while True:
                block = np.full((BLOCK_FRAMES, self.file_channels), np.nan, dtype)
                try:
                    block = file.read(BLOCK_FRAMES, out=block)
                except soundfile.SoundFileError:
                    self._cut_short = True
                    yield block[~np.isnan(block[:, -1])]
                    return
                if not len(block):
                    break
                done += len(block)
                yield block
        # An MP3 file without a table of contents can only be guessed at.
        self._cut_short |= done < self.file_frames * (0.9 if "MPEG" in self.subtype else 1)

    def _through_ffmpeg(self) -> Iterator[Frames]:
        shape, track = (self.file_rate, self.file_channels), int(self.sound_track or 1) - 1
        decoder = ffmpeg.Decoder(self.path, *shape, self._is_wav, track, self._has_picture)
        yield from decoder
        # The seam between two joined files is complained of, though nothing is lost there.
        self._cut_short = decoder.complained and not self._holds_more

    def _warn_of_loss(self, seconds: float) -> None:
        if self._holds_more and not self._by_ffmpeg:
            warn(f"{self.path} was read for only {seconds:.2f} s; for the rest, {ffmpeg.REMEDY}")
        elif self._cut_short:
            warn(f"{self.path} is damaged or cut short; using its first {seconds:.2f} s")

    def length(self) -> int:
        return self.file_frames if self._read_once else sum(map(len, self.channel_blocks()))

    def channel_blocks(
        self, progress: Progress | None = None, dtype: str = "float32"
    ) -> Iterator[Frames]:
        """Channels are in WAV's order. A damaged file gives what it has, and a warning."""
        chosen: slice | list[int] = (
            slice(self.channel - 1, self.channel) if self.channel else slice(None)
        )
        if self._is_ogg and self.channels > 2 and not self._by_ffmpeg:
            chosen = np.argsort(vorbis_order(self.channels)).tolist()
        done = 0
        try:
            blocks = self._through_ffmpeg() if self._by_ffmpeg else self._through_libsndfile(dtype)
            for block in filter(len, blocks):
                done += len(block)
                self._check_length(done)
                yield finite(np.asarray(block[:, chosen], dtype))
                if progress:
                    progress(done, max(done, self.file_frames))
        except (OSError, soundfile.SoundFileError) as error:
            raise self._unreadable(cause_of(error)) from error
        if done == 0:
            raise DescantError(f"{self.path} holds no sound")
        if not self._read_once:
            self._warn_of_loss(done / self.file_rate)
        self.file_frames, self._read_once = done, True
