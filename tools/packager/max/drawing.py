"""Boxes and cords at chosen places, over py2max."""

from pathlib import Path
from typing import Any

from py2max import Box, Patcher
from py2max.core.common import Rect

from descant.core.parameters import Parameter

from . import objects

LETTER_WIDTH, LINE_HEIGHT, BOX_HEIGHT = 6.5, 15, 22
_FLOAT, _ENUM, _FLOAT_STYLE = 0, 2, 1


class Drawing:
    def __init__(self, path: Path, width: int, height: int) -> None:
        self.patcher = Patcher(path, auto_layout=False)
        self.patcher.rect = Rect(60, 80, width, height)

    def box(self, words: str, x: float, y: float, width: float = 0, **options: Any) -> Box:
        name = words.split()[0]
        if name in objects.names():
            ours = objects.MaxObject(name)
            kinds = ["signal" if outlet == "~" else "" for outlet in ours.outlet_kinds]
            options |= {"numinlets": len(ours.inlet_kinds), "numoutlets": len(kinds)}
            options["outlettype"] = kinds
        place = Rect(x, y, width or _width_of(words), options.pop("height", BOX_HEIGHT))
        return self.patcher.add_textbox(words, patching_rect=place, **options)

    def message(self, words: str, x: float, y: float, width: float = 0) -> Box:
        place = Rect(x, y, width or _width_of(words), BOX_HEIGHT)
        return self.patcher.add_message(words, patching_rect=place)

    def comment(self, words: str, x: float, y: float, width: float, **options: Any) -> float:
        """Returns its height."""
        height = LINE_HEIGHT * (_width_of(words) // width + 1) + 5
        self.patcher.add_comment(words, patching_rect=Rect(x, y, width, height), **options)
        return height

    def cord(self, source: Box, sink: Box, outlet: int = 0, inlet: int = 0) -> Box:
        self.patcher.add_line(source, sink, inlet, outlet)
        return sink

    def hidden_cord(self, source: Box, sink: Box, outlet: int = 0) -> None:
        self.patcher.add_line(source, sink, outlet=outlet)._kwds["hidden"] = 1

    def control(self, row: Parameter, name: str, x: float, y: float, *sinks: Box) -> Box:
        """A dial or a menu that sends a parameter, and its default when the patch opens."""
        value: dict[str, Any] = {"parameter_longname": name, "parameter_shortname": name}
        if row.choices:
            value |= {"parameter_type": _ENUM, "parameter_enum": list(row.choices)}
            value |= {"parameter_mmax": len(row.choices) - 1}
            initial: Any = row.choices.index(str(row.default))
        else:
            value |= {"parameter_type": _FLOAT, "parameter_unitstyle": _FLOAT_STYLE}
            value |= {"parameter_mmin": row.minimum, "parameter_mmax": row.maximum}
            value |= {"parameter_exponent": row.curve}
            initial = row.default
        value |= {"parameter_initial_enable": 1, "parameter_initial": [initial]}
        shown = {"parameter_enable": 1, "saved_attribute_attributes": {"valueof": value}}
        if row.choices:
            self.comment(name, x, y + 6, 90)
            widget = self.box("live.menu", x, y + 33, 80, height=15, **shown)
        else:
            widget = self.box("live.dial", x, y, 80, height=48, **shown)
        sender = self.cord(widget, self.message(f"{row.name} $1", x, y + 56, 86))
        for sink in sinks:
            self.hidden_cord(sender, sink)
        return widget


def _width_of(words: str) -> float:
    return round(LETTER_WIDTH * len(words) + 16)
