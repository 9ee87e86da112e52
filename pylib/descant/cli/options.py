"""The arguments that several commands share, and what a command is."""

import argparse
import functools
import inspect
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ..core import Module, Value
from ..core.parameters import Parameter
from ..io.blocks import Progress
from ..io.folder import SOUND_ENDINGS
from ..processors.detectors import PitchDetect

Arguments = argparse.Namespace
Parser = argparse.ArgumentParser
Result = TypeVar("Result")

_FEW_OPTIONS = 12


class Command(NamedTuple):
    """`run` does the work for one file, and returns the text to print, in whole lines.

    For a folder, each of the `outputs` is a folder too, whose files can have the given endings. A
    command with `columns` then prints one table, and is run with `table_row` set.
    """

    run: Callable[[Arguments, Progress | None], Iterable[str]]
    outputs: Mapping[str, Collection[str]] = {}
    columns: str | None = None
    endings: Sequence[str] = SOUND_ENDINGS


def add_rare(parser: Parser, *names: str, **details: Any) -> None:
    """An option that --help only names, and --help-all describes."""
    vars(parser.add_argument(*names, **details))["rare"] = True


def set_command(parser: Parser, usage: str, command: Command) -> None:
    parser.usage = " ".join(["%(prog)s", *usage.split(), "[options]"])
    parser.set_defaults(command=command, table_row=False, endings=[])
    if command.outputs:
        add_rare(
            parser,
            "--format",
            "--ending",
            dest="endings",
            action="append",
            metavar="X",
            help="for a folder or a pipe: the format of what is written, such as flac or musicxml",
        )


def add_source(parser: Parser, what: str = "a recording of one voice", metavar: str = "IN") -> None:
    parser.add_argument(
        "source", metavar=metavar, type=Path, help=f"{what}, a folder of them, or -"
    )
    parser.add_argument("--channel", metavar="N", help="use only this one: from 1, left or right")
    add_rare(parser, "--sound-track", type=int, metavar="N", help="of a file with several, from 1")
    add_rare(
        parser, "--jobs", type=int, metavar="N", help="for a folder: files at once (one per core)"
    )


def add_target(parser: Parser, what: str = "its ending chooses the format") -> None:
    parser.add_argument("target", metavar="OUT", type=Path, help=f"{what}; - is a pipe")


def add_track_option(parser: Parser, what: str) -> None:
    parser.add_argument("--track", metavar="N", help=f"{what}, by its number or its name")


def add_score_options(parser: Parser) -> None:
    parser.add_argument(
        "--sheet", type=Path, metavar="FILE", help="a score, as .svg, .pdf or .musicxml"
    )
    parser.add_argument("--tempo", type=float, metavar="BPM", help="default: found from the notes")
    parser.add_argument("--beats", "--metre", metavar="N", help="3, 4 or 6/8, say; default: found")


def _value(word: str) -> Value:
    try:
        return float(word)
    except ValueError:
        return word


def _add_row(section: Any, row: Parameter, default: str | None, rare: bool) -> None:
    adding = functools.partial(add_rare, section) if rare else section.add_argument
    adding(
        *(f"--{name.replace('_', '-')}" for name in (row.alias, row.name) if name),
        dest=row.name,
        type=_value,
        nargs="+" if row.is_list else None,
        default=argparse.SUPPRESS,
        metavar=row.unit.upper() or "X",
        help=row.description(default),
    )


def add_rows(parser: Parser, rows: Iterable[Parameter], **defaults: str) -> None:
    """An option for each that can be set beforehand, under its group. `defaults` are for the help.

    --help describes the basic ones or, if there are few, all but those for experts.
    """
    rows = [row for row in rows if not (row.performed or row.fixed or row.prominence == "wiring")]
    few = sum(row.prominence != "expert" for row in rows) <= _FEW_OPTIONS
    section = functools.cache(lambda group: parser.add_argument_group(group.lower() or "other"))
    for row in rows:
        shown = row.prominence == "basic" or (few and row.prominence == "usual")
        _add_row(section(row.group), row, defaults.get(row.name), not shown)


def rows_of(module: type[Module], *taken: str) -> list[Parameter]:
    """Without those that are `taken` by the command, which sets them itself."""
    return [row for row in module.parameters.values() if row.name not in taken]


def add_tracker_parameters(parser: Parser) -> None:
    add_rows(parser, (row for row in rows_of(PitchDetect) if row.with_hindsight))


def add_preset_options(parser: Parser) -> None:
    parser.add_argument("--preset", metavar="NAME", help="one of the instrument's, such as duet")
    add_rare(parser, "--presets", metavar="FILE", help="take it from this file of presets")


def given(arguments: Arguments, module: type[Module] = PitchDetect) -> dict[str, Any]:
    return {name: value for name, value in vars(arguments).items() if name in module.parameters}


def call_with(
    function: Callable[..., Result],
    arguments: Arguments,
    module: type[Module] = PitchDetect,
    **others: Any,
) -> Result:
    """Pass on each argument that the function names, or that is one of the module's parameters."""
    names = inspect.signature(function).parameters.keys() | module.parameters.keys()
    return function(**{name: v for name, v in vars(arguments).items() if name in names} | others)
