"""What the core's tables say of any object, whether or not Python has a class for it."""

from __future__ import annotations

import itertools
from typing import NamedTuple

from .binding import ffi, lib, text
from .parameters import read_table

_KINDS = {lib.DSC_NUMBER: "number", lib.DSC_INTEGER: "integer", lib.DSC_KEY: "key"}


class Message(NamedTuple):
    name: str
    arguments: str
    help: str


class CoreClass:
    """`inputs` and `outputs` count signals at the default settings, and `outlets` the others.

    The first `positional` parameters can be given without their flags.
    """

    def __init__(self, name: str) -> None:
        self.name, self.pointer = name, (own := lib.dsc_class_named(name.encode()))
        summary = text(own.summary)
        self.summary, self.parameters = summary[0].upper() + summary[1:], read_table(own)
        self.messages = [
            Message(text(row.name), text(row.arguments) if row.count else "", text(row.help))
            for row in (own.actions[i] for i in range(own.action_count))
        ]
        defaults = ffi.new("dsc_settings *")
        lib.dsc_settings_init(defaults, own)
        self.inputs, self.outputs = int(lib.dsc_inputs(defaults)), int(lib.dsc_outputs(defaults))
        self.outlets, self.positional = int(own.outlets), int(own.positional)
        self.reads_files = bool(own.read or own.read_piece)
        self.has_panic = bool(lib.dsc_settings_panic(defaults))

    @classmethod
    def every(cls) -> list[CoreClass]:
        found = itertools.takewhile(bool, map(lib.dsc_class_at, itertools.count()))
        return [cls(text(each.name)) for each in found]

    def values_of(self, parameter: str) -> tuple[str, list[str]]:
        """A parameter's kind (number, integer, key or choice), and the words that it also takes."""
        row = lib.dsc_param_at(self.pointer, list(self.parameters).index(parameter))
        return _KINDS.get(row.kind, "choice"), ["auto"] * row.takes_auto + ["off"] * row.takes_off
