"""Pictures of pitch. matplotlib is imported late, since it is slow to load."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core import PathName, Signal, SungNote, printable
from ..core.notes import note_name
from ..io.outputs import check_output, write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PICTURE_ENDINGS = (".png", ".svg", ".pdf")

_COLOURS = ("#1558a8", "#e07b1a")
_MARK_COLOUR = "#c8283c"
_BLACK_KEYS = (1, 3, 6, 8, 10)
_ROW_SECONDS = 18
_MOST_ROWS = 6
_MOST_NUMBERS_IN_A_ROW = 70
_OUTLINE_SECONDS = 0.005
_OUTLINE_POINTS = 2000


class Trace(NamedTuple):
    """One line of pitch, with NaN where there is none. `outline` is from `outline_of`."""

    label: str
    time: NDArray[np.float64]
    midi: NDArray[np.float64]
    notes: Sequence[SungNote] = ()
    outline: NDArray[np.float64] | None = None


def outline_of(blocks: Iterable[Signal], sample_rate: float) -> NDArray[np.float64]:
    """Three rows: times, and the lowest and the highest sample from each to the next."""
    pieces, done = [], 0
    for block in filter(len, blocks):
        count = math.ceil(len(block) / (_OUTLINE_SECONDS * sample_rate))
        starts = np.arange(count) * len(block) // count
        extremes = (extreme.reduceat(block, starts) for extreme in (np.minimum, np.maximum))
        pieces.append(np.array([(done + starts) / sample_rate, *extremes]))
        done += len(block)
    return np.concatenate(pieces, axis=1)


def _pitch_range(traces: Sequence[Trace], start: float, end: float) -> tuple[int, int]:
    """A stray reading should not squeeze the melody."""
    shown = np.concatenate([t.midi[(t.time >= start) & (t.time <= end)] for t in traces])
    pitches = [n.pitch for t in traces for n in t.notes if n.end > start and n.start < end]
    if np.isfinite(shown).any():
        pitches += list(np.nanpercentile(shown, [0.5, 99.5]))
    low, high = min(pitches, default=60), max(pitches, default=60)
    room = max(1.2, (7 - high + low) / 2)
    return math.floor(low - room), math.ceil(high + room)


def _draw_keys(axes: Any, low: int, high: int) -> None:
    keys = range(low, high + 1)
    for key in keys:
        if key % 12 in _BLACK_KEYS:
            axes.axhspan(key - 0.5, key + 0.5, color="#f1f2f5", linewidth=0, zorder=0)
        axes.axhline(key, color="#b4b9c2" if key % 12 == 0 else "#dadde3", linewidth=0.6, zorder=1)
    left_out = () if len(keys) <= 22 else _BLACK_KEYS if len(keys) <= 36 else {*range(1, 12)} - {7}
    named = [key for key in keys if key % 12 not in left_out]
    axes.set_yticks(named, [note_name(key) for key in named], fontsize=8)
    axes.set_ylim(low - 0.5, high + 0.5)
    axes.tick_params(labelbottom=False, length=0)


def _draw_trace(axes: Any, trace: Trace, rank: int, start: float, end: float) -> None:
    colour, shown = _COLOURS[rank], (trace.time >= start) & (trace.time <= end)
    line = trace.time[shown], trace.midi[shown]
    axes.plot(*line, color=colour, linewidth=1.4, zorder=5 - rank, label=printable(trace.label))
    notes = [note for note in trace.notes if note.end > start and note.start < end]
    if len(notes) > _MOST_NUMBERS_IN_A_ROW:
        return
    for note in notes:
        shape = note.pitch, note.end - note.start, 0.8, note.start
        axes.barh(*shape, color=colour, alpha=0.16, edgecolor=colour, linewidth=0.6, zorder=2)
        corner = max(note.start, start), note.pitch + 0.5
        axes.text(*corner, str(note.number), fontsize=7, color="#444b57", zorder=6, clip_on=True)


def _draw_outline(
    axes: Any, outline: Any, rank: int, shared: bool, start: float, end: float
) -> None:
    times, lows, highs = outline[:, (outline[0] >= start) & (outline[0] <= end)]
    if shared:  # one above the axis and one below, so that neither hides the other
        size = np.maximum(-lows, highs)
        lows, highs = -size * rank, size * (1 - rank)
    if len(times):
        starts = np.arange(0, len(times), math.ceil(len(times) / _OUTLINE_POINTS))
        band = times[starts], np.minimum.reduceat(lows, starts), np.maximum.reduceat(highs, starts)
        axes.fill_between(*band, color=_COLOURS[rank], alpha=0.75, linewidth=0)


def draw(
    traces: Sequence[Trace],
    title: str,
    span: tuple[float, float] | None = None,
    marks: Sequence[tuple[float, float, str]] = (),
) -> Figure:
    """One or two lines over the notes of a keyboard, and under them their waveforms.

    A long span is wrapped into rows. Each mark is a start, an end and a remark.
    """
    from matplotlib.figure import Figure

    start, end = span or (0, max(0.05, *(trace.time[-1] for trace in traces if len(trace.time))))
    rows = min(math.ceil((end - start) / _ROW_SECONDS), _MOST_ROWS)
    low, high = _pitch_range(traces, start, end)
    low -= (high - low) // 3 if marks else 0  # room for the remarks
    outlines = [(rank, t.outline) for rank, t in enumerate(traces) if t.outline is not None]
    peak = max([1e-4, *(np.abs(outline[1:]).max() for _, outline in outlines)])

    figure = Figure(figsize=(13, 0.5 + 4.2 * rows), layout="constrained")
    grid = figure.subplots(2 * rows, height_ratios=[5, 1] * rows)
    for row, (pitch, wave) in enumerate(grid.reshape(rows, 2)):
        first, last = (start + (end - start) * (row + edge) / rows for edge in (0, 1))
        _draw_keys(pitch, low, high)
        for rank, trace in enumerate(traces):
            _draw_trace(pitch, trace, rank, first, last)
        for rank, outline in outlines:
            _draw_outline(wave, outline, rank, len(outlines) > 1, first, last)
        for since, until, remark in marks:
            pitch.axvspan(since, until, color=_MARK_COLOUR, alpha=0.1, linewidth=0, zorder=1)
            if first <= (middle := (since + until) / 2) < last:
                style = {"color": _MARK_COLOUR, "fontsize": 8, "rotation": 90}
                pitch.text(middle, low, remark, ha="center", va="bottom", zorder=7, **style)
        wave.set(ylim=(-1.05 * peak, 1.05 * peak), yticks=[])
        wave.tick_params(axis="x", labelsize=8)
        for axes in (pitch, wave):
            axes.set_xlim(first, last)
            axes.spines[:].set_color("#b4b9c2")
    grid[-1].set_xlabel("seconds", fontsize=9)

    # Between two dollar signs, matplotlib would read a file's name as a formula.
    grid[0].set_title(printable(title), loc="left", fontsize=11, parse_math=False)
    if len(traces) > 1:
        lines = grid[0].get_lines()[-len(traces) :]
        legend = grid[0].legend(
            lines, ["line"] * 2, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False
        )
        for entry, trace in zip(legend.get_texts(), traces, strict=True):
            entry.set(text=printable(trace.label), parse_math=False, fontsize=9)
    return figure


def save_figure(figure: Figure, target: PathName | io.BytesIO) -> None:
    path = None if isinstance(target, io.BytesIO) else check_output(target, [], PICTURE_ENDINGS)
    data = target if isinstance(target, io.BytesIO) else io.BytesIO()
    with warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box, which says as much.
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure.savefig(data, format=path.suffix[1:].lower() if path else "png", dpi=120)
    if path:
        write_whole(path, data.getvalue())
