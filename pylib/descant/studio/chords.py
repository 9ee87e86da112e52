"""The chords of a whole recording, found with hindsight."""

import itertools
import os
from collections.abc import Iterator
from typing import NamedTuple

from ..core import Setting
from ..core.arrangement import Arrangement
from ..io.recording import Recording
from ..io.source import Source
from ..processors.detectors import ChordDetect, HeardChord


class ChordSpan(NamedTuple):
    """One line of a .lab file. Times are in seconds, and the label `N` is no chord."""

    start: float
    end: float
    label: str


def spans_in(source: Source, **parameters: Setting) -> Iterator[ChordSpan]:
    """The keywords are those of `ChordDetect`."""
    heard, detector = Arrangement(), ChordDetect(source.sample_rate, **parameters)
    heard.hear_chords(source.blocks(), source.sample_rate, detector)
    labels = {0.0: "N"}
    for time, root, quality, _ in heard.chords:
        labels[time] = HeardChord(time, root if quality else None, quality, time).label
    edges = itertools.pairwise([*labels, source.length() / source.file_rate])
    return (ChordSpan(start, end, labels[start]) for start, end in edges)


def find_chords(source: str | os.PathLike[str], **parameters: Setting) -> Iterator[ChordSpan]:
    """Spans that cover a recording of one instrument or of a band.

    The keywords are those of `ChordDetect`.
    """
    yield from spans_in(Recording.of(source), **parameters)
