"""The core's MIDI input, for a module that has none of its own."""

from .binding import call, ffi, lib, to_atoms
from .module import Module


class MidiInput:
    """It has the instrument's map, as far as the module has those parameters."""

    def __init__(self, module: Module) -> None:
        self._module, self._input = module, ffi.new("dsc_midi_input *")
        self._map = ffi.addressof(self._input, "map")
        lib.dsc_midimap_init(self._map, module._class)

    def midi(self, status: int, first: int, second: int = 0) -> None:
        lib.dsc_midi_input_hear(self._input, self._module._module, status, first, second)

    def map(self, controller: int, name: str, *ends: float) -> None:
        atoms = to_atoms([controller, name, *ends])
        call(lib.dsc_midimap_put, self._map, self._module._class, atoms, len(atoms))
