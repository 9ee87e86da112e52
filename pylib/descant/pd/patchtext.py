"""Pd's file format: writing patches, and reading atoms back."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

Atom = float | str
AtomLike = float | str | os.PathLike[str]
Place = tuple[int, int]

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|-?inf|-?nan")
_PD_NUMBER = re.compile(r"-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_TOKEN = re.compile(r"(?:\\.|[^ \t\r\n,;\\])+|[,;]", re.DOTALL)
_WORD = re.compile(r"(?:\\.|[^\s\\])+")


def write_atoms(atoms: Iterable[AtomLike]) -> str:
    """Each atom stays one atom, whatever spaces or semicolons it holds."""
    return " ".join(
        re.sub(r"([\s,;$\\])", r"\\\1", os.fspath(atom))
        if isinstance(atom, str | os.PathLike)
        else repr(float(atom))
        for atom in atoms
    )


def write_box_atoms(atoms: Iterable[AtomLike]) -> str:
    """Text for a box that holds just these atoms. Pd removes a layer of backslashes as it reads the
    file, and another as it fills the box."""
    words = []
    for atom in atoms:
        if isinstance(atom, str | os.PathLike):
            word = write_atoms([re.sub(r"[,;$\\]", r"\\\g<0>", os.fspath(atom))])
            words.append(f"\\{word}" if _PD_NUMBER.fullmatch(word) else word)
        else:
            # Pd has no word for infinity.
            words.append(repr(float(atom)).removesuffix(".0").replace("inf", "1e+999"))
    return " ".join(words)


def _read_word(word: str) -> Atom:
    return float(word) if _PD_NUMBER.fullmatch(word) else _unescaped(word)


def _unescaped(word: str) -> str:
    return re.sub(r"\\(.)", r"\1", word, flags=re.DOTALL)


def read_box(text: str) -> list[Atom]:
    """The atoms of the message `obj` that would make a box with this text."""
    return [_read_word(word) for word in _TOKEN.findall(text)]


def read_messages(text: str) -> list[tuple[str | None, list[Atom]]]:
    """Each message of a message box, with its receiver if a semicolon has named one."""
    messages: list[tuple[str | None, list[Atom]]] = []
    receiver: str | None = None
    atoms: list[Atom] = []
    naming = False
    for word in [*_TOKEN.findall(text), ","]:
        if word in (",", ";"):
            if atoms:
                messages.append((receiver, atoms))
            atoms, naming = [], naming or word == ";"
        elif naming:
            receiver, naming = _unescaped(word), False
        else:
            atoms.append(_read_word(word))
    # No atoms at all are an empty list, which is a bang.
    return messages or [(receiver, [])]


def read_atoms(line: str) -> list[Atom]:
    return [
        float(word) if _NUMBER.fullmatch(word) else _unescaped(word) for word in _WORD.findall(line)
    ]


def write_box(text: str) -> str:
    """Text as it is typed into a box, ready for a patch file."""
    return re.sub(r"(?<!\\)([,;])", r" \\\1 ", re.sub(r"(?<!\\)\$", r"\\$", text))


class Canvas:
    """A patch under construction. Boxes are known by their numbers."""

    def __init__(self) -> None:
        self._boxes: list[str] = []
        self._cords: list[str] = []
        self._declarations: list[str] = []
        self.size = 600, 600

    def _place(self, at: Place | None) -> str:
        """By default each box lies further right, which orders a subpatch's inlets and outlets."""
        x, y = at or (10 * len(self._boxes), 30 * len(self._boxes))
        return f"{x} {y}"

    def add(
        self,
        text: str,
        after: int | None = None,
        outlet: int = 0,
        kind: str = "obj",
        at: Place | None = None,
        width: int = 0,
    ) -> int:
        """Add a box, connected to an outlet of the box `after`. Its width is in letters."""
        ending = f", f {width}" if width else ""
        self._boxes.append(f"#X {kind} {self._place(at)} {write_box(text)}{ending};")
        box = len(self._boxes) - 1
        if after is not None:
            self.connect(after, outlet, box, 0)
        return box

    def add_subpatch(self, name: str, canvas: Canvas, at: Place | None = None) -> int:
        self._boxes.append(f"{canvas.text(name)}#X restore {self._place(at)} pd {name};")
        return len(self._boxes) - 1

    def add_graph(self, name: str, length: int, peak: float, at: Place, size: Place) -> None:
        self._boxes.append(
            f"#N canvas 0 0 450 250 (subpatch) 0;\n#X array {name} {length} float 0;\n"
            f"#X coords 0 {peak:g} {length - 1} {-peak:g} {size[0]} {size[1]} 1 0 0;\n"
            f"#X restore {self._place(at)} graph;"
        )

    def declare(self, flags: str, at: Place, width: int) -> None:
        self._declarations.append(f"#X declare {flags};")
        self.add(f"declare {flags}", at=at, width=width)

    def connect(self, source: int, outlet: int, sink: int, inlet: int) -> None:
        self._cords.append(f"#X connect {source} {outlet} {sink} {inlet};")

    def text(self, subpatch_name: str = "") -> str:
        ending = f"{subpatch_name} 0" if subpatch_name else "12"
        header = f"#N canvas 0 0 {self.size[0]} {self.size[1]} {ending};"
        return "\n".join([header, *self._declarations, *self._boxes, *self._cords, ""])
