"""From the ways of saying where an edit goes to its frames."""

import numbers
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..core import DescantError, Notes, SungNote
from .editlist import Selection, Spans
from .notelist import spans_of

Where = int | range | slice | SungNote | Sequence[SungNote] | tuple[float, float] | None
"""A note or its number, several in a row, a start and an end in seconds, or None for all."""


class Found(NamedTuple):
    """How to write a selection down, and its frames."""

    written: Spans | Selection | None
    start: int
    end: int


def _note(notes: Notes, number: int) -> SungNote:
    if not -len(notes) <= number < len(notes):
        known = f"the notes are 0 to {len(notes) - 1}" if notes else "it has no notes"
        raise DescantError(f"the take has no note {number}: {known}")
    return notes[number]


def _run_of(chosen: Sequence[SungNote], notes: Notes) -> range:
    run = range(chosen[0].number, chosen[0].number + len(chosen))
    if [note[:3] for note in chosen] != [note[:3] for note in notes[run.start : run.stop]]:
        raise DescantError("several notes must be the take's own, and follow each other")
    return run


def _written(where: Any, notes: Notes) -> Spans | Selection:
    if isinstance(where, SungNote):
        known = where[:3] in (note[:3] for note in notes)
        return spans_of([where]) if known else Selection(where.start, where.end)
    if isinstance(where, tuple | list) and where and all(isinstance(n, SungNote) for n in where):
        where = _run_of(where, notes)
    if isinstance(where, slice):
        where = range(len(notes))[where]
    if isinstance(where, range):
        if not where or where.step != 1:
            raise DescantError("a range of notes must go upwards, one at a time")
        first, last = _note(notes, where[0]), _note(notes, where[-1])
        if first.number <= last.number:
            return spans_of(notes[first.number : last.number + 1])
    elif isinstance(where, tuple | list):
        if len(where) == 2 and all(isinstance(time, numbers.Real) for time in where):
            return Selection(*where)
    elif hasattr(where, "__index__"):
        return spans_of([_note(notes, operator.index(where))])
    raise DescantError(f"select a note's number or (start, end) in seconds, not {where!r}")


def find(where: Where, notes: Notes, frames: int, rate: int) -> Found:
    if where is None:
        return Found(None, 0, frames)
    written, seconds = _written(where, notes), frames / rate
    start, end = (written[0].start, written[-1].end) if isinstance(written, Spans) else written
    if 0 <= start < min(end, seconds):
        since, until = (round(min(time, seconds) * rate) for time in (start, end))
        if until > since:
            return Found(written, since, until)
    raise DescantError(f"{start:g} to {end:g} s is no part of a take of {seconds:.3f} s")
