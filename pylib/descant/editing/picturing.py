"""A take as lines for a plot."""

from __future__ import annotations

from ..views.plot import Trace, outline_of
from .history import History, State
from .reshape import Bench


def _trace(bench: Bench, label: str, state: State) -> Trace:
    contour = bench.contour_of(state.reel)
    outline = outline_of(bench.mix(state.reel), bench.rate)
    return Trace(label, contour.time, contour.midi, state.notes, outline)


def traces_of(bench: Bench, history: History) -> list[Trace]:
    """The present state, over the original if the two are still in step."""
    now, original = history.now, history.original
    traces = [_trace(bench, "take" if now is original else "edited", now)]
    if now is not original and now.reel.frames == original.reel.frames:
        traces.append(_trace(bench, "original", original)._replace(notes=()))
    return traces
