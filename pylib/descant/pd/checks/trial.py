"""One experiment on an object, as a patch.

The checks run the patch with the probe's recorders in it. A user gets the same patch with graphs
and message boxes in their place, so that it needs nothing but Pd and the object.
"""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import soundfile

from ..messages import Samples, Send
from ..patchtext import Canvas, Place, write_box_atoms

RATE = 44100
CROWD = "pd-check-crowd"
BLOCK = "check-block"

COLUMN, ROW, MARGIN = 190, 32, 20


@dataclass(frozen=True)
class Instance:
    """An object, and the sounds for its inlets, by their numbers."""

    box: str
    sounds: Mapping[int, Samples] = field(default_factory=dict)


@dataclass(frozen=True)
class Trial:
    """Without a `box`, there is only the empty subpatch `CROWD`, where messages can make objects.

    With `shared`, Pd is free to give the object one buffer for an input and an output. Otherwise
    the inputs are kept, and recorded after the outputs. The receivers of the `neighbour`'s inlets
    are `check-otherN`.
    """

    box: str
    outlets: str
    seconds: float
    sounds: Mapping[int, Samples] = field(default_factory=dict)
    sends: Sequence[Send] = ()
    arrays: Mapping[str, Samples] = field(default_factory=dict)
    rate: int = RATE
    block: str = "64"
    shared: bool = False
    neighbour: Instance | None = None


class TrialPatch:
    """What both kinds of patch share, from `top` down. The `files` are to lie beside it.

    `outputs` are the outlets to record, each as a box and a number, and `kept` the same for the
    inputs. `loads` are the messages to send before the `sends`.
    """

    def __init__(self, trial: Trial, stem: str, canvas: Canvas, top: int = MARGIN) -> None:
        self.canvas, self._trial, self._stem, self._top = canvas, trial, stem, top
        self.files: dict[str, bytes] = {}
        self.loads: list[Send] = []
        self.sends = [
            send._replace(target=f"check-inlet{send.target}")
            if isinstance(send.target, int)
            else send
            for send in trial.sends
        ]
        self.outputs: list[tuple[int, int]] = []
        self.kept: list[tuple[int, int]] = []
        self.subject, self.columns = 0, 1.0

        add = canvas.add
        add(f"block~ {trial.block}", add(f"r {BLOCK}", at=self.at(0, 0)), at=self.at(0, 1))
        sounds = Canvas()
        sounds.add("soundfiler", sounds.add("r check-files", at=(20, 20)), at=(20, 50))
        others = trial.neighbour.sounds if trial.neighbour else {}
        tables = {f"check-inlet{inlet}-wav": sound for inlet, sound in trial.sounds.items()}
        tables |= {f"check-other{inlet}-wav": sound for inlet, sound in others.items()}
        for row, (name, values) in enumerate({**tables, **trial.arrays}.items()):
            sounds.add(write_box_atoms(["table", name, len(values)]), at=(200, 20 + ROW * row))
            self.load(name, values)
        canvas.add_subpatch("check-sounds", sounds, self.at(0, 2))
        if not trial.box:
            canvas.add_subpatch(CROWD.removeprefix("pd-"), Canvas(), self.at(1, 0))
            return
        self.subject, players = self._add(Instance(trial.box, trial.sounds), "check-inlet")
        self.outputs = [(self.subject, k) for k, kind in enumerate(trial.outlets) if kind == "~"]
        if players and self.outputs and not trial.shared:
            self._keep(players)
        if trial.neighbour:
            self._add(trial.neighbour, "check-other")

    def at(self, column: float, row: float) -> Place:
        return round(MARGIN + column * COLUMN), round(self._top + row * ROW)

    def load(self, array: str, values: Samples) -> None:
        name, data = f"{self._stem}-{len(self.files) + 1}.wav", io.BytesIO()
        soundfile.write(data, values, self._trial.rate, "FLOAT", format="WAV")
        self.files[name] = data.getvalue()
        self.loads.append(Send(0, "check-files", ("read", name, array)))

    def _add(self, instance: Instance, prefix: str) -> tuple[int, list[int]]:
        """Returns its box and those of its players."""
        canvas, left, players = self.canvas, self.columns, []
        names = {str(send.target) for send in self.sends}
        inlets = {int(name.removeprefix(prefix)) for name in names if name.startswith(prefix)}
        inlets |= set(instance.sounds)
        letters = max(round((max(1, len(inlets)) * COLUMN - 30) / 7), 22)
        box = canvas.add(instance.box, at=self.at(left, 4), width=letters)
        for place, inlet in enumerate(sorted(inlets)):
            if inlet in instance.sounds:
                start = canvas.add("r check-play", at=self.at(left + place, 0))
                where = self.at(left + place, 1)
                players.append(canvas.add(f"tabplay~ {prefix}{inlet}-wav", start, at=where))
                canvas.connect(players[-1], 0, box, inlet)
            if f"{prefix}{inlet}" in names:
                receiver = canvas.add(f"r {prefix}{inlet}", at=self.at(left + place + 0.2, 2.3))
                canvas.connect(receiver, 0, box, inlet)
        self.columns += max(1, len(inlets))
        return box, players

    def _keep(self, players: Sequence[int]) -> None:
        """Pd cannot reuse the inputs' buffers while a box after the object still needs them."""
        keeper = Canvas()
        for place in range(len(players)):
            inlet = keeper.add("inlet~", at=(20 + 80 * place, 20))
            keeper.add("outlet~", inlet, at=(20 + 80 * place, 60))
        keeper.add("inlet~", at=(20 + 80 * len(players), 20))
        box = self.canvas.add_subpatch("keep-the-inputs", keeper, self.at(0, 5))
        for place, player in enumerate(players):
            self.canvas.connect(player, 0, box, place)
        self.canvas.connect(*self.outputs[0], box, len(players))
        self.kept = [(box, place) for place in range(len(players))]

    def score(self) -> list[Send]:
        return [*self.loads, Send(0, "pd", ("dsp", 1)), *self._playing(), *self.sends]

    def _playing(self) -> list[Send]:
        return [Send(0, "check-play", ("bang",))] * bool(self._trial.sounds)
