"""A trial that has failed, as a patch for its user to open."""

import itertools
import os
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...io.outputs import all_or_none, replacing, write_whole
from ..messages import Send
from ..patchtext import Canvas, write_box_atoms
from .subject import Fault
from .trial import COLUMN, MARGIN, ROW, TrialPatch

_LETTERS, _LETTER, _LINE = 104, 7, 16
_GRAPH = 2 * COLUMN - 30, 110
_MOST_POINTS = 1 << 18


def _lines(text: str, letters: int) -> int:
    return len(textwrap.wrap(text, letters))


def _comment(text: str) -> str:
    """Pd would show the backslashes that keep a number or a comma from being one."""
    return re.sub(r"\\+(,|[-.\d])", r"\1", write_box_atoms(text.split()))


def _score(sends: Sequence[Send]) -> Canvas:
    """A message box for each time, with a delay before it."""
    canvas, y = Canvas(), 60
    start = canvas.add("loadbang", at=(20, 20))
    ordered = sorted(sends, key=lambda send: send.time)
    for time, group in itertools.groupby(ordered, lambda send: send.time):
        texts = [write_box_atoms([send.target, *send.atoms]) for send in group]
        delay = canvas.add(f"delay {1000 * time:.7g}", start, at=(40, y))
        canvas.add("".join(f"; {text}" for text in texts), delay, kind="msg", at=(60, y + ROW))
        y += 2 * ROW + _LINE * sum(_lines(f"{text};", 60) for text in ["", *texts])
    return canvas


def _add_displays(patch: TrialPatch, fault: Fault) -> None:
    """A number for each outlet, since a graph shows NaN and denormals as 0, and one graph."""
    canvas, trial = patch.canvas, fault.trial
    for outlet, kind in enumerate(trial.outlets):
        source, number, column = patch.subject, outlet, 1 + outlet / 2
        if kind == "~":
            source, number = canvas.add("snapshot~", source, outlet, at=patch.at(column, 7)), 0
            canvas.connect(canvas.add("bang~", at=patch.at(column + 0.15, 6)), 0, source, 0)
        canvas.add("11 0 0 0 - - - 0", source, number, "listbox", patch.at(column, 8))
    signals = [*patch.outputs, *patch.kept]
    if not signals:
        return
    expected = fault.expected
    length = min(round(trial.seconds * trial.rate), _MOST_POINTS)
    length, peak = (length, 1.0) if expected is None else (len(expected), np.abs(expected).max())
    writer = canvas.add("tabwrite~ what-it-gives", *signals[fault.signal], at=patch.at(0, 8))
    canvas.connect(canvas.add("r check-draw", at=patch.at(0.3, 7)), 0, writer, 0)
    patch.sends.append(Send(0, "check-draw", ("bang",)))
    scale = 1.5 * float(peak) if 0 < peak < np.inf else 1
    canvas.add_graph("what-it-gives", length, scale, patch.at(0, 10), _GRAPH)
    if expected is not None:
        canvas.add_graph("what-it-should-give", length, scale, patch.at(2, 10), _GRAPH)
        patch.load("what-it-should-give", expected)


def _declarations(folder: Path, path: Sequence[Path], libraries: Sequence[str]) -> str:
    """A folder of the user's project is named by the way to it, so that the project can move."""
    words = []
    for each in (each.resolve() for each in path):
        within = each.is_relative_to(Path.cwd()) and folder.resolve().is_relative_to(Path.cwd())
        words += ["-path", os.path.relpath(each, folder.resolve()) if within else str(each)]
    return write_box_atoms([*words, *(word for name in libraries for word in ("-lib", name))])


def write_patch(file: Path, fault: Fault, path: Sequence[Path], libraries: Sequence[str]) -> None:
    """The patch turns DSP on and plays the trial as it opens. It makes no sound."""
    canvas, trial, y = Canvas(), fault.trial, MARGIN
    variables = f"{fault.variables} " if fault.variables else ""
    command = f"{variables}pd -r {trial.rate} -open {file.name}"
    for text in (f"[{trial.box or fault.box}]: {fault.detail}", fault.advice, f"Run: {command}"):
        if text:
            canvas.add(_comment(text), kind="text", at=(MARGIN, y), width=_LETTERS)
            y += _LINE * _lines(text, _LETTERS) + 10
    if declared := _declarations(file.parent, path, libraries):
        canvas.declare(declared, (MARGIN, y), _LETTERS)
        y += _LINE * _lines(f"declare {declared}", _LETTERS) + 10
    patch = TrialPatch(trial, file.stem, canvas, y + MARGIN)
    if trial.box:
        _add_displays(patch, fault)
    canvas.add_subpatch("messages", _score(patch.score()), patch.at(0, 3))
    width = MARGIN + COLUMN * max(patch.columns, 1.5 + len(trial.outlets) / 2)
    canvas.size = round(max(width, 3 * MARGIN + _LETTER * _LETTERS)), patch.at(0, 14.5)[1]
    with all_or_none():
        write_whole(file, canvas.text().encode(errors="surrogateescape"))
        for name, data in patch.files.items():
            with replacing(file.with_name(name), sound=True) as scratch:
                scratch.write_bytes(data)
