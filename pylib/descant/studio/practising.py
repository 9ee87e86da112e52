"""How closely a take follows a reference."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core import Contour, DescantError, PathName, Setting, SungNote
from ..core.contour import STEP_SECONDS
from ..core.notes import numbered, retimed
from ..core.services import align
from ..core.song import Song
from ..io.blocks import Progress
from ..io.folder import SOUND_ENDINGS
from ..io.outputs import check_output
from ..io.recording import Recording
from ..io.songfile import read_song
from ..processors.exercise import Melody, Score
from ..views.plot import PICTURE_ENDINGS, Trace, draw, save_figure
from .plotting import trace_of
from .tracking import detector_for, follow_recording

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Line = NDArray[np.float64]
"""A MIDI pitch for each reading, and NaN in the rests."""

LONGEST_PRACTICE_HOURS = 3

# Even a good note loses some frames to its consonant and its glide.
_GOOD_PERCENT = 75
_LONG_REST_READINGS = 1 / STEP_SECONDS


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


class _ResultFields(NamedTuple):
    percent: float
    late: float
    notes: list[JudgedNote]


class PracticeResult(_ResultFields):
    """The share of the reference's pitched frames that were right, and each note's own.

    `late` is the seconds by which the take starts after the reference, and `tempo` its speed as a
    share of the reference's. Both were forgiven. `song` is the reference, if that is no recording.
    """

    tempo: float = 1
    song: Song | None = None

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
    recording = Recording.of(path)
    _check_length(path, recording.frames / recording.sample_rate)
    return recording


def _track(
    recording: Recording, progress: Progress | None, parameters: dict[str, Setting]
) -> Contour:
    detector = detector_for(recording.sample_rate, **parameters)
    return Contour.joined(follow_recording(recording, detector, progress, of_silence=False))


def _frames(note: SungNote) -> slice:
    return slice(round(note.start / STEP_SECONDS), round(note.end / STEP_SECONDS))


def _written(song: Song) -> tuple[Line, list[SungNote]]:
    """The line follows the melody's pitch bends."""
    tune = song.tune
    notes = song.in_seconds(tune)
    _check_length(song, notes[-1].end)
    line = np.full(round(notes[-1].end / STEP_SECONDS), np.nan)
    bends = [(song.seconds(beat), semitones) for beat, semitones in song.parts[song.melody].bends]
    for note, written in zip(notes, tune, strict=True):
        line[_frames(note)] = written.pitch if bends else note.pitch
    times, semitones = np.array([(0, 0), *bends]).T
    line += semitones[np.searchsorted(times, STEP_SECONDS * (np.arange(len(line)) + 0.5)) - 1]
    return line, [note for note in notes if len(line[_frames(note)])]


def _reference(
    path: PathName, track: int | str | None, parameters: dict[str, Setting]
) -> tuple[Line, list[SungNote], Song | None]:
    if Path(path).suffix.lower() not in SOUND_ENDINGS:
        song = read_song(path, track)
        return *_written(song), song
    if track is not None:
        raise DescantError(f"{path} is a recording, and has no tracks of notes to choose from")
    contour = _track(_recording(path), None, parameters)
    return contour.midi, contour.notes, None


def _timing(places: NDArray[np.int32], in_both: NDArray[np.bool_]) -> tuple[float, float]:
    """How late the first note is, and the tempo. How long a rest is taken has no part in that."""
    readings = np.flatnonzero(in_both)
    steps = np.diff([readings, places[readings]])
    written, sung = np.cumsum(steps * (steps.max(axis=0) < _LONG_REST_READINGS), axis=1)
    if len(sung) < 2 or sung[-1] == sung[0] or written[-1] == written[0]:
        return 0, 1
    slope = np.polyfit(written, sung, 1)[0]
    return float(places[readings[0]] - readings[0]) * STEP_SECONDS, float(1 / slope)


def _picture(
    take: Trace, reference: Trace, apart: Line, result: PracticeResult, title: str
) -> Figure:
    """The reference is moved by whole octaves, if it is `apart` from the take by any."""
    shift = 12 * round(np.nanmedian(apart) / 12) if np.isfinite(apart).any() else 0
    moved = reference._replace(
        label=reference.label + (f", moved {shift:+d} semitones" if shift else ""),
        midi=reference.midi + shift,
        notes=[note._replace(pitch=note.pitch + shift) for note in reference.notes],
    )
    marks = [(judged.note.start, judged.note.end, judged.remark) for judged in result.worst()]
    return draw([take._replace(notes=()), moved], title, marks=marks)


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
    track: int | str | None = None,
    plot: PathName | None = None,
    progress: Progress | None = None,
    **parameters: Setting,
) -> PracticeResult:
    """Compare a recording with a reference: another recording, or any song that `read_song` takes.

    A frame is right within `tolerance` cents and, with `octaves`, in any octave. The take may start
    late or early, and go at its own pace. `transpose` and `speed` change the reference first.
    `track` chooses the song's melody, and `plot` is a picture of both lines to write. The other
    keywords are those of the function `track`.
    """
    score = Score(tolerance=tolerance, octaves=int(octaves))
    Melody._settings_from({"transpose": transpose, "speed": speed})
    if plot is not None:
        check_output(plot, [reference, take], PICTURE_ENDINGS)
    recording = _recording(take)
    line, written, song = _reference(reference, track, parameters)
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

    places = align(line, sung)
    sung = np.r_[sung, np.nan][np.where((places >= 0) & (places < len(sung)), places, -1)]
    cents, right = score.process(_hz(line), _hz(sung))
    errors = np.where(np.isnan(sung), np.nan, cents)
    timed = retimed(notes, lambda time: time / speed)
    times = np.asarray(places * STEP_SECONDS, float)
    in_take = retimed(
        timed, lambda time: float(times[min(round(time / STEP_SECONDS), len(times) - 1)])
    )
    judged = [
        _judge(note, errors, right, line)._replace(note=moved)
        for note, moved in zip(timed, in_take, strict=True)
    ]
    late, tempo = _timing(places, np.isfinite(sung - line))
    result = PracticeResult(score.percent, late, judged)
    result.tempo, result.song = tempo, song

    if plot is not None:
        traces = trace_of(recording, contour), Trace(Path(reference).name, times, line, in_take)
        title = f"{result.percent:.0f}% within {tolerance:g} cents"
        save_figure(_picture(*traces, (sung - line) * octaves, result, title), plot)
    return result
