"""From a recording to a MIDI file and a score."""

from typing import NamedTuple

import numpy as np

from ..core import Contour, DescantError, PathName, Setting, SungNote
from ..core.rhythm import Beats
from ..core.tracker import NamedNotes
from ..io.blocks import Progress
from ..io.recording import Recording
from ..processors.detectors import PitchDetect
from ..processors.harmony import Key
from .keys import KeyFinder, key_of_notes
from .score_writer import ScoreWriter
from .tracking import Analysis, detector_for


class Transcription(NamedTuple):
    """The notes as they were written, the tempo in beats a minute, and the key.

    `cents` is how far the whole recording lies from A = 440 Hz, which was allowed for.
    """

    notes: list[SungNote]
    tempo: float
    key: Key | None
    cents: float


def transcribe_file(
    source: PathName,
    target: PathName,
    *,
    sheet: PathName | None = None,
    tempo: float | None = None,
    beats: Beats = None,
    key: str | int | None = None,
    bends: bool = False,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Transcription:
    """Write the notes of a recording as a MIDI file, at the times that they were sung.

    `sheet` is a score to write too, as .svg, .pdf or .musicxml. `tempo`, `beats` (the quarter notes
    in a bar, or a metre such as "6/8") and `key` are found unless they are given. `bends` adds
    pitch bends that follow the voice. The other keywords are those of `track`.
    """
    writer = ScoreWriter([source], target, sheet, tempo, beats)
    given = None if key is None else Key.given_to(PitchDetect(key=key))
    recording = Recording.of(source)
    detector = detector_for(recording.sample_rate, **parameters)
    detector.set(key=given.root if given else "auto", scale=given.scale if given else "major")
    finder = KeyFinder(recording.sample_rate)
    analysis = Analysis(
        recording, detector, progress, None if given else finder.listen, of_silence=False
    )
    if not (sung := analysis.notes):
        raise DescantError(f"{source} has no notes to transcribe")
    melody = NamedNotes(sung, detector)
    notes = list(melody.notes)
    sharp = [100 * (ours.pitch - named.pitch) for ours, named in zip(sung, notes, strict=True)]
    cents = float(np.average(sharp, weights=[note.end - note.start for note in notes]))
    found = given or finder.survey(sung).key or key_of_notes(notes)
    contour = Contour.joined(analysis.pieces(melody)) if bends else None
    return Transcription(notes, writer.write({"Voice": notes}, found, contour), found, cents)
