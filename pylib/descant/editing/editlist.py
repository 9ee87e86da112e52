"""Edits as text. docs/editing.md gives the format."""

import collections
import contextlib
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..core import DescantError, Value, blaming
from ..core.paths import MAX_FILE_BYTES, read_text

VERSION = 2
HEADER = f"descant edits {VERSION}"

_OPTIONS = {
    "move": ("semitones", "engine"),
    "tune": ("to", "key", "scale", "flatten", "engine", "notes"),
    "vibrato": ("depth", "rate", "engine"),
    "stretch": ("tempo",),
    "copy": (),
    "cut": (),
    "delete": (),
    "insert": ("at", "silence", "file"),
    "split": ("at",),
    "join": (),
    "harmonize": ("key", "style", "voices"),
    "chord": ("at", "name"),
    "voice": ("at", "number", "to"),
}
PLACELESS = ("insert", "split", "harmonize", "chord", "voice")
"""The edits that take no selection."""
_NEEDED = {
    "move": "semitones",
    "stretch": "tempo",
    "insert": "at",
    "split": "at",
    "chord": "at name",
    "voice": "at number to",
}
_TAKE_WORDS = ("to", "key", "scale", "engine", "style", "name")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)
_SPAN = re.compile(r"(\d+\.?\d*|\.\d+)-(\d+\.?\d*|\.\d+)", re.ASCII)
# A sharp is not a comment, so a comment's sign must begin a word.
_WORD = re.compile(r'"[^"]*"|#.*|;|[^\s;=]+')


class Selection(NamedTuple):
    """A stretch of a take, in seconds."""

    start: float
    end: float


class NotesAt(NamedTuple):
    """The notes from the one that sounds at one time to the one that sounds at another."""

    first: float
    last: float


class Spans(tuple[Selection, ...]):
    """Notes by their starts and ends, which holds whatever the rules for finding notes become."""

    def __str__(self) -> str:
        def seconds(time: float) -> str:
            return f"{time:.6f}".rstrip("0").removesuffix(".")

        return " ".join(f"{seconds(start)}-{seconds(end)}" for start, end in self)


Place = int | range | NotesAt | Spans | Selection | None
"""What an edit works on. None is everything, and only version 1 names notes by their numbers."""


class Edit(NamedTuple):
    """One of `Take`'s methods, what it works on, and its keywords."""

    verb: str
    where: Place
    options: Mapping[str, Value | Spans]

    def __str__(self) -> str:
        place = [] if self.verb in PLACELESS else _words_for(self.where)
        words = [self.verb, *place, *(word for pair in self.options.items() for word in pair)]
        words = [w.replace(" ", ":") if isinstance(w, str) else w for w in words]
        return " ".join(
            str(w) if isinstance(w, str | Spans) else repr(float(w)).removesuffix(".0")
            for w in words
        )


class EditList(NamedTuple):
    """Each edit comes with the number of its line."""

    version: int
    edits: list[tuple[int, Edit]]


def _words_for(place: Place) -> list[Value | Spans]:
    match place:
        case None:
            return ["all"]
        case Spans():
            return ["notes" if len(place) > 1 else "note", place]
        case NotesAt():
            return ["notes", "at", *place]
        case Selection():
            return ["time", *place]
        case range():
            return ["notes", place[0], place[-1]]
    return ["note", place]


def as_text(edits: Iterable[Edit]) -> str:
    lines = "".join(f"{line}\n" for line in (HEADER, *edits))
    if len(lines.encode()) > MAX_FILE_BYTES:
        raise DescantError("these edits make a list too long to be read again: save the sound")
    return lines


def at_line(path: Path, line: int) -> contextlib.AbstractContextManager[None]:
    return blaming(f"{path}, line {line}", DescantError)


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


class _Words(collections.deque[str]):
    def take(self) -> str | None:
        return self.popleft() if self else None


def _spans(words: _Words) -> Spans:
    spans: list[Selection] = []
    while words and (times := _SPAN.fullmatch(words[0])):
        span = Selection(*map(float, times.groups()))
        if not (spans[-1].end if spans else 0) <= span.start < span.end:
            raise DescantError(f"the note {words[0]} must follow the last, and end after it starts")
        spans.append(span)
        words.take()
    if not spans:
        raise DescantError(
            "name a note by its time, as in 'note at 1.5' or 'note 1.2-1.8': "
            "only version 1 takes its number"
        )
    return Spans(spans)


def _notes_by_time(words: _Words, several: bool) -> NotesAt | Spans:
    if not words or words[0].lower() != "at":
        return _spans(words)
    words.take()
    first = _number("at", words.take())
    return NotesAt(first, _number("notes at FIRST", words.take()) if several else first)


def _where(words: _Words, version: int) -> Place:
    match (words.take() or "").lower():
        case "all":
            return None
        case "time":
            return Selection(_number("time", words.take()), _number("time", words.take()))
        case "note" if version == 1:
            return _note_number(words.take())
        case "notes" if version == 1:
            return range(_note_number(words.take()), _note_number(words.take()) + 1)
        case "note" | "notes" as word:
            return _notes_by_time(words, word == "notes")
        case other:
            notes = "note N, notes" if version == 1 else "note at TIME, notes at"
            raise DescantError(f"expected all, {notes} FIRST LAST or time START END, not '{other}'")


def _value(name: str, words: _Words, folder: Path) -> Value | Spans:
    if name == "notes":
        return _spans(words)
    value = words.take()
    if value is None:
        raise DescantError(f"{name} needs a value after it")
    if name == "file":
        return str(folder / value.strip('"'))
    if name == "key" and words and words[0].lower() in ("major", "minor", "maj", "min"):
        return f"{value}:{words.take()}"
    value = value.strip('"') if name == "key" else value
    return value if name in _TAKE_WORDS and not _NUMBER.fullmatch(value) else _number(name, value)


def _edit(statement: list[str], version: int, folder: Path) -> Edit:
    verb, words = statement[0].lower(), _Words(statement[1:])
    if verb not in _OPTIONS:
        raise DescantError(f"expected one of {', '.join(_OPTIONS)}, not '{statement[0]}'")
    where = None if verb in PLACELESS else _where(words, version)
    options: dict[str, Value | Spans] = {}
    while word := words.take():
        name = word.lower()
        if name not in _OPTIONS[verb]:
            raise DescantError(
                f"{verb} takes {', '.join(_OPTIONS[verb]) or 'no more'}, not '{word}'"
            )
        if name in options:
            raise DescantError(f"{name} is given twice")
        options[name] = _value(name, words, folder)
    for name in _NEEDED.get(verb, "").split():
        if name not in options:
            raise DescantError(
                f"{verb} needs {name} and a {'value' if name in _TAKE_WORDS else 'number'}"
            )
    return Edit(verb, where, options)


def _statements(path: Path) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(read_text(path).split("\n"), 1):
        words: list[str] = []
        for word in [*_WORD.findall(line), ";"]:
            if word == ";" and words:
                yield number, words
                words = []
            elif word != ";" and not word.startswith("#"):
                words.append(word)


def read_edit_list(path: Path) -> EditList:
    statements = _statements(path)
    line, header = next(statements, (1, []))
    with at_line(path, line):
        if len(header) != 3 or [word.lower() for word in header[:2]] != HEADER.split()[:2]:
            raise DescantError(f"an edit list begins with the line '{HEADER}'")
        if (version := _number("the version", header[2])) not in range(1, VERSION + 1):
            raise DescantError(f"this is version {header[2]}, and descant reads 1 to {VERSION}")
    listed = EditList(int(version), [])
    for line, words in statements:
        with at_line(path, line):
            listed.edits.append((line, _edit(words, listed.version, path.parent)))
    return listed
