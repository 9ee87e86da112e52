"""What the core's tables and the manual say of each object that Max gets."""

import functools
import re

from descant.core.classes import CoreClass, Message

from .. import ROOT


class MaxObject(CoreClass):
    """`inlet_kinds` and `outlet_kinds` have a `~` for each signal, and an `m` for messages."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        takes_keys = any(message.name == "note" for message in self.messages)
        self.inlet_kinds = ("~" * self.inputs or "m") + "m" * (takes_keys or name == "inoctave")
        self.outlet_kinds = "~" * self.outputs + "m" * (self.outlets + 1)
        if self.reads_files:
            self.messages.append(Message("read", "FILE", "read a file from Max's path"))
        if self.has_panic:
            self.messages.append(Message("panic", "", "set every level to 0, at once"))
        self.messages += [
            Message("clear", "", "forget the sound so far; settings and tables stay"),
            Message("print", "", "post the settings and the latency"),
            Message("latency", "", "send the latency in ms from the last outlet"),
        ]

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
