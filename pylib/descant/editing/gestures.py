"""What the editor's buttons and drags do to a take. Each may be several of its edits."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..core import DescantError
from .take import Take

Request = Mapping[str, Any]

# A gap that is shorter than this cannot be stretched.
_LEAST_SECONDS = 0.03


def _runs(take: Take, request: Request) -> Iterator[range]:
    """The chosen notes, in runs of neighbours. The last comes first, so the numbers hold."""
    numbers = sorted(set(map(int, request["notes"])))
    if not numbers or numbers[0] < 0 or numbers[-1] >= len(take.notes):
        raise DescantError("select a note first")
    groups = itertools.groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    return (range(run[0], run[-1] + 1) for run in reversed(runs))


def _only_run(take: Take, request: Request) -> range:
    run, *others = _runs(take, request)
    if others:
        raise DescantError(f"{request['verb']} takes notes that follow each other")
    return run


def _for_each_run(
    edit: Callable[[Take, range, Request], object],
) -> Callable[[Take, Request], None]:
    def gesture(take: Take, request: Request) -> None:
        for run in _runs(take, request):
            edit(take, run, request)

    return gesture


def _flatten(take: Take, run: range, _: Request) -> None:
    for number in run:
        take.tune(number, round(take.notes[number].pitch, 3), flatten=1)


def _vibrato(take: Take, run: range, _: Request) -> None:
    for number in run:
        take.vibrato(number)


def _resize(take: Take, request: Request) -> None:
    """The gap or the note beside it gives way, so that the rest of the song keeps its time."""
    notes, seconds = take.notes, round(float(request["seconds"]), 4)
    note = notes[_only_run(take, request)[0]]
    edges = [0, *(time for each in notes for time in (each.start, each.end)), take.seconds]
    right = request["edge"] == "end"
    edge, growth = (note.end, seconds - note.end) if right else (note.start, note.start - seconds)
    rooms = sorted(time - edge if right else edge - time for time in edges)
    room = next((r for r in rooms if r > _LEAST_SECONDS and r / 4 < r - growth < 10 * r), None)
    length = note.end - note.start
    changes = [(note.start, note.end, length / max(length + growth, 1e-3))]
    if room is not None:
        beside = (edge, edge + room) if right else (edge - room, edge)
        changes.append((max(0, round(beside[0], 6)), round(beside[1], 6), room / (room - growth)))
    for start, end, tempo in sorted(changes, reverse=True):
        take.stretch((start, end), round(tempo, 6))


GESTURES: Mapping[str, Callable[[Take, Request], object]] = {
    "move": _for_each_run(lambda take, run, r: take.move(run, round(float(r["semitones"]), 3))),
    "tune": _for_each_run(
        lambda take, run, r: take.tune(run, **({"key": r["key"]} if r.get("key") else {}))
    ),
    "flatten": _for_each_run(_flatten),
    "vibrato": _for_each_run(_vibrato),
    "delete": _for_each_run(lambda take, run, _: take.delete(run)),
    "resize": _resize,
    "join": lambda take, r: take.join(_only_run(take, r)),
    "cut": lambda take, r: take.cut(_only_run(take, r)),
    "copy": lambda take, r: take.copy(_only_run(take, r)),
    "paste": lambda take, r: take.insert(round(float(r["at"]), 4)),
    "split": lambda take, r: take.split(round(float(r["at"]), 4)),
    "harmonize": lambda take, r: take.harmonize(
        key=r["key"], style=r["style"], voices=int(r["voices"])
    ),
    "chord": lambda take, r: take.chord(round(float(r["at"]), 4), str(r["name"]).strip()),
    "voice": lambda take, r: take.voice(round(float(r["at"]), 4), int(r["number"]), int(r["to"])),
}
