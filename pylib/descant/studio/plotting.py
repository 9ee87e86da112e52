"""Drawing a recording's pitch."""

import math

from ..core import Contour, DescantError, PathName, Setting
from ..io.blocks import Progress
from ..io.outputs import check_output
from ..io.recording import Recording
from ..views.plot import PICTURE_ENDINGS, Trace, draw, outline_of, save_figure
from .tracking import track_file


def trace_of(recording: Recording, contour: Contour) -> Trace:
    outline = outline_of(recording.blocks(), recording.sample_rate)
    return Trace(recording.path.name, contour.time, contour.midi, contour.notes, outline)


def plot_file(
    source: PathName,
    target: PathName,
    *,
    overlay: PathName | None = None,
    span: tuple[float, float] | None = None,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Contour:
    """Draw a recording's pitch, notes and waveform as .png, .svg or .pdf, and return its contour.

    `overlay` is a second recording to draw with it, and `span` a start and an end in seconds. The
    other keywords are those of `track`.
    """
    check_output(target, [source, overlay], PICTURE_ENDINGS)
    if span and not 0 <= span[0] < span[1] < math.inf:
        raise DescantError(f"the span must be a start and a later end, not {span[0]:g} {span[1]:g}")
    recordings = [Recording.of(path) for path in (source, overlay) if path is not None]
    contours = [track_file(each, progress=progress, **parameters) for each in recordings]
    first, *others = map(trace_of, recordings, contours)
    traces = [first, *(other._replace(notes=()) for other in others)]
    save_figure(draw(traces, first.label, span), target)
    return contours[0]
