"""The core's tracker and its note namer, which hear a recording with hindsight."""

import itertools
from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Signal
from .binding import call, ffi, lib
from .contour import READING, STEP_SECONDS, Contour
from .errors import warn
from .module import Module
from .notes import SungNote

_NOTABLE_SECONDS = 0.2
# Tuned so that the breaths, consonants and creaks of real singers raise no alarm.
_CELL_READINGS, _LOUD_SHARE, _LONG_GAP_SECONDS = 10, 0.25, 0.37
_NOTABLE_GAPS_SECONDS = 0.57


def levels_of(blocks: Iterable[Signal]) -> Any:
    """The core's summary of how loud a take is."""
    levels = ffi.new("dsc_levels *")
    for block in blocks:
        lib.dsc_levels_add(levels, ffi.from_buffer("float[]", block), len(block))
    return levels


class _LoudGaps:
    """Finds where a take is about as loud as its singing, for longer than any consonant, and has no
    pitch. It may be too low, or a chord."""

    def __init__(self) -> None:
        self._levels = array("f")
        self._rest = np.zeros(0, READING)
        self._sung_power, self._sung = 0.0, 0

    def add(self, readings: NDArray[Any]) -> None:
        sung = readings["rms"][readings["hz"] > 0].astype(float)
        self._sung_power, self._sung = self._sung_power + sung @ sung, self._sung + len(sung)
        readings = np.concatenate([self._rest, readings])
        cells, self._rest = np.split(readings, [len(readings) - len(readings) % _CELL_READINGS])
        levels = np.where(cells["hz"] > 0, 0, cells["rms"])
        self._levels.extend(levels.reshape(-1, _CELL_READINGS).min(axis=1))

    def spans(self) -> list[tuple[float, float]]:
        """Each one's start and length, in seconds."""
        least = _LOUD_SHARE * (self._sung_power / max(1, self._sung)) ** 0.5
        edges = np.flatnonzero(np.diff([False, *(level > least for level in self._levels), False]))
        times = (edges * _CELL_READINGS * STEP_SECONDS).reshape(-1, 2)
        return [(start, end - start) for start, end in times if end - start > _LONG_GAP_SECONDS]


def _warn_of(tally: Any, name: object, module: Module, of_silence: bool, gaps: _LoudGaps) -> None:
    lowest, highest = module._number("min"), module._number("max")
    if tally.too_high * STEP_SECONDS > _NOTABLE_SECONDS:
        seconds = tally.too_high * STEP_SECONDS
        warn(f"{name}: {seconds:.1f} s lie above {highest:g} Hz, and have no pitch; raise --max")
    elif of_silence and tally.sung * STEP_SECONDS < _NOTABLE_SECONDS / 4:
        warn(f"{name}: no singer was heard")
    elif (seconds := sum(length for _, length in gaps.spans())) > _NOTABLE_GAPS_SECONDS:
        warn(
            f"{name}: {seconds:.1f} s of loud sound, first at {gaps.spans()[0][0]:.1f} s, have no "
            f"pitch from {lowest:g} to {highest:g} Hz, and are left as they were; "
            "for low notes, lower --min"
        )


def follow(
    blocks: Iterable[Signal],
    module: Module,
    *,
    version_1: bool = False,
    levels: Any = None,
    name: object = None,
    of_silence: bool = True,
    of_gaps: bool = False,
) -> Iterator[Contour]:
    """Track blocks with the rate and the settings of a module that has a pitch detector.

    With the `levels` of the whole take, a quiet one is heard as a loud one is. With a `name`, a
    take with notes above the range gives a warning and, with `of_silence`, one with no singer.
    `of_gaps` is for sound that is left unchanged where it has no pitch.
    """
    detector = lib.dsc_detector_of(module._module)
    tracker = ffi.gc(call(lib.dsc_tracker_create, detector), lib.dsc_tracker_destroy)
    if version_1:
        lib.dsc_tracker_use_version_1(tracker)
    elif levels:
        lib.dsc_tracker_expect(tracker, levels)
    count, first, gaps = ffi.new("int *"), 0, _LoudGaps()
    for block in itertools.chain(blocks, [None]):
        if block is None:
            lib.dsc_tracker_finish(tracker)
        else:
            lib.dsc_tracker_write(tracker, ffi.from_buffer("float[]", block), len(block))
        while (settled := call(lib.dsc_tracker_collect, tracker, count)) and count[0]:
            memory = ffi.buffer(settled, count[0] * READING.itemsize)
            readings = np.frombuffer(memory, READING).copy()
            gaps.add(readings if of_gaps else readings[:0])
            yield Contour(readings, first)
            first += count[0]
    if name is not None:
        _warn_of(
            lib.dsc_tracker_tally(tracker),
            name,
            module,
            of_silence and first * STEP_SECONDS > _NOTABLE_SECONDS,
            gaps,
        )


class NamedNotes:
    """A melody as a musician would name it, in the key and the tuning that a module is set to.

    Its `notes` have whole pitches. Each has one of the `tunings`, in semitones from A 440, and one
    of the `keys`: a root, plus 12 if it is minor.
    """

    def __init__(self, sung: Sequence[SungNote], module: Module) -> None:
        self._names = names = np.zeros(len(sung), READING)
        names["note"], names["pitch"] = 1 + np.arange(len(sung)), [note.pitch for note in sung]
        ms = [1000 * (note.end - note.start) for note in sung]
        detector = lib.dsc_detector_of(module._module)
        lib.dsc_name_melody(detector, ffi.from_buffer("dsc_reading[]", names), ms, len(sung))
        pitches = names["heard"].tolist()
        self.notes = tuple(n._replace(pitch=pitch) for n, pitch in zip(sung, pitches, strict=True))
        self.tunings: list[float] = names["tuning"].tolist()
        self.keys: list[int] = names["key"].tolist()

    def label(self, readings: NDArray[Any]) -> None:
        """Gives each reading the name of the note whose number it has."""
        sung = readings["note"] > 0
        for field in ("heard", "tuning", "key"):
            readings[field][sung] = self._names[field][readings["note"][sung] - 1]
