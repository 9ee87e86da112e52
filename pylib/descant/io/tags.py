"""What a sound file says about itself, to be passed on to what is made from it."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import soundfile

from .containers import chunks_of, decoded
from .markers import Markers, read_markers

NAMES = (
    "title",
    "artist",
    "album",
    "date",
    "comment",
    "copyright",
    "license",
    "genre",
    "tracknumber",
)

# libsndfile's commands and its SF_BROADCAST_INFO, which soundfile does not wrap.
_GET_BROADCAST, _SET_BROADCAST, _BROADCAST_BYTES = 0x10F0, 0x10F1, 864
_HISTORY_SIZE = slice(604, 608)
_ID3_FRAMES = {"title": b"TIT2", "artist": b"TPE1", "album": b"TALB", "date": b"TDRC"}
_ID3_FRAMES |= {"comment": b"COMM", "copyright": b"TCOP", "genre": b"TCON", "tracknumber": b"TRCK"}


class Tags(NamedTuple):
    """`broadcast` is a broadcast WAV's description, with its time stamp."""

    texts: Mapping[str, str]
    broadcast: bytes = b""
    markers: Markers = Markers()


NO_TAGS = Tags({})


def tags_of(file: soundfile.SoundFile) -> Tags:
    info = soundfile._ffi.new("char[]", _BROADCAST_BYTES)
    found = soundfile._snd.sf_command(file._file, _GET_BROADCAST, info, _BROADCAST_BYTES)
    pointers = {n: soundfile._snd.sf_get_string(file._file, soundfile._str_types[n]) for n in NAMES}
    texts = {n: decoded(soundfile._ffi.string(at)) for n, at in pointers.items() if at}
    path = Path(os.fsdecode(file.name))
    # libsndfile turns the accents of an AIFF's copyright into full stops.
    for _, body in chunks_of(path, [b"(c) "]):
        texts["copyright"] = decoded(body)
    return Tags(
        {name: text for name, text in texts.items() if text},
        bytes(soundfile._ffi.buffer(info)) if found else b"",
        read_markers(path, file.samplerate),
    )


def id3_tag(tags: Tags) -> bytes:
    """Of version 2.4, which has UTF-8. libsndfile would call the same bytes Latin-1."""

    def sized(head: bytes, body: bytes, flags: bytes = b"") -> bytes:
        return head + bytes(len(body) >> shift & 0x7F for shift in (21, 14, 7, 0)) + flags + body

    frames = b"".join(
        sized(frame, b"\3" + b"XXX\0" * (frame == b"COMM") + tags.texts[name].encode(), b"\0\0")
        for name, frame in _ID3_FRAMES.items()
        if name in tags.texts
    )
    return frames and sized(b"ID3\4\0\0", frames)


def write_tags(file: soundfile.SoundFile, tags: Tags) -> None:
    """Before any sound. What the format has no place for is left out."""
    if tags.broadcast and file.format in ("WAV", "RF64"):
        info = bytearray(tags.broadcast)
        # The history of its coding is no longer true.
        info[_HISTORY_SIZE] = bytes(4)
        pointer = soundfile._ffi.from_buffer(info)
        soundfile._snd.sf_command(file._file, _SET_BROADCAST, pointer, len(info))
    for name, words in tags.texts.items() if file.format != "MP3" else ():
        with contextlib.suppress(soundfile.SoundFileError):
            setattr(file, name, words)
