"""The `descant` command. Each subcommand is a thin layer over one function."""

import argparse
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence

from .. import __version__
from ..core import DescantError, cause_of, printable
from .parser import ShortParser

# A command's options come from define_NAME in its module, which is loaded only if it is chosen.
_COMMANDS = {
    "harmonize": ("rendering", "add four voices to a recording"),
    "shift": ("rendering", "change a recording's pitch, but not its length"),
    "correct": ("rendering", "pull a recording onto a scale"),
    "stretch": ("rendering", "change a recording's tempo, but not its pitch"),
    "edit": ("rendering", "apply a list of edits to a recording"),
    "editor": ("editor", "edit the notes of a recording in the browser"),
    "track": ("listening", "list a recording's pitch every 5 ms as CSV, and draw it"),
    "notes": ("listening", "list a recording's notes with their numbers, as CSV"),
    "transcribe": ("listening", "write a recording's notes as MIDI, and as a score"),
    "practice": ("listening", "score a take against a recording, a MIDI file or a table of notes"),
    "chords": ("listening", "list a recording's chords, as the lines of a .lab file"),
    "key": ("listening", "name the key of a recording or a MIDI file"),
    "learn": ("listening", "count a style for harmonize from MIDI or MusicXML songs"),
    "live": ("playing", "run the harmonizer or the corrector on the sound card"),
    "check": ("checking", "test a Pd external for the usual faults"),
    "demo": ("rendering", "synthesise a sung phrase and harmonize it"),
}


def complain(message: object, *_: object, **__: object) -> None:
    print(f"descant: {printable(message)}", file=sys.stderr)


def _with_hyphens(word: str) -> str:
    """Pd and Python write --vibrato-depth with an underscore, and so may the user."""
    name, equals, value = word.partition("=")
    return name.replace("_", "-") + equals + value if word.startswith("--") else word


def _parse(words: list[str]) -> argparse.Namespace:
    parser = ShortParser(prog="descant", description="Track, edit, shift and harmonize a voice.")
    parser.add_argument("--version", action="version", version=f"descant {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name in words[:2]:
            getattr(importlib.import_module(f".{module}", __name__), f"define_{name}")(command)
    # `descant live` alone harmonizes, and argparse has no default for a subcommand.
    if words[:1] == ["live"] and not {*words[1:2]} & {"harmonize", "correct", "-h", "--help"}:
        words.insert(1, "harmonize")
    return parser.parse_args([_with_hyphens(word) for word in words])


def main(argv: Sequence[str] | None = None) -> int:
    # Being told to stop should tidy up as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # A pipe on Windows has a code page, which lacks most of the letters that a name can have.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parse(list(sys.argv[1:] if argv is None else argv))
        from .running import run

        return run(arguments)
    except DescantError as error:
        complain(error)
    except MemoryError:
        complain("out of memory")
    except KeyboardInterrupt:
        complain("interrupted")
        return 130
    except OSError as error:
        # What could not be printed must not be tried again at the exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            # Whoever was reading, such as head, has had enough.
            return 0
        complain(f"cannot finish: {cause_of(error)}")
    return 1
