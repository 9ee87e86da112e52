"""Messages and MIDI as users write them, and as they come back."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from .patchtext import Atom, AtomLike, read_messages

Samples = NDArray[np.floating[Any]]
Content = str | float | Sequence[AtomLike] | Samples
Timed = Content | tuple[float, Content] | tuple[float, Content, int | str]

BUILT_IN = ("bang", "float", "symbol", "list", "pointer")
_MIDI_LENGTHS = {0xC0: 2, 0xD0: 2, 0xF1: 2, 0xF2: 3, 0xF3: 2}
_SYSEX, _END_OF_SYSEX, _REAL_TIME = 0xF0, 0xF7, 0xF8


class _Fields(NamedTuple):
    time: float
    outlet: int | str
    atoms: tuple[Atom, ...]


class Message(_Fields):
    """What an outlet sent, `time` seconds in. For a message to a name, `outlet` is that name.

    `selector` is "bang", "float", "symbol", "list" or any other word, and `arguments` are what
    follows it. `atoms` are the arguments with such another word before them.
    """

    selector: str

    def __new__(
        cls, time: float, outlet: int | str, atoms: tuple[Atom, ...], selector: str | None = None
    ) -> Self:
        self = super().__new__(cls, time, outlet, atoms)
        self.selector = str(with_selector(atoms)[0]) if selector is None else selector
        return self

    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self:  # type: ignore[override]
        return cls(*iterable)

    @property
    def arguments(self) -> tuple[Atom, ...]:
        return self.atoms if self.selector in BUILT_IN else self.atoms[1:]

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, selector={self.selector!r})"


class Midi(NamedTuple):
    """The bytes of one MIDI message, `time` seconds in."""

    time: float
    data: tuple[int, ...]


class HasBytes(Protocol):
    """Such as a message of mido's."""

    def bytes(self) -> Sequence[int]: ...


TimedMidi = tuple[float, Sequence[int] | HasBytes]


class Send(NamedTuple):
    """A message for an inlet or a name. The first of its atoms is the selector."""

    time: float
    target: int | str
    atoms: tuple[Atom, ...]


def receiver_of(target: int | str) -> str:
    return target if isinstance(target, str) else f"descant-inlet{target}"


def with_selector(atoms: Sequence[Atom]) -> tuple[Atom, ...]:
    if atoms and isinstance(atoms[0], str):
        return tuple(atoms)
    return ("list" if len(atoms) > 1 else "float" if atoms else "bang", *atoms)


def _is_number(value: Any) -> bool:
    return hasattr(value, "__float__") and np.ndim(value) == 0


def _atom(value: Any) -> Atom:
    if isinstance(value, str | os.PathLike):
        text = str(os.fspath(value))
        if "\0" in text:
            raise ValueError(f"a symbol cannot hold a zero character, as {text!r} does")
        return text
    if _is_number(value):
        return float(value)
    raise TypeError(f"a message is made of numbers, strings and paths, not of {value!r}")


def _is_timed(entry: Any) -> bool:
    """A list counts as well as a tuple, unless it could only be a list of numbers."""
    if not isinstance(entry, tuple | list) or len(entry) not in (2, 3):
        return False
    if not _is_number(entry[0]):
        return False
    if isinstance(entry, tuple):
        return True
    has_inlet = len(entry) == 2 or isinstance(entry[2], numbers.Integral)
    return has_inlet and isinstance(entry[1], str | list | tuple)


def _checked_time(seconds: float) -> float:
    if not np.isfinite(seconds):
        raise ValueError(f"a message's time must be a number of seconds, not {seconds}")
    return seconds


def _checked_target(target: object) -> int | str:
    if isinstance(target, str):
        return target
    if isinstance(target, numbers.Integral) and int(target) >= 0:
        return int(target)
    raise ValueError(f"a message goes to an inlet's number or to a name, not to {target!r}")


def _parts(content: Any) -> list[tuple[str | None, list[Atom]]]:
    if isinstance(content, str):
        return read_messages(str(_atom(content)))
    if isinstance(content, os.PathLike):
        return [(None, ["symbol", _atom(content)])]
    is_list = np.iterable(content) and not isinstance(content, bytes)
    return [(None, [_atom(value) for value in (content if is_list else [content])])]


def sends_of(messages: Iterable[Timed]) -> list[Send]:
    sends = []
    entries: Iterable[Any] = [messages] if isinstance(messages, str) else messages
    for entry in entries:
        seconds, content, target, *_ = (*entry, 0) if _is_timed(entry) else (0.0, entry, 0)
        for receiver, atoms in _parts(content):
            named = _checked_target(target if receiver is None else receiver)
            sends.append(Send(_checked_time(seconds), named, with_selector(atoms)))
    return sends


def whole_messages(pieces: Iterable[tuple[float, Sequence[int]]]) -> tuple[list[Midi], list[int]]:
    """Cuts a stream of bytes into MIDI messages. Returns also the bytes that belong to none."""
    messages, stray = [], []
    data: list[int] = []
    running = 0
    for time, byte in ((time, byte) for time, piece in pieces for byte in piece):
        if byte >= _REAL_TIME:
            messages.append(Midi(time, (byte,)))
            continue
        if byte >= 0x80 and not (byte == _END_OF_SYSEX and data[:1] == [_SYSEX]):
            stray += data
            data, running = [], byte if byte < _SYSEX else 0
        elif not data and running:
            data = [running]
        elif not data:
            stray.append(byte)
            continue
        data.append(byte)
        kind = data[0] if data[0] >= _SYSEX else data[0] & 0xF0
        length = _MIDI_LENGTHS.get(kind, 3 if kind < _SYSEX else 1)
        if byte == _END_OF_SYSEX if kind == _SYSEX else len(data) == length:
            messages.append(Midi(time, tuple(data)))
            data = []
    return messages, stray + data


def midi_sends(midi: Iterable[TimedMidi]) -> list[Send]:
    sends = []
    for seconds, message in midi:
        data = list(message.bytes() if hasattr(message, "bytes") else message)
        whole, stray = whole_messages([(_checked_time(seconds), data)])
        if stray or any(byte not in range(256) for byte in data):
            raise ValueError(f"these are not the bytes of whole MIDI messages: {data}")
        sends += [Send(seconds, "descant-probe", ("midi", *each.data)) for each in whole]
    return sends
