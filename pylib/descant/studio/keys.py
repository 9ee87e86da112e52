"""The key of a whole recording, in constant memory."""

from __future__ import annotations

import collections
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.arrays import Signal
from ..core.binding import Setting
from ..core.notes import SungNote
from ..core.tracker import follow
from ..io.blocks import Progress
from ..io.midi import MIDI_ENDINGS, read_notes
from ..io.recording import Recording
from ..io.source import Source
from ..processors.detectors import ChordDetect, PitchDetect
from ..processors.harmony import Key, KeyDetect
from .tracking import TRACKER_PARAMETERS, heard_in

_WHOLE_FILE = KeyDetect.parameters["memory"].maximum
_CHROMA_SECONDS = 0.046
# A song has modulated once this much has been sung under a second key signature.
_SECONDS_IN_A_KEY = 8


class KeySurvey(NamedTuple):
    """The key of a whole recording, and whether it also spends a while in another."""

    key: Key | None
    modulates: bool


def key_of_notes(notes: Iterable[SungNote], **parameters: Setting) -> Key | None:
    keys = KeyDetect(44100, **{"memory": _WHOLE_FILE, **parameters})
    for note in notes:
        keys.note(min(max(note.pitch, 0), 127), note.end - note.start)
    return keys.key


def find_key(
    source: str | os.PathLike[str], *, progress: Progress | None = None, **parameters: Setting
) -> Key | None:
    """The key of a whole recording or .mid file; None if it has no notes.

    One voice is judged by its notes, and anything that is mostly chords by its chroma. The
    keywords are those of `KeyDetect`.
    """
    if Path(source).suffix.lower() in MIDI_ENDINGS:
        return key_of_notes(read_notes(source), **parameters)
    return survey_keys(Recording.of(source), "auto", progress, {}, **parameters).key


def survey_keys(
    recording: Source,
    tuning: Setting,
    progress: Progress | None,
    tracker_settings: Mapping[str, Setting] = {},
    **parameters: Setting,
) -> KeySurvey:
    """`find_key` for a recording in a `tuning`, as `PitchDetect` takes it.

    Of `tracker_settings`, those settings are used that `track` takes.
    """
    by_chroma = KeyDetect(44100, **{"memory": _WHOLE_FILE, **parameters})
    seconds_in: dict[int, float] = collections.defaultdict(float)
    chords = ChordDetect(recording.sample_rate)
    in_chord, chord_frames, sounding_frames, classes = False, 0, 0, np.zeros(12)

    def analysed_blocks() -> Iterator[Signal]:
        nonlocal in_chord, chord_frames, sounding_frames, classes
        for block in recording.blocks(progress):
            changes, chroma = chords.process(block)
            in_chord = changes[-1].root is not None if changes else in_chord
            rows = chroma[chroma.any(axis=1)]
            # Only the last answer counts, so the rows are added up as the detector would.
            fade = math.exp(-len(rows) * _CHROMA_SECONDS / by_chroma._number("memory"))
            classes = fade * classes + (rows / rows.sum(axis=1, keepdims=True)).sum(axis=0)
            sounding_frames += len(rows)
            chord_frames += in_chord * len(rows)
            yield block

    def notes() -> Iterator[SungNote]:
        detector = PitchDetect(recording.sample_rate, key="auto", tuning=tuning)
        detector.set(
            **{
                name: tracker_settings[name]
                for name in TRACKER_PARAMETERS
                if name in tracker_settings
            }
        )
        for note, _, key in heard_in(follow(analysed_blocks(), detector, levels=recording.levels)):
            relative_major = (key + 3 * (key >= 12)) % 12 if key else 0
            seconds_in[relative_major] += note.end - note.start
            yield note

    by_notes = key_of_notes(notes(), **parameters)
    if chord_frames > 0.6 * sounding_frames:
        return KeySurvey(by_chroma.chroma(classes) and by_chroma.key, False)
    return KeySurvey(by_notes, sum(time > _SECONDS_IN_A_KEY for time in seconds_in.values()) > 1)
