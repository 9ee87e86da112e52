"""A take as lines for a plot."""

from ..views.plot import Trace, outline_of
from .history import History, State
from .reshape import RenderContext


def _trace(context: RenderContext, label: str, state: State) -> Trace:
    contour = context.contour_of(state.audio)
    outline = outline_of(context.mix(state.audio), context.rate)
    return Trace(label, contour.time, contour.midi, state.notes, outline)


def traces_of(context: RenderContext, history: History) -> list[Trace]:
    """The present state, over the original if the two are still in step."""
    now, original = history.now, history.original
    traces = [_trace(context, "take" if now is original else "edited", now)]
    if now is not original and now.audio.frames == original.audio.frames:
        traces.append(_trace(context, "original", original)._replace(notes=()))
    return traces
