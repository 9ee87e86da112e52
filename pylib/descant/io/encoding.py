"""Writing sound files, a block at a time."""

import contextlib
import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
import soundfile

from ..core import DescantError, Frames, PathName, cause_of, warn
from ..core.paths import native_name
from .blocks import BLOCK_FRAMES, resampled, vorbis_order, working_rate
from .markers import append_markers
from .outputs import check_output, replacing
from .tags import NO_TAGS, Tags, id3_tag, write_tags

FORMATS = {
    ".wav": "WAV",
    ".flac": "FLAC",
    ".aif": "AIFF",
    ".aiff": "AIFF",
    ".caf": "CAF",
    ".ogg": "OGG",
    ".opus": "OPUS",
    ".mp3": "MP3",
}
# Lossy coders overshoot, so they need more room below full scale.
_CEILINGS = {"OGG": 0.8, "OPUS": 0.8, "MP3": 0.8}
_LOSSLESS_CEILING = 0.98
_LARGEST_RIFF_BYTES = 2**32 - 2**16
_MOVED_BYTES = 2**20
_ONLY_RATES = {
    "MP3": (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000),
    "OPUS": (8000, 12000, 16000, 24000, 48000),
}
_MOST_CHANNELS = {"MP3": 2, "FLAC": 8, "OGG": 255, "OPUS": 255}


def check_target(path: PathName, sources: Iterable[PathName | None]) -> Path:
    """`check_output`, for a sound file."""
    return check_output(path, sources, FORMATS, sound=True)


def _subtype_for(file_format: str, like: str) -> str:
    """Keep the source's depth where the format can, and never go below 16 bits."""
    if file_format == "OPUS":
        return file_format
    deep = like in ("FLOAT", "DOUBLE") or like.endswith(("_20", "_24", "_32"))
    for subtype in (like, "PCM_24") if deep else ("PCM_16",):
        if soundfile.check_format(file_format, subtype):
            return subtype
    return str(soundfile.default_subtype(file_format))


def _rate_for(file_format: str, rate: int) -> int:
    if rates := _ONLY_RATES.get(file_format):
        return min((allowed for allowed in rates if allowed >= rate), default=rates[-1])
    return {"OGG": working_rate(rate), "FLAC": min(rate, 384_000)}.get(file_format, rate)


def _prepend(path: Path, head: bytes) -> None:
    with path.open("r+b") as stream:
        size = stream.seek(0, os.SEEK_END) if head else 0
        for at in reversed(range(0, size, _MOVED_BYTES)):
            stream.seek(at)
            piece = stream.read(min(_MOVED_BYTES, size - at))
            stream.seek(at + len(head))
            stream.write(piece)
        stream.seek(0)
        stream.write(head)


def _as_16_bits(block: Any) -> Any:
    """libsndfile takes several times as long over this, which counts when there are many stems."""
    if block.dtype.kind != "f":
        return block
    scaled = block * 32768
    return np.rint(scaled, out=scaled).clip(-32768, 32767, out=scaled).astype(np.int16)


def _encode(
    scratch: Path,
    blocks: Iterable[Any],
    rate: int,
    channels: int,
    subtype: str,
    file_format: str,
    tags: Tags,
) -> None:
    name, new_rate, frames = native_name(scratch), _rate_for(file_format, rate), 0
    try:
        with soundfile.SoundFile(
            name, "w", new_rate, channels, subtype, format=file_format.replace("OPUS", "OGG")
        ) as file:
            write_tags(file, tags)
            order = vorbis_order(channels) if file.format == "OGG" else slice(None)
            for block in resampled(blocks, rate, new_rate):
                own = block[:, order]
                file.write(_as_16_bits(own) if subtype == "PCM_16" else own)
                frames += len(block)
    except soundfile.SoundFileError as error:
        cause = cause_of(error)
        raise OSError(cause.replace("System error", "the disk is full or failing")) from error
    except AssertionError as error:  # how soundfile reports a short write
        raise OSError("the disk is full or failing") from error
    append_markers(scratch, tags.markers, new_rate, frames)
    if file_format == "MP3":
        _prepend(scratch, id3_tag(tags))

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
    return "float64" if subtype in ("PCM_32", "ALAC_32", "DOUBLE") else "float32"


def write_together(
    paths: Sequence[Path],
    blocks: Iterable[Frames],
    sample_rate: int,
    channels: int,
    like: str = "PCM_16",
    headroom: bool = True,
    tags: Tags = NO_TAGS,
) -> float:
    """Write files of one format, each from its own `channels` columns. Returns their one gain.

    All are turned down alike if any would clip. The peak is known only at the end, so the blocks
    wait in nameless files, not in memory. Without `headroom`, whatever fits is left as it is.
    """
    file_format = FORMATS[paths[0].suffix.lower()]
    subtype = _subtype_for(file_format, like)
    if channels > (most := _MOST_CHANNELS.get(file_format, channels)):
        raise DescantError(f"cannot write {paths[0]}: it can have {most} channels, not {channels}")
    if lost := tags.markers.lost_in(file_format):
        warn(f"{paths[0]} has no place for the recording's {' or '.join(lost)}; a .wav file has")
    dtype = "float32" if headroom else dtype_for(subtype)
    full_scale = np.inf if subtype in ("FLOAT", "DOUBLE") else 1
    ceiling = _CEILINGS.get(file_format, _LOSSLESS_CEILING if headroom else full_scale)

    with contextlib.ExitStack() as stack:
        scratches = [stack.enter_context(replacing(path, sound=True)) for path in reversed(paths)][
            ::-1
        ]
        spools = [stack.enter_context(tempfile.TemporaryFile(dir=s.parent)) for s in scratches]
        peak, frames = 0.0, 0
        for block in blocks:
            frames += len(block)
            for place, spool in enumerate(spools):
                own = np.atleast_2d(block.T)[place * channels : (place + 1) * channels]
                peak = max(peak, float(np.abs(own).max(initial=0)))
                # Much the quickest way to interleave columns that lie apart in memory.
                spool.write(np.stack(list(own), axis=1, dtype=dtype).data)
        gain = ceiling / peak if peak > ceiling else 1.0

        sample_bytes = {"PCM_16": 2, "PCM_24": 3, "DOUBLE": 8}.get(subtype, 4)
        if frames * channels * sample_bytes > _LARGEST_RIFF_BYTES:
            if file_format == "AIFF":
                raise OSError("AIFF ends at 4 GB; use .wav, .caf or .flac")
            file_format = file_format.replace("WAV", "RF64")
        for scratch, spool in zip(scratches, spools, strict=True):
            sound = (gain * block for block in _read_back(spool, dtype, channels))
            _encode(scratch, sound, sample_rate, channels, subtype, file_format, tags)
    return gain
