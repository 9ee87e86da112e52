"""The pitch and the notes of a recording, found with hindsight."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Signal, mono
from ..core.binding import Setting, call, ffi, lib
from ..core.contour import READING, STEP_SECONDS, Contour
from ..core.errors import DescantError, DescantWarning
from ..core.module import Module
from ..core.notes import HeardNote, SungNote
from ..core.paths import PathName
from ..io.blocks import BLOCK_FRAMES, Progress, check_rate, levels_of, resampled, working_rate
from ..io.recording import Recording
from ..processors.detectors import PitchDetect

TRACKER_PARAMETERS = ("min", "max", "threshold", "gate", "bias", "patience")
"""Those of `PitchDetect` that have a meaning for a whole recording."""

# A guided detector looks this many readings to either side of its input, at most.
_GUIDE_MARGIN = 4
_NOTABLE_SECONDS = 0.2


def detector_for(sample_rate: float, **parameters: Setting) -> PitchDetect:
    if unknown := sorted(parameters.keys() - set(TRACKER_PARAMETERS)):
        known = ", ".join(TRACKER_PARAMETERS)
        raise DescantError(f"a recording is tracked with {known}, and has no use for {unknown[0]}")
    return PitchDetect(sample_rate, **parameters)


def _warn_of(tally: Any, name: object, highest: float, of_silence: bool) -> None:
    if tally.too_high * STEP_SECONDS > _NOTABLE_SECONDS:
        seconds = tally.too_high * STEP_SECONDS
        message = (
            f"{name}: {seconds:.1f} s lie above {highest:g} Hz, and have no pitch; raise --max"
        )
    elif of_silence and tally.sung * STEP_SECONDS < _NOTABLE_SECONDS / 4:
        message = f"{name}: no singer was heard"
    else:
        return
    warnings.warn(message, DescantWarning, stacklevel=1)


def follow(
    blocks: Iterable[Signal],
    listener: Module,
    *,
    version_1: bool = False,
    levels: Any = None,
    name: object = None,
    of_silence: bool = True,
) -> Iterator[Contour]:
    """Track blocks with the rate and the settings of a module that has a pitch detector.

    With the `levels` of the whole take, a quiet one is heard as a loud one is. With a `name`, a
    take with notes above the range gives a warning and, with `of_silence`, one with no singer.
    """
    settings = lib.dsc_detector_settings(listener._module)
    tracker = ffi.gc(call(lib.dsc_tracker_create, settings, listener.sample_rate), lib.dsc_destroy)
    if version_1:
        lib.dsc_tracker_use_version_1(tracker)
    elif levels:
        lib.dsc_tracker_expect(tracker, levels)
    count, first = ffi.new("int *"), 0
    for block in itertools.chain(blocks, [None]):
        if block is None:
            lib.dsc_tracker_finish(tracker)
        else:
            lib.dsc_process(tracker, [ffi.from_buffer("float[]", block)], ffi.NULL, len(block))
        while (settled := call(lib.dsc_tracker_collect, tracker, count)) and count[0]:
            memory = ffi.buffer(settled, count[0] * READING.itemsize)
            yield Contour(np.frombuffer(memory, READING).copy(), first)
            first += count[0]
    if name is not None:
        highest = settings.values[list(PitchDetect.parameters).index("max")]
        _warn_of(
            lib.dsc_tracker_tally(tracker),
            name,
            highest,
            of_silence and first * STEP_SECONDS > _NOTABLE_SECONDS,
        )


def follow_recording(
    recording: Recording,
    listener: Module,
    progress: Progress | None = None,
    *,
    warn: bool = True,
    of_silence: bool = True,
) -> Iterator[Contour]:
    name = recording.path if warn else None
    return follow(
        recording.blocks(progress),
        listener,
        levels=recording.levels,
        name=name,
        of_silence=of_silence,
    )


def notes_of(pieces: Iterable[Contour]) -> Iterator[SungNote]:
    """A very long note lies in several pieces."""
    notes = (note for piece in pieces for note in piece.notes)
    for _, group in itertools.groupby(notes, lambda note: note.number):
        parts = list(group)
        yield parts[0]._replace(end=parts[-1].end)


def heard_in(pieces: Iterable[Contour]) -> Iterator[HeardNote]:
    """As `notes_of`, with each note named."""
    notes = (heard for piece in pieces for heard in piece.heard)
    for _, group in itertools.groupby(notes, lambda heard: heard.note.number):
        first, *rest = group
        yield first._replace(note=first.note._replace(end=rest[-1].note.end)) if rest else first


def heard_by(listener: Module, recording: Recording) -> Iterator[HeardNote]:
    """The notes of a recording, in the key and the tuning that a module is set to."""
    return heard_in(follow_recording(recording, listener, warn=False))


def _track(
    samples: ArrayLike, sample_rate: float, parameters: Mapping[str, Setting], version_1: bool
) -> Contour:
    check_rate(sample_rate)
    sound, rate = mono(samples), working_rate(sample_rate)
    blocks = (sound[at : at + 16 * BLOCK_FRAMES] for at in range(0, len(sound), 16 * BLOCK_FRAMES))
    detector = detector_for(rate, **parameters)
    return Contour.joined(
        follow(
            resampled(blocks, sample_rate, rate),
            detector,
            version_1=version_1,
            levels=levels_of([sound]),
        )
    )


def track(samples: ArrayLike, sample_rate: float = 44100, **parameters: Setting) -> Contour:
    """The pitch and the notes of one channel of sound.

    The keywords are `min`, `max`, `threshold`, `gate`, `bias` and `patience`, as for `PitchDetect`.
    """
    return _track(samples, sample_rate, parameters, version_1=False)


def notes_of_version_1(
    samples: ArrayLike, sample_rate: float = 44100, **parameters: Setting
) -> list[SungNote]:
    """The notes that the numbers in an edit list of version 1 stand for."""
    return _track(samples, sample_rate, parameters, version_1=True).notes


def track_pieces(
    source: PathName, *, progress: Progress | None = None, **parameters: Setting
) -> Iterator[Contour]:
    """`track` for a file, a few seconds at a time, in constant memory."""
    recording = Recording.of(source)
    return follow_recording(recording, detector_for(recording.sample_rate, **parameters), progress)


def track_file(
    source: PathName, *, progress: Progress | None = None, **parameters: Setting
) -> Contour:
    """`track` for a file."""
    return Contour.joined(track_pieces(source, progress=progress, **parameters))


def find_notes(
    source: PathName, *, progress: Progress | None = None, **parameters: Setting
) -> Iterator[SungNote]:
    """The notes of a file, in constant memory. The keywords are those of `track`."""
    return notes_of(track_pieces(source, progress=progress, **parameters))


def guided(
    recording: Recording, modules: Sequence[Module], process: Callable[[Signal], Signal]
) -> Callable[[Signal], Signal]:
    """`process`, with its modules following the recording's contour, which is tracked ahead.

    A module that was given another `method` keeps to that one, as it would live.
    """
    if modules[0].settings.get("method", "track") != "track":
        return process
    needs_pitch = modules[0].settings.get("engine") not in ("dl", "pv") or len(modules) > 1
    pieces = follow_recording(recording, modules[0], warn=needs_pitch)
    ahead, frames = Contour.joined([]), 0

    def guided_process(block: Signal) -> Signal:
        nonlocal ahead, frames
        start, end = (at / recording.sample_rate for at in (frames, frames + len(block)))
        wanted = ahead.between(start, end)
        dropped = min(max(0, wanted.start - _GUIDE_MARGIN), len(ahead))
        readings = ahead._readings[dropped:]
        while dropped + len(readings) < wanted.stop + _GUIDE_MARGIN and (
            more := next(pieces, None)
        ):
            readings = np.concatenate([readings, more._readings])
        ahead = Contour(readings, ahead._first + dropped)
        for module in modules:
            ahead.guide(module, start)
        frames += len(block)
        return process(block)

    return guided_process
