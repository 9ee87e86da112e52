"""The key of a whole recording."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core import PathName, Setting, Signal, SungNote
from ..core.services import MIN_RATE
from ..core.tracker import NamedNotes
from ..io.blocks import Progress
from ..io.midi import read_notes
from ..io.recording import Recording
from ..io.songfile import SONG_ENDINGS
from ..processors.detectors import ChordDetect, PitchDetect
from ..processors.harmony import Key, KeyDetect
from .tracking import follow_recording, notes_of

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


def named_in_any_key(sung: Sequence[SungNote], tuning: Setting = "auto") -> NamedNotes:
    return NamedNotes(sung, PitchDetect(MIN_RATE, key="auto", tuning=tuning))


def key_of_melody(sung: Sequence[SungNote]) -> Key | None:
    """Of notes as they were sung, in whatever tuning."""
    return key_of_notes(named_in_any_key(sung).notes)


class KeyFinder:
    """One voice is judged by its notes, and anything that is mostly chords by its chroma.

    The keywords are those of `KeyDetect`.
    """

    def __init__(self, sample_rate: float, **parameters: Setting) -> None:
        self._parameters = {"memory": _WHOLE_FILE, **parameters}
        self._by_chroma = KeyDetect(44100, **self._parameters)
        self._chords, self._classes = ChordDetect(sample_rate), np.zeros(12)
        self._in_chord, self._chord_frames, self._sounding_frames = False, 0, 0

    def listen(self, block: Signal) -> None:
        changes, chroma = self._chords.process(block)
        self._in_chord = changes[-1].root is not None if changes else self._in_chord
        rows = chroma[chroma.any(axis=1)]
        # Only the last answer counts, so the rows are added up as the detector would.
        self._classes *= math.exp(-len(rows) * _CHROMA_SECONDS / self._by_chroma._number("memory"))
        self._classes += (rows / rows.sum(axis=1, keepdims=True)).sum(axis=0)
        self._sounding_frames += len(rows)
        self._chord_frames += self._in_chord * len(rows)

    def survey(self, sung: Sequence[SungNote], tuning: Setting = "auto") -> KeySurvey:
        """Once it has listened to all the sound, whose notes these are."""
        if self._chord_frames > 0.6 * self._sounding_frames:
            return KeySurvey(self._by_chroma.chroma(self._classes) and self._by_chroma.key, False)
        melody, seconds_in = named_in_any_key(sung, tuning), np.zeros(12)
        for note, key in zip(melody.notes, melody.keys, strict=True):
            relative_major = (key + 3 * (key >= 12)) % 12
            seconds_in[relative_major] += note.end - note.start
        modulates = np.count_nonzero(seconds_in > _SECONDS_IN_A_KEY) > 1
        return KeySurvey(key_of_notes(melody.notes, **self._parameters), bool(modulates))


def find_key(
    source: PathName, *, progress: Progress | None = None, **parameters: Setting
) -> Key | None:
    """The key of a whole recording, or of MIDI or MusicXML; None if it has no notes.

    One voice is judged by its notes, and anything that is mostly chords by its chroma. The
    keywords are those of `KeyDetect`.
    """
    if Path(source).suffix.lower() in SONG_ENDINGS:
        return key_of_notes(read_notes(source), **parameters)
    recording = Recording.of(source)
    finder = KeyFinder(recording.sample_rate, **parameters)
    detector = PitchDetect(recording.sample_rate)
    pieces = follow_recording(recording, detector, progress, warns=False, tap=finder.listen)
    return finder.survey(list(notes_of(pieces))).key
