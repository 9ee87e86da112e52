"""A take's states, one for each edit, to go back and forth in."""

import contextlib
import dataclasses
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..core import DescantError, Frames, Notes
from ..core.notes import numbered
from ..io.markers import Markers
from ..io.tags import NO_TAGS
from .editlist import Edit
from .harmony import Harmony
from .piece_table import PieceTable


class Clip(NamedTuple):
    """What was cut or copied. It keeps the sound around it, to make its joins from."""

    audio: PieceTable
    start: int
    end: int
    notes: Notes
    sample_rate: int

    @property
    def samples(self) -> Frames:
        return squeezed(self.audio.read(self.start, self.end))


def squeezed(sound: Frames) -> Frames:
    return sound[:, 0] if sound.shape[1] == 1 else sound


@dataclasses.dataclass(frozen=True)
class State:
    audio: PieceTable
    notes: Notes
    edits: tuple[Edit, ...] = ()
    clipboard: Clip | None = None
    # Whether its notes are those that edit lists of version 1 count.
    version_1: bool = False
    harmony: Harmony = dataclasses.field(default_factory=Harmony)
    markers: Markers = NO_TAGS.markers


class History:
    def __init__(self, original: State) -> None:
        self._done, self._undone = [original], list[State]()

    @property
    def original(self) -> State:
        return self._done[0]

    @property
    def now(self) -> State:
        return self._done[-1]

    @property
    def depths(self) -> tuple[int, int]:
        """How many edits can be undone, and how many redone."""
        return len(self._done) - 1, len(self._undone)

    def commit(self, edit: Edit, audio: PieceTable, notes: Notes, **changes: Any) -> None:
        edits = (*self.now.edits, edit)
        self._done.append(
            dataclasses.replace(
                self.now, audio=audio, notes=numbered(notes), edits=edits, **changes
            )
        )
        self._undone = []

    def amend(self, **changes: Any) -> None:
        """Change the present state, in a way that leaves nothing to undo."""
        self._done[-1] = dataclasses.replace(self.now, **changes)

    def undo(self) -> None:
        if len(self._done) == 1:
            raise DescantError("there is no edit to undo")
        self._undone.append(self._done.pop())

    def redo(self) -> None:
        if not self._undone:
            raise DescantError("there is no edit to redo")
        self._done.append(self._undone.pop())

    @contextlib.contextmanager
    def all_or_none(self) -> Iterator[None]:
        done, undone = list(self._done), self._undone
        try:
            yield
        except BaseException:
            self._done, self._undone = done, undone
            raise
