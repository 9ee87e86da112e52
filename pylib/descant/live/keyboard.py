"""Playing a module from MIDI messages."""

from collections.abc import Mapping
from typing import Any

from ..core import DescantError
from ..core.midi_input import MidiInput
from ..io.midi import DRUM_CHANNEL
from ..processors.harmonizer import Harmonizer, Instrument
from ..processors.shifters import PitchCorrect

Playable = Harmonizer | Instrument | PitchCorrect

_WHEEL, _VOLUME = 1, 7
_TRANSPORT = ("clock", "start", "continue", "stop", "songpos")


def _besides_the_map(module: Playable) -> dict[int, str]:
    """The wheel has its whole range, and with no `volume`, CC 7 takes the nearest thing."""
    wheel = next(row.name for row in module.parameters.values() if row.cc == _WHEEL)
    return {_WHEEL: wheel, _VOLUME: "wet" if isinstance(module, Harmonizer) else "amount"}


class Keyboard:
    """Plays a module from mido's messages, by the instrument's MIDI map.

    `controls` gives the whole range of a parameter to each of some controllers.
    """

    def __init__(self, module: Playable, controls: Mapping[int, str] | None = None) -> None:
        self._module = module
        self._input = module if isinstance(module, Instrument) else MidiInput(module)
        usual = {} if isinstance(module, Instrument) else _besides_the_map(module)
        for number, name in {**usual, **(controls or {})}.items():
            row = module._row(name.replace("-", "_"))
            if number not in range(120):
                raise DescantError(f"a controller's number must be 0 to 119, not {number}")
            if row is None or row.is_list:
                raise DescantError(f"{module.pd_name} has no '{name}' that a controller can set")
            # A pedal switches half-way, whatever else its parameter takes.
            ends = () if row.performed else (row.minimum, row.maximum)
            self._input.map(number, row.name, *ends)

    def play(self, message: Any) -> None:
        if message.type in _TRANSPORT and not isinstance(self._module, PitchCorrect):
            self._module._act("realtime", *message.bytes())
        elif not message.is_meta and getattr(message, "channel", DRUM_CHANNEL) != DRUM_CHANNEL:
            self._input.midi(*message.bytes())
