"""A take's notes through its edits. They are carried along, so that they keep their numbers."""

import bisect
import math
from collections.abc import Callable, Iterable

import numpy as np

from ..core import DescantError, Notes, SungNote
from ..core.notes import numbered, retimed
from .editlist import Selection, Spans

# What a cut leaves of a note must be this long to be one.
_SHORTEST_SECONDS = 0.04
# An edit moves a note's edges onto the nearest sample, which leaves it the same note.
_SAME_SECONDS = 0.0005


def excerpt(notes: Iterable[SungNote], start: float, end: float, at: float) -> Notes:
    """What lies between two times, moved so that `start` falls `at` another."""
    kept = []
    for note in (note for note in notes if note.end >= start and note.start <= end):
        part = note._replace(start=max(note.start, start), end=min(note.end, end))
        if part.end - part.start >= min(_SHORTEST_SECONDS, (note.end - note.start) / 2):
            kept.append(part)
    return retimed(kept, lambda time: time - start + at)


def divided(notes: Notes, start: float, end: float) -> tuple[Notes, Notes, Notes]:
    """The notes before, within and after a stretch."""
    return (
        excerpt(notes, 0, start, 0),
        excerpt(notes, start, end, start),
        excerpt(notes, end, math.inf, end),
    )


def spans_of(notes: Iterable[SungNote]) -> Spans:
    return Spans(Selection(note.start, note.end) for note in notes)


def number_at(notes: Notes, time: float) -> int:
    """Where two notes meet, the later one's."""
    sounding = [note.number for note in notes if note.start <= time <= note.end]
    if sounding:
        return sounding[-1]
    starts = sorted((note.start for note in notes), key=lambda start: abs(start - time))
    hint = f": the nearest starts at {starts[0]:g} s" if starts else ""
    raise DescantError(f"no note sounds at {time:g} s{hint}")


def halves(notes: Notes, time: float) -> Spans:
    """Of the note that sounds at a time."""
    note = notes[number_at(notes, time)]
    if min(time - note.start, note.end - time) < _SHORTEST_SECONDS:
        raise DescantError(
            f"a note cannot be split within {1000 * _SHORTEST_SECONDS:g} ms of its ends"
        )
    return Spans([Selection(note.start, round(time, 6)), Selection(round(time, 6), note.end)])


def redrawn(
    notes: Notes, stretch: Selection, spans: Spans, measure: Callable[[float, float], float | None]
) -> Notes:
    """With exactly these notes in a stretch. `measure` gives the pitch of one that is new."""
    before, within, after = divided(notes, *stretch)
    starts = [note.start for note in within]
    velocity = max((note.velocity for note in within), default=64)

    def note_for(span: Selection) -> SungNote:
        known = within[bisect.bisect(starts, span.start - _SAME_SECONDS) :][:1]
        if known and math.dist(span, (known[0].start, known[0].end)) < _SAME_SECONDS:
            return known[0]._replace(start=span.start, end=span.end)
        if (pitch := measure(*span)) is None:
            raise DescantError(f"nothing is sung from {span.start:g} to {span.end:g} s")
        # The tracker keeps a pitch in single precision.
        return SungNote(0, *span, float(np.float32(pitch)), velocity)

    wanted = tuple(map(note_for, spans))
    return notes if wanted == within else numbered((*before, *wanted, *after))
