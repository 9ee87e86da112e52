"""The chords of a whole recording, found with hindsight."""

import itertools
import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..core import Setting
from ..core.arrangement import Arrangement, ChordText
from ..core.services import MIN_RATE
from ..core.symbols import read_symbol, tones_of
from ..io.recording import Recording
from ..io.source import Source
from ..processors.detectors import ChordDetect, HeardChord
from ..processors.harmony import Key, KeyDetect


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


def held_through_gaps(spans: Iterable[ChordSpan], name: str) -> ChordText:
    """As a .lab file in which each chord lasts until the next, as it does live."""
    labels = {span.start: span.label for span in spans} or {0: "N"}
    edges = itertools.pairwise([*labels, max(labels)])
    return ChordText(name, "".join(f"{a:.3f} {b:.3f} {labels[a]}\n" for a, b in edges))


def key_of_spans(spans: Iterable[ChordSpan]) -> Key | None:
    seconds, keys = [0.0] * 12, KeyDetect(MIN_RATE)
    for start, end, label in spans:
        chord = read_symbol(start, label)
        for step in tones_of(chord.quality):
            seconds[(chord.root + step) % 12] += end - start
    return keys.chroma(each / (sum(seconds) or 1) for each in seconds) or keys.key


def find_chords(source: str | os.PathLike[str], **parameters: Setting) -> Iterator[ChordSpan]:
    """Spans that cover a recording of one instrument or of a band.

    The keywords are those of `ChordDetect`.
    """
    yield from spans_in(Recording.of(source), **parameters)
