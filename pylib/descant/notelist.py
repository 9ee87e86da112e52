"""A take's notes through its edits. They are carried along, so that they keep their numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .contour import SungNote

Notes = tuple[SungNote, ...]

# What a cut leaves of a note must be this long to be one.
_SHORTEST_SECONDS = 0.04


def numbered(notes: Iterable[SungNote]) -> Notes:
    return tuple(note._replace(number=number) for number, note in enumerate(notes))


def retimed(notes: Iterable[SungNote], when: Callable[[float], float]) -> Notes:
    return tuple(
        n._replace(start=round(when(n.start), 6), end=round(when(n.end), 6)) for n in notes
    )


def excerpt(notes: Iterable[SungNote], start: float, end: float, at: float) -> Notes:
    """What lies between two times, moved so that `start` falls `at` another."""
    kept = []
    for note in notes:
        part = note._replace(start=max(note.start, start), end=min(note.end, end))
        if part.end - part.start >= min(_SHORTEST_SECONDS, (note.end - note.start) / 2):
            kept.append(part)
    return retimed(kept, lambda time: time - start + at)
