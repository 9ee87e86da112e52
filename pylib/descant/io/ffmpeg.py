"""Reading what libsndfile cannot, such as m4a and webm, through the ffmpeg program."""

import contextlib
import importlib
import os
import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core import Frames
from .blocks import BLOCK_FRAMES
from .tags import NAMES, Tags

REMEDY = "install ffmpeg, or run pip install '.[formats]' in descant's folder"

# Only files that hold their own sound: a playlist could name other files, or addresses.
_FORMATS = "aac,ac3,aiff,amr,asf,au,avi,caf,flac,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv"
_AU_HEADER = struct.Struct(">4sIIIII")
# Silence fills a late start and any gap. The picture is read too, or time would not count from it.
_PICTURE_S_TIME = ["-map", "0:v:0", "-c", "copy", "-f", "null", os.devnull]
_PICTURE_S_TIME += ["-af", "aresample=async=1:first_pts=0:min_hard_comp=0.015"]


class Probe(NamedTuple):
    """`seconds` is 0 if the file does not say. `tracks` describes each sound track."""

    rate: int
    channels: int
    seconds: float
    subtype: str
    tags: Tags
    tracks: tuple[str, ...] = ()
    has_picture: bool = False


def program() -> str | None:
    with contextlib.suppress(ImportError, RuntimeError):
        return shutil.which("ffmpeg") or importlib.import_module("imageio_ffmpeg").get_ffmpeg_exe()
    return None


def _command(path: Path, *words: str, whole_wav: bool = False) -> list[str]:
    only = ["-protocol_whitelist", "file,pipe", "-format_whitelist", _FORMATS]
    length = ["-ignore_length", "1"] if whole_wav else []
    return [
        str(program()),
        "-nostdin",
        "-hide_banner",
        *only,
        *length,
        "-i",
        f"file:{path}",
        *words,
        "pipe:1",
    ]


def _as_floats(container: str, track: int) -> list[str]:
    return ["-map", f"0:a:{track}", "-c:a", "pcm_f32be", "-f", container]


def _tags(path: Path) -> Tags:
    listed = subprocess.run(
        _command(path, "-f", "ffmetadata"), capture_output=True, check=False
    ).stdout
    head = listed.decode(errors="replace").partition("\n[")[0]
    pairs = re.findall(r"^(\w+)=((?:\\.|[^\\\n])*)", head, re.MULTILINE | re.DOTALL)
    texts = {name.lower(): re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL) for name, text in pairs}
    texts["tracknumber"] = texts.get("track", "")
    return Tags({name: texts[name] for name in NAMES if texts.get(name)})


def _described(stream: str) -> str:
    """From ffmpeg's lines about it: its title, language and channels."""
    found = (
        re.search(pattern, stream, re.MULTILINE)
        for pattern in (r"^ +title +: (.*)", r"\A[^ ]*\((?!und)(\w+)\):", r" Hz, ([^,]+)")
    )
    return ", ".join(each[1] for each in found if each)


def probe(path: Path, track: int = 0) -> Probe | None:
    """None if it finds no sound. Tracks count from 0."""
    words = "-map_metadata", "-1", "-frames:a", "1", *_as_floats("au", track)
    done = subprocess.run(_command(path, *words), capture_output=True, check=False)
    if done.returncode or len(done.stdout) < _AU_HEADER.size:
        return None
    *_, rate, channels = _AU_HEADER.unpack_from(done.stdout)
    log = done.stderr.decode(errors="replace")
    clock = re.search(r"^  Duration: (\d+):(\d+):([\d.]+)", log, re.MULTILINE)
    seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3]) if clock else 0
    streams = re.split(r"\n +Stream #", log.partition("\nStream mapping:")[0])[1:]
    sounds = [each for each in streams if re.match(r"\S+ Audio: ", each)]
    stream = "".join(sounds[track : track + 1]).partition("\n")[0]
    subtype = "FLOAT" if "pcm_f" in stream else "PCM_24" if ", s32" in stream else "PCM_16"
    moves = any(re.match(r"\S+ Video: (?!.*attached pic)", each) for each in streams)
    return Probe(rate, channels, seconds, subtype, _tags(path), (*map(_described, sounds),), moves)


class Decoder:
    """Iterate for the sound. Afterwards, `complained` is whether any of it could not be decoded."""

    def __init__(
        self,
        path: Path,
        rate: int,
        channels: int,
        whole_wav: bool,
        track: int = 0,
        has_picture: bool = False,
    ) -> None:
        words = ["-loglevel", "error", *_PICTURE_S_TIME * has_picture]
        words += ["-ar", str(rate), "-ac", str(channels), *_as_floats("f32be", track)]
        self._words = _command(path, *words, whole_wav=whole_wav)
        self._channels, self.complained = channels, False

    def __iter__(self) -> Iterator[Frames]:
        frame_bytes = 4 * self._channels
        with (
            tempfile.TemporaryFile() as log,
            subprocess.Popen(self._words, stdout=subprocess.PIPE, stderr=log) as child,
        ):
            try:
                while child.stdout and (data := child.stdout.read(frame_bytes * BLOCK_FRAMES)):
                    whole = len(data) // frame_bytes * self._channels
                    yield np.frombuffer(data, ">f4", whole).reshape(-1, self._channels)
                self.complained = bool(child.wait() or log.seek(0, os.SEEK_END))
            finally:
                child.kill()
