"""Playing a module from MIDI messages."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from typing import Any

from ..core.binding import Setting
from ..core.errors import DescantError
from ..io.midi import ALL_NOTES_OFF, ALL_SOUND_OFF, DRUM_CHANNEL, RESET_CONTROLLERS
from ..processors.harmonizer import Harmonizer
from ..processors.shifters import PitchCorrect

_USUAL_CONTROLS = {
    1: ("vibrato_depth", "vibrato"),
    7: ("wet", "amount"),
    64: ("sustain",),
    80: ("harmony",),
}
_WHEEL, _EXPRESSION = 1, 11
_BEND_SEMITONES = 2


class Keyboard:
    """Plays a module from mido's messages. `controls` names a parameter for each controller."""

    def __init__(
        self, module: Harmonizer | PitchCorrect, controls: Mapping[int, str] | None = None
    ) -> None:
        self._module = module
        self._held: set[tuple[int, int]] = set()
        self._first = module.settings
        usual = ((number, name) for number, names in _USUAL_CONTROLS.items() for name in names)
        self._controls = {number: name for number, name in usual if name in module.parameters}
        for number, name in (controls or {}).items():
            row = module.parameters.get(name.replace("-", "_"))
            if number not in range(120):
                raise DescantError(f"a controller's number must be 0 to 119, not {number}")
            if row is None or row.is_list:
                raise DescantError(f"{module.pd_name} has no '{name}' that a controller can set")
            self._controls[number] = row.name

    def _set(self, **settings: Setting) -> None:
        self._module.set(**{n: v for n, v in settings.items() if n in self._module.parameters})

    def _lift(self, keys: set[tuple[int, int]]) -> None:
        """A note sounds until every channel has let go of it."""
        self._held -= keys
        for note in {note for _, note in keys} - {note for _, note in self._held}:
            self._module.note(note, 0)

    def _control(self, channel: int, number: int, value: int) -> None:
        if number == ALL_SOUND_OFF or number >= ALL_NOTES_OFF:
            self._lift({key for key in self._held if key[0] == channel})
        if number == ALL_SOUND_OFF:
            self._set(sustain=0)
        elif number == RESET_CONTROLLERS:
            names = (self._controls[n] for n in (_WHEEL, _EXPRESSION) if n in self._controls)
            self._set(**{name: self._first[name] for name in names} | {"sustain": 0, "bend": 0})
        elif self._controls.get(number) == "sustain":
            self._set(sustain=127 * (value >= 64))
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
        if message.type == "note_on" and message.velocity:
            self._held.add((message.channel, message.note))
            self._module.note(message.note, message.velocity)
        elif message.type in ("note_on", "note_off"):
            self._lift({(message.channel, message.note)})
        elif message.type == "control_change":
            self._control(message.channel, message.control, message.value)
        elif message.type == "pitchwheel" and "bend" in self._module.parameters:
            self._module.set(bend=_BEND_SEMITONES * message.pitch / 8192)
