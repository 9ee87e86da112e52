"""Released functions that the package itself no longer uses, over those that took their place."""

import dataclasses
import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from ..core import Contour, Frames, Module, Notes, Setting, Signal
from ..core.notes import HeardNote
from ..core.services import MIN_RATE
from ..core.tracker import NamedNotes
from ..editing.editlist import Edit, read_edit_list
from ..editing.harmony import Harmony
from ..editing.history import State
from ..editing.piece_table import PieceTable
from ..editing.planning import Plan, plan_of
from ..editing.reshape import RenderContext
from ..editing.singing import harmonized
from ..io.blocks import Progress, channel_products, weights_of
from ..io.encoding import write_together
from ..io.recording import Recording
from ..io.source import Source
from ..processors.detectors import PitchDetect
from ..processors.harmony import Key
from ..studio.keys import KeyFinder, KeySurvey, named_in_any_key
from ..studio.offline_harmonizer import STEM_NAMES, HarmonyInputs, OfflineHarmonizer
from ..studio.render import Job, Rendered
from ..studio.tracking import TRACKER_PARAMETERS, detector_for, follow_recording, notes_of

STEMS = {"lead": "dry", **{f"voice{n}": f"level{n}" for n in range(1, 5)}}


def heard_in(pieces: Iterable[Contour]) -> Iterator[HeardNote]:
    """As `notes_of`, with each note named."""
    notes = (heard for piece in pieces for heard in piece.heard)
    for _, group in itertools.groupby(notes, lambda heard: heard.note.number):
        first, *rest = group
        yield first._replace(note=first.note._replace(end=rest[-1].note.end)) if rest else first


def heard_by(module: Module, recording: Source) -> Iterator[HeardNote]:
    """The notes of a recording, in the key and the tuning that a module is set to."""
    return heard_in(follow_recording(recording, module, warns=False))


def survey_keys(
    recording: Source,
    tuning: Setting,
    progress: Progress | None,
    tracker_settings: Mapping[str, Setting] = {},
    **parameters: Setting,
) -> KeySurvey:
    """`find_key` for a recording in a `tuning`, with those settings that `track` takes."""
    used = {name: tracker_settings[name] for name in TRACKER_PARAMETERS if name in tracker_settings}
    finder = KeyFinder(recording.sample_rate, **parameters)
    detector = detector_for(recording.sample_rate, **used)
    pieces = follow_recording(recording, detector, progress, warns=False, tap=finder.listen)
    return finder.survey(list(notes_of(pieces)), tuning)


class Choir(OfflineHarmonizer):
    find_key = OfflineHarmonizer.analyse

    def __init__(
        self,
        source: Source,
        cues: HarmonyInputs,
        preset: Mapping[str, Setting],
        given: Mapping[str, Setting],
        stems: Iterable[str] = (),
    ) -> None:
        self._pairs = [0, *(1 + STEM_NAMES.index(name) for name in stems)]
        super().__init__(source, cues, preset, given, len(self._pairs) > 1)

    def job(self, progress: Progress | None = None) -> Job:
        job = super().job(progress)
        columns = [2 * pair + side for pair in self._pairs for side in (0, 1)]
        chosen = job._replace(process=lambda block: job.process(block)[:, columns])
        return chosen if self.stems else job

    @functools.cached_property
    def heard(self) -> list[HeardNote]:
        return list(heard_by(self.harmonizer, self._source))


def named(notes: Notes, key: Key, tuning: float) -> Notes:
    """Each note as the whole pitch that a musician would call it."""
    detector = PitchDetect(MIN_RATE, key=key.name, tuning=440 * 2 ** (tuning / 12))
    return NamedNotes(notes, detector).notes


def tuning_of(notes: Notes) -> float:
    """In semitones from A 440."""
    return float(np.mean(named_in_any_key(notes).tunings or [0]))


def plan_for(notes: Notes, harmony: Harmony, tuning: float) -> Plan:
    lead = named(notes, harmony.tonality, tuning)
    return plan_of(lead, dataclasses.replace(harmony, arranged_for=lead))._replace(tuning=tuning)


def sung(
    context: RenderContext,
    audio: PieceTable,
    contour: Contour,
    harmony: Harmony,
    plan: Plan,
    start: int = 0,
) -> Iterator[Signal]:
    notes = tuple(note._replace(pitch=note.pitch + plan.tuning) for note in plan.lead)
    return harmonized(context, State(audio, notes, harmony=harmony), contour, plan, start)


def render(
    recording: Recording,
    target: Path,
    process: Callable[[Signal], Signal],
    *,
    channels: int,
    latency: int,
    tail: int = 0,
    progress: Progress | None,
    stems: Sequence[Path] = (),
) -> Rendered:
    """`Job.write`, in one call."""
    return Job(process, channels, latency, tail).write(recording, target, progress, stems)


def read_edits(path: Path) -> list[tuple[int, Edit]]:
    """Every edit, with the number of its line."""
    return read_edit_list(path).edits


def write_unclipped(
    path: Path, blocks: Iterable[Signal], sample_rate: int, channels: int, like: str = "PCM_16"
) -> float:
    """Write blocks, all turned down alike if any would clip. Returns the gain."""
    return write_together([path], blocks, sample_rate, channels, like)


def mixing_weights(blocks: Iterable[Frames], channels: int) -> Signal:
    return weights_of(channel_products(blocks, channels))
