"""The chords of a whole recording, in constant memory."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from ..core import Setting
from ..io.recording import Recording
from ..processors.detectors import ChordDetect


class ChordSpan(NamedTuple):
    """One line of a .lab file. Times are in seconds, and the label `N` is no chord."""

    start: float
    end: float
    label: str


def find_chords(source: str | os.PathLike[str], **parameters: Setting) -> Iterator[ChordSpan]:
    """Spans that cover a recording, moved back by the detector's delay.

    The keywords are those of `ChordDetect`.
    """
    recording = Recording.of(source)
    detector = ChordDetect(recording.sample_rate, **parameters)
    start, label, frames = 0.0, "N", 0
    for block in recording.blocks():
        frames += len(block)
        for chord in detector.process(block).chords:
            if chord.onset > start:
                yield ChordSpan(start, chord.onset, label)
            start, label = max(start, chord.onset), chord.label
    yield ChordSpan(start, frames / recording.sample_rate, label)
