"""What the core's tables and the manual say of each object that Max gets."""

from __future__ import annotations

import functools
import re
from dataclasses import dataclass
from typing import Any

from descant.core.binding import ffi, lib, text
from descant.core.parameters import Parameter, read_table

from .. import ROOT


@dataclass(frozen=True)
class Message:
    name: str
    arguments: str
    help: str


@dataclass(frozen=True)
class MaxObject:
    """`inlets` and `outlets` have a `~` for each signal, and an `m` for messages."""

    name: str
    summary: str
    inlets: str
    outlets: str
    parameters: tuple[Parameter, ...]
    messages: tuple[Message, ...]

    @property
    def ports_in_words(self) -> str:
        manual = (ROOT / "docs/objects.md").read_text("utf-8")
        row = re.findall(rf"^\| [^|]*`{self.name}[` ][^|]*\| (.*?) \| (.*) \|$", manual, re.M)[0]
        plain = (re.sub(r"[\\\[\]]|\(\w+\.md.*?\)", "", cell) for cell in row)
        inlets, outlets = (cell.replace("`", '"') for cell in plain)
        return f"Inlets: {inlets}. Outlets: {outlets}.".replace("-separate", "@separate")


@functools.cache
def names() -> tuple[str, ...]:
    build = (ROOT / "externals/max/CMakeLists.txt").read_text("utf-8")
    return tuple(re.findall(r"set\(objects ([^)]*)\)", build)[0].split())


def _messages(core_class: Any) -> list[Message]:
    actions = (core_class.actions[i] for i in range(core_class.action_count))
    messages = [
        Message(text(row.name), text(row.arguments) if row.count else "", text(row.help))
        for row in actions
    ]
    if core_class.read:
        messages.append(Message("read", "FILE", "read a file from Max's path"))
    if lib.dsc_settings_panic(_defaults(core_class)):
        messages.append(Message("panic", "", "set every level to 0, at once"))
    return [
        *messages,
        Message("clear", "", "forget the sound so far; settings and tables stay"),
        Message("print", "", "post the settings and the latency"),
        Message("latency", "", "send the latency in ms from the last outlet"),
    ]


def _defaults(core_class: Any) -> Any:
    settings = ffi.new("dsc_settings *")
    lib.dsc_settings_init(settings, core_class)
    return settings


def describe(name: str) -> MaxObject:
    core_class = lib.dsc_class_named(name.encode())
    settings, messages = _defaults(core_class), _messages(core_class)
    last_inlet = name == "inoctave" or any(message.name == "note" for message in messages)
    summary = text(core_class.summary)
    return MaxObject(
        name,
        summary[0].upper() + summary[1:],
        ("~" * lib.dsc_inputs(settings) or "m") + "m" * last_inlet,
        "~" * lib.dsc_outputs(settings) + "m" * (core_class.outlets + 1),
        tuple(read_table(core_class).values()),
        tuple(messages),
    )
