"""Sound files' own structure, where libsndfile would stop early or pass something over."""

import functools
import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import IO, Literal

# Less than this is padding or a tag.
_SLACK_BYTES = 4096
_KILOBITS = {
    True: (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0),
    False: (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0),
}
_ID3_BYTES = 10
_MOST_CHUNKS, _MOST_CHUNK_BYTES = 1000, 2**22


def decoded(words: bytes) -> str:
    """Up to a NUL. What is not UTF-8 was most likely written on Windows."""
    words = words.partition(b"\0")[0]
    try:
        return words.decode()
    except UnicodeDecodeError:
        return words.decode("cp1252", errors="replace")


def chunks_of(path: Path, wanted: Collection[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The name and the body of some chunks of a WAV, RF64 or AIFF file, up to 4 MB in all."""
    with path.open("rb") as stream:
        head, at, room = stream.read(36), 12, _MOST_CHUNK_BYTES
        order: Literal["big", "little"] = "big" if head.startswith(b"FORM") else "little"
        for _ in range(_MOST_CHUNKS if head[:4] in (b"RIFF", b"RF64", b"FORM") else 0):
            stream.seek(at)
            name, size = stream.read(4), int.from_bytes(stream.read(4), order)
            if name == b"data" and head.startswith(b"RF64"):
                size = int.from_bytes(head[28:], order) % 2**48
            if name in wanted and size <= room:
                room -= size
                yield name, stream.read(size)
            # Some programs leave out the byte that pads a chunk of odd length.
            at = stream.seek(at + 8 + size)
            if not (following := stream.read(1)):
                return
            at += size % 2 and not following.isalpha()


def _after_id3(head: bytes) -> int:
    size = functools.reduce(lambda high, low: high << 7 | low, head[6:_ID3_BYTES], 0)
    return _ID3_BYTES + size if head.startswith(b"ID3") else 0


def _mp3_frames(stream: IO[bytes]) -> int:
    """The length, counted from every frame's own header."""
    frames = lost = 0
    at = stream.seek(0)
    while lost < _SLACK_BYTES and len(head := stream.read(_ID3_BYTES)) == _ID3_BYTES:
        version, rate_index = head[1] >> 3 & 3, head[2] >> 2 & 3
        kilobits = _KILOBITS[version == 3][head[2] >> 4]
        if (
            head[0] == 0xFF
            and head[1] & 0xE6 == 0xE2
            and version != 1
            and rate_index < 3
            and kilobits
        ):
            length = 1152 if version == 3 else 576
            rate = (44100, 48000, 32000)[rate_index] >> (2, 0, 1, 0)[version]
            at += length * kilobits * 125 // rate + (head[2] >> 1 & 1)
            frames, lost = frames + length, 0
        else:
            at, lost = at + (_after_id3(head) or 1), lost + 1
        stream.seek(at)
    return frames


def _ogg_is_chained(stream: IO[bytes]) -> bool:
    """Whether a stream begins after the sound of another."""
    begun = False
    while len(head := stream.read(27)) == 27 and head.startswith(b"OggS"):
        begins = bool(head[5] & 2)
        if begins and begun:
            return True
        begun |= not begins
        stream.seek(sum(stream.read(head[26])), os.SEEK_CUR)
    return False


def _wav_runs_on(stream: IO[bytes]) -> bool:
    """Whether what follows the sound is no chunk, and so is more sound."""
    size, at, after_data = stream.seek(0, os.SEEK_END), 12, False
    while at + _SLACK_BYTES < size:
        stream.seek(at)
        head = stream.read(8)
        length = int.from_bytes(head[4:], "little")
        is_chunk = re.fullmatch(rb"[ -~]{4}", head[:4]) and at + 8 + length <= size
        if after_data and not is_chunk:
            # Some programs leave out the byte that pads a chunk of odd length.
            stream.seek(at - 1)
            return not head.startswith(b"ID3") and stream.read(4) not in (b"LIST", b"id3 ")
        after_data |= head.startswith(b"data")
        at += 8 + length + length % 2
    return False


def holds_more(path: Path, subtype: str, frames: int) -> bool:
    """`subtype` and `frames` are what libsndfile makes of it."""
    with path.open("rb") as stream:
        magic = stream.read(4)
        stream.seek(0)
        if magic == b"RIFF":
            return _wav_runs_on(stream)
        if magic == b"OggS":
            return _ogg_is_chained(stream)
        # The coder's own delay and padding take up to five frames.
        return subtype == "MPEG_LAYER_III" and _mp3_frames(stream) > frames + 5 * 1152
