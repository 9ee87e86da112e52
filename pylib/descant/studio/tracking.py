"""The pitch and the notes of a recording, found with hindsight."""

import itertools
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..core import Contour, DescantError, Module, PathName, Setting, Signal, SungNote, blaming, warn
from ..core.contour import READING
from ..core.tracker import NamedNotes, follow, levels_of
from ..io.blocks import Progress, check_rate, resampled, working_rate
from ..io.recording import Recording
from ..io.source import Samples, Source
from ..processors.detectors import PitchDetect

TRACKER_PARAMETERS = tuple(r.name for r in PitchDetect.parameters.values() if r.with_hindsight)
"""Those of `PitchDetect` that have a meaning for a whole recording."""

# A guided detector looks this many readings to either side of its input, at most.
_GUIDE_MARGIN = 4
# Five minutes, and five seconds.
_READINGS_IN_MEMORY, _PIECE_READINGS = 60_000, 1000


def detector_for(sample_rate: float, **parameters: Setting) -> PitchDetect:
    for name in parameters:
        if not (row := PitchDetect._row(name)) or not row.with_hindsight:
            known = ", ".join(TRACKER_PARAMETERS)
            raise DescantError(f"a recording is tracked with {known}, and has no use for {name}")
    return PitchDetect(sample_rate, **parameters)


def follow_recording(
    recording: Source,
    module: Module,
    progress: Progress | None = None,
    *,
    warns: bool = True,
    of_silence: bool = True,
    of_gaps: bool = False,
    tap: Callable[[Signal], None] | None = None,
) -> Iterator[Contour]:
    if warns and recording.channels_differ:
        warn(f"{recording.name} has different sounds in its channels: give the singer's --channel")

    def blocks() -> Iterator[Signal]:
        for block in recording.blocks(progress):
            if tap:
                tap(block)
            yield block

    name = recording.name if warns else None
    return follow(
        blocks(), module, levels=recording.levels, name=name, of_silence=of_silence, of_gaps=of_gaps
    )


def notes_of(pieces: Iterable[Contour]) -> Iterator[SungNote]:
    """A very long note lies in several pieces."""
    notes = (note for piece in pieces for note in piece.notes)
    for _, group in itertools.groupby(notes, lambda note: note.number):
        parts = list(group)
        yield parts[0]._replace(end=parts[-1].end)


class Analysis:
    """A recording, tracked once. Its readings wait in a temporary file, so memory stays flat.

    `tap` is shown each block of the sound on its way to the tracker.
    """

    def __init__(
        self,
        recording: Source,
        module: Module,
        progress: Progress | None = None,
        tap: Callable[[Signal], None] | None = None,
        **warnings: bool,
    ) -> None:
        self._spool = tempfile.SpooledTemporaryFile(_READINGS_IN_MEMORY * READING.itemsize)  # noqa: SIM115
        weakref.finalize(self, self._spool.close)
        pieces = follow_recording(recording, module, progress, tap=tap, **warnings)
        self.notes = list(notes_of(map(self._keep, pieces)))

    def _keep(self, piece: Contour) -> Contour:
        with blaming("cannot write a temporary file"):
            self._spool.write(piece._readings.tobytes())
        return piece

    def pieces(self, names: NamedNotes) -> Iterator[Contour]:
        """The contour again, a few seconds at a time, with these names for its notes."""
        for first in itertools.count(0, _PIECE_READINGS):
            self._spool.seek(first * READING.itemsize)
            if not (data := self._spool.read(_PIECE_READINGS * READING.itemsize)):
                return
            names.label(readings := np.frombuffer(data, READING).copy())
            yield Contour(readings, first)


def track_blocks(
    blocks: Callable[[], Iterable[Signal]],
    sample_rate: float,
    parameters: Mapping[str, Setting],
    version_1: bool = False,
) -> Contour:
    """`track` for sound that comes in blocks. It is gone through twice."""
    check_rate(sample_rate)
    rate, levels = working_rate(sample_rate), levels_of(blocks())
    sound, detector = resampled(blocks(), sample_rate, rate), detector_for(rate, **parameters)
    return Contour.joined(follow(sound, detector, version_1=version_1, levels=levels))


def track(samples: ArrayLike, sample_rate: float = 44100, **parameters: Setting) -> Contour:
    """The pitch and the notes of an array of sound.

    The keywords are `min`, `max`, `threshold`, `gate`, `bias` and `note_delay` of `PitchDetect`.
    """
    source = Samples(samples, sample_rate)
    return track_blocks(lambda: source.blocks_at(source.file_rate), sample_rate, parameters)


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


def is_guided(module: Module) -> bool:
    """A module that was given another `method` keeps to that one, as it would live."""
    return module.settings.get("method", "track") == "track"


def guided(
    recording: Source,
    modules: Sequence[Module],
    process: Callable[[Signal], Signal],
    known: Iterator[Contour] | None = None,
) -> Callable[[Signal], Signal]:
    """`process`, with its modules following the recording's contour.

    Unless that is `known`, it is tracked a little ahead of them.
    """
    if not is_guided(modules[0]):
        return process
    needs_pitch = modules[0].settings.get("engine") not in ("dl", "pv")
    pieces = known or follow_recording(recording, modules[0], warns=needs_pitch, of_gaps=True)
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
