"""Making the edits that an edit list names."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..io.blocks import Progress
from .editlist import PLACELESS, Edit, NotesAt, Selection, Spans, at_line, read_edit_list
from .history import State
from .notelist import number_at, redrawn

if TYPE_CHECKING:
    from .take import Take


def _redraw(take: Take, where: Selection | None, spans: Spans) -> None:
    def measure(start: float, end: float) -> float | None:
        return take.contour.pitch_between(start, end)

    take._history.amend(notes=redrawn(take._now.notes, take.select(where), spans, measure))


def _make(take: Take, edit: Edit) -> None:
    verb, where, options = edit
    if isinstance(where, Spans):
        _redraw(take, Selection(where[0].start, where[-1].end), where)
        where = NotesAt(sum(where[0]) / 2, sum(where[-1]) / 2)
    elif isinstance(spans := options.get("notes"), Spans):
        _redraw(take, take.select(where), spans)
    if isinstance(where, NotesAt):
        first, last = (number_at(take._now.notes, time) for time in where)
        where = range(first, last + 1)
    keywords: dict[str, Any] = {n: v for n, v in options.items() if n not in ("notes", "file")}
    if "file" in options:
        keywords["clip"] = take._inserted.get(str(options["file"]), options["file"])
    getattr(take, verb)(*([] if verb in PLACELESS else [where]), **keywords)


def _number_as_version_1(take: Take) -> None:
    """Find the notes by the rules of version 1, and carry them through the edits."""
    original = take._history.original.audio
    notes = take._context.notes_in(original, version_1=True)
    scratch = take._fork(State(original, notes, version_1=True))
    for edit in take._now.edits:
        _make(scratch, edit)
    take._history.amend(notes=scratch._now.notes, version_1=True)


def replay(take: Take, path: Path, progress: Progress | None) -> None:
    version, listed = read_edit_list(path)
    with take._history.all_or_none():
        if version == 1 and not take._now.version_1:
            _number_as_version_1(take)
        for done, (line, edit) in enumerate(listed, 1):
            with at_line(path, line):
                _make(take, edit)
            if progress:
                progress(done, len(listed))
