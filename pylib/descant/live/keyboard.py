"""Playing a module from MIDI messages."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from typing import Any

from ..core.errors import DescantError
from ..io.midi import DRUM_CHANNEL
from ..processors.harmonizer import Harmonizer
from ..processors.shifters import PitchCorrect

_USUAL_CONTROLS = {1: ("vibrato_depth", "vibrato"), 7: ("wet", "amount"), 64: ("sustain",)}
_ALL_NOTES_OFF = (120, 123)
_BEND_SEMITONES = 2


class Keyboard:
    """Plays a module from mido's messages. `controls` names a parameter for each controller."""

    def __init__(
        self, module: Harmonizer | PitchCorrect, controls: Mapping[int, str] | None = None
    ) -> None:
        self._module = module
        self._held: set[int] = set()
        usual = ((number, name) for number, names in _USUAL_CONTROLS.items() for name in names)
        self._controls = {number: name for number, name in usual if name in module.parameters}
        for number, name in (controls or {}).items():
            row = module.parameters.get(name.replace("-", "_"))
            if number not in range(120):
                raise DescantError(f"a controller's number must be 0 to 119, not {number}")
            if row is None or row.is_list:
                raise DescantError(f"{module.pd_name} has no '{name}' that a controller can set")
            self._controls[number] = row.name

    def _control(self, number: int, value: int) -> None:
        if number in _ALL_NOTES_OFF:
            while self._held:
                self._module.note(self._held.pop(), 0)
        elif number in self._controls:
            row = self._module.parameters[self._controls[number]]
            setting = row.minimum + (row.maximum - row.minimum) * value / 127
            whole = isinstance(row.default, int | str)
            # A knob may pass through values that the others rule out, such as min above max.
            with contextlib.suppress(DescantError):
                self._module.set(**{row.name: round(setting) if whole else setting})

    def play(self, message: Any) -> None:
        if getattr(message, "channel", DRUM_CHANNEL) == DRUM_CHANNEL:
            return
        if message.type in ("note_on", "note_off"):
            velocity = message.velocity if message.type == "note_on" else 0
            (self._held.add if velocity else self._held.discard)(message.note)
            self._module.note(message.note, velocity)
        elif message.type == "control_change":
            self._control(message.control, message.value)
        elif message.type == "pitchwheel" and "bend" in self._module.parameters:
            self._module.set(bend=_BEND_SEMITONES * message.pitch / 8192)
