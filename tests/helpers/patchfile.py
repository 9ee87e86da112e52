"""Where a patch's boxes lie, as Pd draws them in its 12-point font."""

import itertools
import re
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

from sounds import ROOT

PATCHES = ROOT / "patches"
LETTER, LINE = 7, 16


@dataclass
class Box:
    words: list
    x: int
    y: int
    width: int
    height: int

    @property
    def centre(self):
        return self.x + self.width // 2, self.y + self.height // 2

    def overlaps(self, other):
        across = self.x < other.x + other.width and other.x < self.x + self.width
        return across and self.y < other.y + other.height and other.y < self.y + self.height


@dataclass
class Window:
    name: str
    width: int
    height: int
    boxes: list = field(default_factory=list)
    face: tuple = ()  # its size in its parent, if it is a graph

    def overlapping(self):
        """A canvas is a background or a face, and so may lie under or over anything."""
        solid = [box for box in self.boxes if box.words[:1] != ["cnv"]]
        return [(a, b) for a, b in itertools.combinations(solid, 2) if a.overlaps(b)]

    def outside(self):
        """A window may scroll down, but not sideways."""
        return [box for box in self.boxes if box.x < 0 or box.x + box.width > self.width]


def text_size(words, letters, kind):
    shown = " ".join(words).replace(" \\,", ",").replace(" \\;", ";").replace("\\$", "$")
    lines = [
        line
        for sentence in re.split(r"(?<=;) ", shown.replace("\\;", ";"))
        for line in textwrap.wrap(sentence, letters or 60, break_on_hyphens=False) or [""]
    ]
    longest = max(map(len, lines))
    letters = longest if kind == "text" else letters or max(3, longest)
    border = {"text": (0, 0), "msg": (9, 5)}.get(kind, (4, 5))
    return LETTER * letters + border[0], LINE * len(lines) + border[1]


def object_size(words, folder):
    """None for an ordinary box."""
    name, numbers = words[0], words[1:5]
    if name in ("bng", "tgl"):
        return int(numbers[0]), int(numbers[0])
    if name == "hradio":
        return int(numbers[0]) * int(numbers[3]), int(numbers[0])
    if name in ("hsl", "vsl"):
        return int(numbers[0]), int(numbers[1])
    if name == "cnv":
        return int(numbers[1]), int(numbers[2])
    files = [place / f"{name}.pd" for place in (folder, PATCHES)]
    return next((read(file)[-1].face for file in files if file.exists()), None)


def read(path):
    """Every window of a patch, with its main one last."""
    windows, unfinished = [], []
    for record in re.split(r"(?<!\\);\n", Path(path).read_text(encoding="utf-8")):
        record, *letters = re.split(r"(?<!\\), f ", record)
        mark, kind, *words = re.findall(r"(?:\\.|\S)+", record) or ["", ""]
        if mark == "#N":
            name = words[4] if unfinished else Path(path).name
            unfinished.append(Window(name, int(words[2]), int(words[3])))
        elif kind == "coords":
            unfinished[-1].face = int(words[4]), int(words[5])
        elif kind == "f":
            unfinished[-1].boxes[-1].width = LETTER * int(words[0]) + 4
        elif kind in ("obj", "msg", "text", "restore", "floatatom", "symbolatom", "listbox"):
            x, y, *words = words
            size = object_size(words, Path(path).parent) if kind == "obj" else None
            if kind == "restore":
                windows.append(unfinished.pop())
                size = windows[-1].face
            elif kind.endswith(("atom", "box")):
                size = LETTER * int(words[0]) + 4, LINE + 5
            size = size or text_size(words, int(letters[0]) if letters else 0, kind)
            unfinished[-1].boxes.append(Box(words, int(x), int(y), *size))
    return windows + unfinished
