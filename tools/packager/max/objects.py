"""What the core's tables and the manual say of each object that Max gets."""

from __future__ import annotations

import functools
import re
from dataclasses import dataclass

from descant.core.classes import CoreClass, Message
from descant.core.parameters import Parameter

from .. import ROOT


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


def _messages(core_class: CoreClass) -> list[Message]:
    messages = list(core_class.messages)
    if core_class.reads_files:
        messages.append(Message("read", "FILE", "read a file from Max's path"))
    if core_class.has_panic:
        messages.append(Message("panic", "", "set every level to 0, at once"))
    return [
        *messages,
        Message("clear", "", "forget the sound so far; settings and tables stay"),
        Message("print", "", "post the settings and the latency"),
        Message("latency", "", "send the latency in ms from the last outlet"),
    ]


def describe(name: str) -> MaxObject:
    core_class = CoreClass(name)
    summary, messages = core_class.summary, _messages(core_class)
    last_inlet = name == "inoctave" or any(message.name == "note" for message in messages)
    return MaxObject(
        name,
        summary[0].upper() + summary[1:],
        ("~" * core_class.inputs or "m") + "m" * last_inlet,
        "~" * core_class.outputs + "m" * (core_class.outlets + 1),
        tuple(core_class.parameters.values()),
        tuple(messages),
    )
