"""How closely a take follows a reference."""

from __future__ import annotations

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.binding import Setting, call, ffi, lib
from ..core.contour import STEP_SECONDS, Contour
from ..core.errors import DescantError
from ..core.notes import SungNote, numbered, retimed
from ..core.paths import PathName
from ..io.blocks import Progress
from ..io.folder import FOREIGN_ENDINGS, SOUND_ENDINGS
from ..io.midi import MIDI_ENDINGS, read_notes
from ..io.outputs import check_output
from ..io.recording import Recording
from ..processors.exercise import Melody, Score
from ..views.plot import PICTURE_ENDINGS, Trace, draw, save_figure
from .plotting import trace_of
from .tracking import detector_for, follow_recording

Line = NDArray[np.float64]
"""A MIDI pitch for each reading, and NaN in the rests."""

LONGEST_PRACTICE_HOURS = 3

# Even a good note loses some frames to its consonant and its glide.
_GOOD_PERCENT = 75


class JudgedNote(NamedTuple):
    """A note of the reference, at its time in the take, and the share of it that was right.

    `cents` is how sharp it was sung, or None if it was not sung.
    """

    note: SungNote
    percent: float
    cents: float | None

    @property
    def remark(self) -> str:
        if self.cents is None:
            return "not sung"
        return f"{abs(self.cents):.0f} cents {'sharp' if self.cents > 0 else 'flat'}"


class Verdict(NamedTuple):
    """The share of the reference's pitched frames that were right, and each note's own.

    `late` is the seconds by which the take trails the reference, which were forgiven.
    """

    percent: float
    late: float
    notes: list[JudgedNote]

    def worst(self, count: int = 5) -> list[JudgedNote]:
        """The notes that most need work, and none that was right for three quarters of its time."""
        poor = [judged for judged in self.notes if judged.percent < _GOOD_PERCENT]
        return sorted(poor, key=lambda judged: (judged.percent, -abs(judged.cents or 0)))[:count]


def _check_length(path: PathName, seconds: float) -> None:
    if seconds > LONGEST_PRACTICE_HOURS * 3600:
        raise DescantError(
            f"{path} is longer than practice's limit of {LONGEST_PRACTICE_HOURS} hours"
        )


def _recording(path: PathName) -> Recording:
    recording = Recording(path)
    _check_length(path, recording.frames / recording.sample_rate)
    return recording


def _track(
    recording: Recording, progress: Progress | None, parameters: dict[str, Setting]
) -> Contour:
    detector = detector_for(recording.sample_rate, **parameters)
    return Contour.joined(follow_recording(recording, detector, progress, of_silence=False))


def _frames(note: SungNote) -> slice:
    return slice(round(note.start / STEP_SECONDS), round(note.end / STEP_SECONDS))


def _written(path: Path) -> tuple[Line, list[SungNote]]:
    """Of notes that sound together, the highest is the tune."""
    if path.suffix.lower() in MIDI_ENDINGS:
        notes = read_notes(path)
    else:
        melody = Melody()
        melody.read(path)
        notes = [SungNote(0, note.start, note.end, note.pitch, 100) for note in melody.notes]
    seconds = max((note.end for note in notes), default=0)
    _check_length(path, seconds)
    line = np.full(round(seconds / STEP_SECONDS), np.nan)
    for note in notes:
        line[_frames(note)] = np.fmax(line[_frames(note)], note.pitch)
    return line, [
        n for n in notes if 2 * np.sum(line[_frames(n)] == n.pitch) > len(line[_frames(n)])
    ]


def _reference(path: Path, parameters: dict[str, Setting]) -> tuple[Line, list[SungNote]]:
    if path.suffix.lower() not in (*SOUND_ENDINGS, *FOREIGN_ENDINGS):
        return _written(path)
    contour = _track(_recording(path), None, parameters)
    return contour.midi, contour.notes


def _delay(reference: Line, sung: Line) -> int:
    """The frames by which one melody's shape trails the other's."""
    ours, theirs = (ffi.from_buffer("double[]", line.astype(float)) for line in (reference, sung))
    delay = ffi.new("int32_t *")
    call(lib.dsc_find_delay, ours, len(reference), theirs, len(sung), delay)
    return int(delay[0])


def _hz(line: Line) -> Line:
    return np.nan_to_num(440 * 2 ** ((line - 69) / 12))


def _judge(note: SungNote, cents: Line, right: NDArray[np.bool_], asked: Line) -> JudgedNote:
    counted = np.isfinite(asked[_frames(note)])
    errors = cents[_frames(note)][counted]
    errors = errors[np.isfinite(errors)]
    percent = 100 * float(right[_frames(note)].sum() / max(1, counted.sum()))
    return JudgedNote(
        note, percent, float(np.median(errors)) if 4 * len(errors) > counted.sum() else None
    )


def score_take(
    reference: PathName,
    take: PathName,
    *,
    tolerance: float = 50,
    octaves: bool = False,
    transpose: float = 0,
    speed: float = 1,
    plot: PathName | None = None,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Verdict:
    """Compare a recording with a reference: another recording, a MIDI file or a table of notes.

    A frame is right within `tolerance` cents and, with `octaves`, in any octave. The take may start
    late or early. `transpose` and `speed` change the reference first. `plot` is a picture of both
    lines to write. The other keywords are those of `track`.
    """
    score = Score(tolerance=tolerance, octaves=int(octaves))
    Melody._settings_from({"transpose": transpose, "speed": speed})
    if plot is not None:
        check_output(plot, [reference, take], PICTURE_ENDINGS)
    recording = _recording(take)
    line, written = _reference(Path(reference), parameters)
    if not written:
        raise DescantError(f"{reference} has no notes to practise")
    line = line[
        (np.arange(math.ceil(len(line) / speed)) * speed).astype(int).clip(max=len(line) - 1)
    ]
    line = line + transpose
    notes = [note._replace(pitch=note.pitch + transpose) for note in numbered(written)]
    contour = _track(recording, progress, parameters)
    sung = contour.midi
    if np.isnan(sung).all():
        raise DescantError(f"{take} has no singing to score")

    delay = _delay(line, sung)
    sung = np.r_[np.full(max(0, -delay), np.nan), sung[max(0, delay) :], np.full(len(line), np.nan)]
    sung = sung[: len(line)]
    cents, right = score.process(_hz(line), _hz(sung))
    errors = np.where(np.isnan(sung), np.nan, cents)
    timed = retimed(notes, lambda time: time / speed)
    in_take = retimed(timed, lambda time: time + delay * STEP_SECONDS)
    judged = [
        _judge(note, errors, right, line)._replace(note=moved)
        for note, moved in zip(timed, in_take, strict=True)
    ]
    verdict = Verdict(score.percent, delay * STEP_SECONDS, judged)

    if plot is not None:
        apart = (sung - line)[np.isfinite(sung - line)]
        shift = 12 * round(np.median(apart) / 12) if octaves and len(apart) else 0
        name = Path(reference).name + (f", moved {shift:+d} semitones" if shift else "")
        times = (np.arange(len(line), dtype=np.float64) + delay) * STEP_SECONDS
        boxes = [note._replace(pitch=note.pitch + shift) for note in in_take]
        traces = [
            trace_of(recording, contour)._replace(notes=()),
            Trace(name, times, line + shift, boxes),
        ]
        marks = [(judged.note.start, judged.note.end, judged.remark) for judged in verdict.worst()]
        title = f"{verdict.percent:.0f}% within {tolerance:g} cents"
        save_figure(draw(traces, title, marks=marks), plot)
    return verdict
