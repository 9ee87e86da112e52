"""Following a performer through a written piece."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from ..core import Module, PathName, Value
from ..core.arrays import mono
from ..core.following import give_song
from ..core.module import Event
from ..core.song import Song

_CUE_OUTLET = 1


class Cue(NamedTuple):
    """A message of a score's, at `time` in seconds. `receiver` is that of a `send`."""

    time: float
    receiver: str | None
    message: tuple[Value, ...]


class Following(Module):
    """What the classes that follow a score share.

    They keep the performer's `bar` and beat, such as (12, 3), the last `label` that was reached,
    the `found_tempo`, the `transposition` in semitones, and whether they are `lost`. After each
    call to `process`, `cues` lists the messages that it has for the caller.
    """

    bar: tuple[int, int] | None = None
    label: str | None = None
    found_tempo: float | None = None
    transposition: float | None = None
    lost = False
    cues: Sequence[Cue] = ()

    def read_score(self, score: PathName, cues: PathName | None = None) -> None:
        """Take a MIDI file, a note table or a `Song`, and perhaps a cue file. Wait at its start."""
        if isinstance(score, Song):
            give_song(self, score)
        else:
            self._read(score, self._class.read_piece)
        if cues is not None:
            self._read(cues, self._class.read_piece)

    def goto(self, bar: int | str, beat: float | None = None) -> None:
        """Wait at a bar or a label, with every setting as the cues would have left it."""
        self._act("goto", bar, *([] if beat is None else [beat]))

    def nextcue(self) -> None:
        """Play the next cue now."""
        self._act("nextcue")

    def _follow(self, events: Sequence[Event]) -> None:
        last = self._class.outlets
        told = {event.selector: event.atoms for event in events if event.outlet == last}
        if "bar" in told:
            self.bar = int(told["bar"][0]), int(told["bar"][1])
        if "label" in told:
            self.label = str(told["label"][0])
        if tempo := told.get("tempo" if isinstance(self, ScoreFollow) else "found_tempo"):
            self.found_tempo = float(tempo[0])
        if "transposition" in told:
            self.transposition = float(told["transposition"][0])
        if "lost" in told:
            self.lost = bool(told["lost"][0])
        self.cues = [
            Cue(e.time, str(e.atoms[0]), e.atoms[1:])
            if e.outlet == last
            else Cue(e.time, None, (e.selector, *e.atoms))
            for e in events
            if (e.selector == "send" if e.outlet == last else e.outlet == _CUE_OUTLET)
        ]


class ScoreFollow(Following, pd_name="scorefollow~"):
    """Says where in a written piece one singer or player is. `Following` lists what it keeps."""

    def process(self, samples: ArrayLike) -> list[tuple[float, int]]:
        """Returns each change of note: its time in seconds, and its number from 0."""
        _, events = self._process([mono(samples)])
        self._follow(events)
        return [(event.time, int(event.atoms[0])) for event in events if event.outlet == 0]
