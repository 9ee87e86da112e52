"""What every class shares: the life cycle of one module of the core."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np

from .arrays import Signal
from .binding import Setting, Value, c_string, call, ffi, from_atom, lib, text, to_atoms
from .errors import DescantError
from .parameters import Parameter, read_table, setting_of, stored_number
from .paths import PathName, feed_file


class Event(NamedTuple):
    """A message from the core, with its time in seconds since creation or the last reset.

    `since` is when the thing that it reports happened.
    """

    time: float
    selector: str
    atoms: tuple[Value, ...]
    since: float
    outlet: int


MODULES: dict[str, type[Module]] = {}
"""Every class, by the name of its Pd object."""


class Module:
    """A module of the core. Its keywords are the flags and messages of the Pd object."""

    pd_name: ClassVar[str]
    parameters: ClassVar[Mapping[str, Parameter]]
    _class: ClassVar[Any]
    # The core only borrows the readings that guide a module, and an arrangement that it sings.
    _guide: Any = None
    _script: Any = None

    def __init_subclass__(cls, pd_name: str | None = None, is_object: bool = True) -> None:
        if pd_name:
            MODULES.update({pd_name: cls} if is_object else {})
            cls.pd_name = pd_name
            cls._class = lib.dsc_class_named(pd_name.encode())
            cls.parameters = read_table(cls._class)
            rows = (f"\n    {name}: {row.description()}" for name, row in cls.parameters.items())
            cls.__doc__ = f"{(cls.__doc__ or '').rstrip()}\n\n    Keywords:{''.join(rows)}"

    def __init__(self, sample_rate: float = 44100, **parameters: Setting) -> None:
        settings = self._settings_from(parameters)
        self._sample_rate = sample_rate
        self._module = ffi.gc(call(lib.dsc_create, settings, sample_rate), lib.dsc_destroy)
        self._take_events()

    def __repr__(self) -> str:
        changed = (
            f", {name}={value!r}"
            for name, value in self.settings.items()
            if value != self.parameters[name].default
        )
        return f"{type(self).__name__}(sample_rate={self.sample_rate}{''.join(changed)})"

    def __reduce__(self) -> str:
        raise TypeError("a running module cannot be copied; make a new one from its settings")

    @property
    def sample_rate(self) -> float:
        return self._sample_rate

    @property
    def settings(self) -> dict[str, Setting]:
        """The present value of every parameter."""
        settings = lib.dsc_settings_of(self._module)
        return {name: setting_of(settings, i) for i, name in enumerate(self.parameters)}

    @property
    def latency(self) -> int:
        """How many samples the output trails the input."""
        return int(lib.dsc_latency(lib.dsc_settings_of(self._module), self.sample_rate))

    def set(self, **parameters: Setting) -> None:
        """Change parameters, without a click. If one value is refused, none changes."""
        settings = self._changed(lib.dsc_settings_of(self._module), parameters)
        call(lib.dsc_configure, self._module, settings)

    def ramp(self, name: str, value: float, ms: float) -> None:
        """Move a parameter in a straight line, over the next `ms` of sound."""
        call(lib.dsc_send, self._module, c_string(name), to_atoms([value, ms]), 2)

    def reset(self) -> None:
        """Forget all sound heard so far, like Pd's `clear`. Settings and tables stay."""
        lib.dsc_reset(self._module)
        self._take_events()

    @property
    def _inputs(self) -> int:
        return int(lib.dsc_inputs(lib.dsc_settings_of(self._module)))

    @property
    def _outputs(self) -> int:
        return int(lib.dsc_outputs(lib.dsc_settings_of(self._module)))

    def _number(self, name: str) -> float:
        return stored_number(lib.dsc_settings_of(self._module), name)

    @classmethod
    def _row(cls, name: str) -> Parameter | None:
        """By its name or its alias."""
        index = lib.dsc_param_index(cls._class, c_string(name))
        return list(cls.parameters.values())[index] if index >= 0 else None

    @classmethod
    def _settings_from(cls, parameters: Mapping[str, Setting]) -> Any:
        initial = ffi.new("dsc_settings *")
        lib.dsc_settings_init(initial, cls._class)
        settings = cls._changed(initial, parameters)
        call(lib.dsc_settings_reconcile, initial, settings)
        return settings

    @classmethod
    def _number_for(cls, name: str, value: Setting) -> float:
        """What a value is stored as, whichever way it is spelt."""
        return stored_number(cls._settings_from({name: value}), name)

    @staticmethod
    def _changed(settings: Any, parameters: Mapping[str, Setting]) -> Any:
        changed = ffi.new("dsc_settings *", settings[0])
        # A key can bring a scale and a mode, which must not overrule those given with it.
        for name, value in sorted(parameters.items(), key=lambda pair: pair[0] != "key"):
            atoms = to_atoms(getattr(value, "name", value) if isinstance(value, tuple) else value)
            call(lib.dsc_settings_put, changed, c_string(name), atoms, len(atoms))
            index = lib.dsc_param_index(changed.cls, c_string(name))
            if text(lib.dsc_param_at(changed.cls, index).moves) not in parameters:
                lib.dsc_move_along(settings, changed, index)
        return changed

    def _panic(self) -> None:
        call(lib.dsc_send, self._module, b"panic", ffi.NULL, 0)
        self._take_events()

    def _read(self, path: PathName, reader: Any = lib.dsc_read) -> None:
        feed_file(reader, self._module, Path(path))

    def _act(self, action: str, *values: Value) -> None:
        atoms = to_atoms(values)
        call(lib.dsc_act, self._module, action.encode(), atoms, len(atoms))

    def _ask(self, action: str, *values: Value) -> tuple[Value, ...]:
        self._act(action, *values)
        return self._take_events()[-1].atoms

    def _take_events(self) -> list[Event]:
        events = []
        event = ffi.new("dsc_event *")
        while lib.dsc_next_event(self._module, event):
            atoms = tuple(from_atom(event.atoms[i]) for i in range(event.count))
            time, late = event.frame / self.sample_rate, event.late_frames / self.sample_rate
            events.append(
                Event(time, text(event.selector), atoms, max(0, time - late), event.outlet)
            )
        return events

    def _process(self, inputs: Sequence[Signal]) -> tuple[Signal, list[Event]]:
        """Run signals of one length through the core. The result has one row for each output."""
        frames = len(inputs[0])
        if any(len(signal) != frames for signal in inputs):
            lengths = ", ".join(str(len(signal)) for signal in inputs)
            raise DescantError(f"the inputs must be equally long, not {lengths} samples")
        outputs = np.empty((self._outputs, frames), np.float32)
        sources = [ffi.from_buffer("float[]", signal) for signal in inputs]
        sinks = [ffi.from_buffer("float[]", signal) for signal in outputs]
        events = []
        for start in range(0, frames, lib.DSC_EVENT_SAFE_FRAMES):
            lib.dsc_process(
                self._module,
                [source + start for source in sources],
                [sink + start for sink in sinks] or ffi.NULL,
                min(frames - start, lib.DSC_EVENT_SAFE_FRAMES),
            )
            if lib.dsc_has_events(self._module):
                events += self._take_events()
        return outputs, events
