"""The markers, loops and iXML of WAV and AIFF files, which libsndfile passes on only in part."""

from __future__ import annotations

import os
import struct
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from .containers import chunks_of, decoded

_CUE, _SAMPLER, _LOOP = struct.Struct("<II4sIII"), struct.Struct("<9I"), struct.Struct("<6I")
_REGION, _INSTRUMENT = struct.Struct("<II4s8x"), struct.Struct(">bb4Bh6h")
_CHUNKS = (b"cue ", b"LIST", b"smpl", b"iXML", b"MARK", b"INST")
_MOST_IN_AIFF = 32000

When = Callable[[float], float | None]
"""The new time of an old one, or None if that was cut out."""


class Marker(NamedTuple):
    """Times are in seconds. One that ends later than it starts is a region."""

    start: float
    end: float
    name: str = ""
    comment: str = ""


class Loop(NamedTuple):
    """As in a WAV file, `kind` 0 goes forward and 1 to and fro, and `times` 0 is for ever."""

    start: float
    end: float
    kind: int = 0
    times: int = 0


def _moved(start: float, end: float, when: When) -> tuple[float, float] | None:
    """An end that was cut out goes to the edge of the cut."""
    kept, lost = (start, end) if when(end) is None else (end, start)
    if when(kept) is None:
        return None
    other = kept
    for _ in range(40 * (when(lost) is None)):
        middle = (other + lost) / 2
        other, lost = (other, middle) if when(middle) is None else (middle, lost)
    first, last = sorted(when(time) or 0 for time in (kept, other if when(lost) is None else lost))
    return first, last


class Markers(NamedTuple):
    """`root` is the MIDI pitch at which a sampler plays the sound as it is."""

    points: tuple[Marker, ...] = ()
    loops: tuple[Loop, ...] = ()
    root: float | None = None
    ixml: bytes = b""

    def retimed(self, when: When) -> Markers:
        points = ((_moved(*point[:2], when), point) for point in self.points)
        loops = ((_moved(*loop[:2], when), loop) for loop in self.loops)
        return self._replace(
            points=tuple(Marker(*span, *point[2:]) for span, point in points if span),
            loops=tuple(Loop(*span, *loop[2:]) for span, loop in loops if span),
        )

    def transposed(self, semitones: float) -> Markers:
        return (
            self
            if self.root is None
            else self._replace(root=min(max(self.root + semitones, 0), 127))
        )

    def lost_in(self, file_format: str) -> list[str]:
        """What a format has no place for."""
        wav, aiff = file_format in ("WAV", "RF64"), file_format == "AIFF"
        regions = any(point.end > point.start for point in self.points)
        lost = {
            "markers": self.points and not wav and (not aiff or len(self.points) > _MOST_IN_AIFF),
            "regions' ends": regions and aiff,
            "loops": not wav and len(self.loops) > 2 * aiff,
            "iXML": self.ixml and not wav,
        }
        return [name for name, gone in lost.items() if gone]


def _notes_in(listing: bytes) -> Iterator[tuple[bytes, int, bytes]]:
    """Each entry of a WAV's list of associated data: its kind, its cue's number, and the rest."""
    at = 4 if listing.startswith(b"adtl") else len(listing)
    while at + 12 <= len(listing):
        kind, size, number = struct.unpack_from("<4sII", listing, at)
        yield kind, number, listing[at + 12 : at + 8 + size]
        at += 8 + size + size % 2


def _rows(form: struct.Struct, data: bytes, count: int) -> Iterator[tuple[int, ...]]:
    return form.iter_unpack(data[: form.size * min(count, len(data) // form.size)])


def _of_wav(chunks: list[tuple[bytes, bytes]], rate: int) -> Markers:
    found = dict(chunks)
    notes = {
        (kind, number): rest
        for name, body in chunks
        if name == b"LIST"
        for kind, number, rest in _notes_in(body)
    }
    cues, points = found.get(b"cue ", b""), []
    for number, position, *_, frame in _rows(_CUE, cues[4:], int.from_bytes(cues[:4], "little")):
        start = frame or position
        end = start + int.from_bytes(notes.get((b"ltxt", number), b"")[:4], "little")
        texts = (decoded(notes.get((kind, number), b"")) for kind in (b"labl", b"note"))
        points.append(Marker(start / rate, end / rate, *texts))
    markers = Markers(tuple(points), ixml=found.get(b"iXML", b""))
    if len(sampler := found.get(b"smpl", b"")) < _SAMPLER.size:
        return markers
    *_, key, fraction, _, _, count, _ = _SAMPLER.unpack_from(sampler)
    # A loop's last frame is part of it.
    loops = (
        Loop(first / rate, (last + 1) / rate, kind, times)
        for _, kind, first, last, _, times in _rows(_LOOP, sampler[_SAMPLER.size :], count)
    )
    return markers._replace(loops=tuple(loops), root=min(key + fraction / 2**32, 127))


def _of_aiff(chunks: list[tuple[bytes, bytes]], rate: int) -> Markers:
    marks, at, points = dict(chunks).get(b"MARK", b""), 2, {}
    for _ in range(int.from_bytes(marks[:2])):
        if at + 7 > len(marks):
            break
        number, frame, size = struct.unpack_from(">hIB", marks, at)
        points[number] = Marker(frame / rate, frame / rate, decoded(marks[at + 7 : at + 7 + size]))
        at += 8 + size - size % 2
    if len(instrument := dict(chunks).get(b"INST", b"")) < _INSTRUMENT.size:
        return Markers(tuple(points.values()))
    key, cents, *rest = _INSTRUMENT.unpack_from(instrument)
    spans = [span for span in (rest[5:8], rest[8:]) if span[0] > 0 and set(span[1:]) <= set(points)]
    loops = [Loop(points[first].start, points[last].start, mode - 1) for mode, first, last in spans]
    ends = {number for span in spans for number in span[1:]}
    others = tuple(point for number, point in points.items() if number not in ends)
    return Markers(others, tuple(loops), min(max(key - cents / 100, 0), 127))


def read_markers(path: Path, rate: int) -> Markers:
    chunks = list(chunks_of(path, _CHUNKS))
    return (_of_aiff if b"MARK" in dict(chunks) else _of_wav)(chunks, rate)


def _chunk(name: bytes, body: bytes, order: str = "<") -> bytes:
    return name + struct.pack(f"{order}I", len(body)) + body + bytes(len(body) % 2) if body else b""


def _for_wav(markers: Markers, frame: Callable[[float], int], rate: int) -> bytes:
    cues, notes = [], []
    for number, (start, end, *texts) in enumerate(markers.points, 1):
        cues.append(_CUE.pack(number, frame(start), b"data", 0, 0, frame(start)))
        for kind, words in zip((b"labl", b"note"), texts, strict=True):
            notes += [_chunk(kind, struct.pack("<I", number) + words.encode() + b"\0")] * bool(
                words
            )
        if frame(end) > frame(start):
            notes.append(_chunk(b"ltxt", _REGION.pack(number, frame(end) - frame(start), b"rgn ")))
    sampler = b""
    if markers.root is not None:
        loops = [
            _LOOP.pack(0, kind, frame(start), frame(end) - 1, 0, times)
            for start, end, kind, times in markers.loops
            if frame(end) > frame(start)
        ]
        key, fraction = divmod(round(markers.root * 2**32), 2**32)
        head = _SAMPLER.pack(0, 0, round(1e9 / rate), key, fraction, 0, 0, len(loops), 0)
        sampler = head + b"".join(loops)
    return (
        _chunk(b"cue ", struct.pack("<I", len(cues)) + b"".join(cues) if cues else b"")
        + _chunk(b"LIST", b"adtl" + b"".join(notes) if notes else b"")
        + _chunk(b"smpl", sampler)
        + _chunk(b"iXML", markers.ixml)
    )


def _for_aiff(markers: Markers, frame: Callable[[float], int]) -> bytes:
    loops = markers.loops[:2]
    points = [(time, "") for loop in loops for time in loop[:2]]
    points += [(point.start, point.name) for point in markers.points[:_MOST_IN_AIFF]]
    marks = [struct.pack(">H", len(points))] * bool(points)
    for number, (time, name) in enumerate(points, 1):
        words = name.encode()[:255].decode(errors="ignore").encode()
        marks += [
            struct.pack(">hIB", number, frame(time), len(words)),
            words,
            bytes(~len(words) % 2),
        ]
    instrument = b""
    if markers.root is not None:
        key = round(markers.root)
        spans = [(1 + (loop.kind == 1), 2 * k + 1, 2 * k + 2) for k, loop in enumerate(loops)]
        fields = [number for span in [*spans, (0, 0, 0), (0, 0, 0)][:2] for number in span]
        cents = round(100 * (key - markers.root))
        instrument = _INSTRUMENT.pack(key, cents, 0, 127, 1, 127, 0, *fields)
    return _chunk(b"MARK", b"".join(marks), ">") + _chunk(b"INST", instrument, ">")


def append_markers(path: Path, markers: Markers, rate: int, frames: int) -> None:
    """To a finished file, if its format has a place for them."""

    def frame(seconds: float) -> int:
        return min(round(seconds * rate), frames, 2**32 - 1)

    with path.open("r+b") as stream:
        sizes = {b"RIFF": (4, "<I"), b"RF64": (20, "<Q"), b"FORM": (4, ">I")}
        if (magic := stream.read(4)) not in sizes:
            return
        more = _for_aiff(markers, frame) if magic == b"FORM" else _for_wav(markers, frame, rate)
        if more:
            stream.write(bytes(stream.seek(0, os.SEEK_END) % 2) + more)
            (place, form), size = sizes[magic], stream.tell() - 8
            if size >= 2 ** (8 * struct.calcsize(form)):
                raise OSError("with its markers, it would be over 4 GB")
            stream.seek(place)
            stream.write(struct.pack(form, size))
