"""What a sound file says about itself, to be passed on to what is made from it."""

import contextlib
from collections.abc import Mapping
from typing import NamedTuple

import soundfile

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


class Tags(NamedTuple):
    """`broadcast` is a broadcast WAV's description, with its time stamp."""

    texts: Mapping[str, str]
    broadcast: bytes = b""


NO_TAGS = Tags({})


def tags_of(file: soundfile.SoundFile) -> Tags:
    info = soundfile._ffi.new("char[]", _BROADCAST_BYTES)
    found = soundfile._snd.sf_command(file._file, _GET_BROADCAST, info, _BROADCAST_BYTES)
    texts = {name: text for name in NAMES if (text := getattr(file, name))}
    return Tags(texts, bytes(soundfile._ffi.buffer(info)) if found else b"")


def write_tags(file: soundfile.SoundFile, tags: Tags) -> None:
    """Before any sound. What the format has no place for is left out."""
    if tags.broadcast and file.format in ("WAV", "RF64"):
        info = bytearray(tags.broadcast)
        # The history of its coding is no longer true.
        info[_HISTORY_SIZE] = bytes(4)
        pointer = soundfile._ffi.from_buffer(info)
        soundfile._snd.sf_command(file._file, _SET_BROADCAST, pointer, len(info))
    for name, words in tags.texts.items():
        with contextlib.suppress(soundfile.SoundFileError):
            setattr(file, name, words)
