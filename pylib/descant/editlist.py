"""Edits as text. docs/editing.md gives the format."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ._core import Value, c_string, call, ffi, lib, text
from .errors import DescantError
from .files import read_at_most

VERSION = 1
HEADER = f"descant edits {VERSION}"

_OPTIONS = {
    "move": ("semitones", "engine"),
    "tune": ("to", "key", "scale", "flatten", "engine"),
    "vibrato": ("depth", "rate", "engine"),
    "stretch": ("tempo",),
    "copy": (),
    "cut": (),
    "delete": (),
    "insert": ("at", "silence", "file"),
}
_NEEDED = {"move": "semitones", "stretch": "tempo", "insert": "at"}
_TAKE_WORDS = ("to", "key", "scale", "engine")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)
# A sharp is not a comment, so a comment's sign must begin a word.
_WORD = re.compile(r'"[^"]*"|#.*|;|[^\s;=]+')


class Selection(NamedTuple):
    """A stretch of a take, in seconds."""

    start: float
    end: float


class Edit(NamedTuple):
    """One of `Take`'s methods, what it works on (None is everything), and its keywords."""

    verb: str
    where: int | range | Selection | None
    options: Mapping[str, Value]

    def __str__(self) -> str:
        words: list[Value] = [self.verb]
        if isinstance(self.where, range):
            words += ["notes", self.where[0], self.where[-1]]
        elif isinstance(self.where, Selection):
            words += ["time", *self.where]
        elif self.verb != "insert":
            words += ["all"] if self.where is None else ["note", self.where]
        words += [word for pair in self.options.items() for word in pair]
        return " ".join(
            w if isinstance(w, str) else repr(float(w)).removesuffix(".0") for w in words
        )


def as_text(edits: Iterable[Edit]) -> str:
    return "".join(f"{line}\n" for line in (HEADER, *edits))


@contextlib.contextmanager
def at_line(path: Path, line: int) -> Iterator[None]:
    try:
        yield
    except DescantError as error:
        raise DescantError(f"{path}, line {line}: {error}") from error


def _number(name: str, word: str | None) -> float:
    if word is None:
        raise DescantError(f"{name} needs a number after it")
    if not _NUMBER.fullmatch(word):
        hint = " (write decimals with a point)" if re.search(r"\d,\d", word) else ""
        raise DescantError(f"{name} must be a number, not '{word}'{hint}")
    return float(word)


def _note_number(word: str | None) -> int:
    number = _number("note", word)
    if not number.is_integer():
        raise DescantError(f"a note's number must be whole, not {word}")
    return int(number)


def _where(words: Iterator[str]) -> int | range | Selection | None:
    match next(words, "").lower():
        case "all":
            return None
        case "note":
            return _note_number(next(words, None))
        case "notes":
            return range(_note_number(next(words, None)), _note_number(next(words, None)) + 1)
        case "time":
            return Selection(_number("time", next(words, None)), _number("time", next(words, None)))
        case other:
            choices = "all, note N, notes FIRST LAST or time START END"
            raise DescantError(f"expected {choices}, not '{other}'")


def _edit(statement: list[str], folder: Path) -> Edit:
    verb, words = statement[0].lower(), iter(statement[1:])
    if verb not in _OPTIONS:
        raise DescantError(f"expected one of {', '.join(_OPTIONS)}, not '{statement[0]}'")
    where = None if verb == "insert" else _where(words)
    options: dict[str, Value] = {}
    for word in words:
        name, value = word.lower(), next(words, None)
        if name not in _OPTIONS[verb]:
            raise DescantError(
                f"{verb} takes {', '.join(_OPTIONS[verb]) or 'no more'}, not '{word}'"
            )
        if name in options:
            raise DescantError(f"{name} is given twice")
        if name == "file" and value:
            options[name] = str(folder / value.strip('"'))
        elif name in _TAKE_WORDS and value and not _NUMBER.fullmatch(value):
            options[name] = value
        elif value is None:
            raise DescantError(f"{name} needs a value after it")
        else:
            options[name] = _number(name, value)
    if verb in _NEEDED and _NEEDED[verb] not in options:
        raise DescantError(f"{verb} needs {_NEEDED[verb]} and a number")
    return Edit(verb, where, options)


def _statements(path: Path) -> Iterator[tuple[int, list[str]]]:
    data = read_at_most(path, lib.DSC_MAX_FILE_BYTES)
    plain = ffi.new("char[]", 2 * len(data) + 1)
    call(lib.dsc_decode_text, c_string(path.name), data, len(data), plain)
    for number, line in enumerate(text(plain).split("\n"), 1):
        words: list[str] = []
        for word in [*_WORD.findall(line), ";"]:
            if word == ";" and words:
                yield number, words
                words = []
            elif word != ";" and not word.startswith("#"):
                words.append(word)


def read_edits(path: Path) -> list[tuple[int, Edit]]:
    """Every edit, with the number of its line."""
    statements = _statements(path)
    line, header = next(statements, (1, []))
    with at_line(path, line):
        if len(header) != 3 or [word.lower() for word in header[:2]] != HEADER.split()[:2]:
            raise DescantError(f"an edit list begins with the line '{HEADER}'")
        if _number("the version", header[2]) != VERSION:
            raise DescantError(f"this is version {header[2]}, and descant reads version {VERSION}")
    edits = []
    for line, words in statements:
        with at_line(path, line):
            edits.append((line, _edit(words, path.parent)))
    return edits
