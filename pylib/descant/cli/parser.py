"""argparse, with errors of one line and a short help."""

import argparse
import difflib
import sys
import textwrap
from typing import Any, NoReturn

from ..core import printable

# Short forms that were released for other options, such as --form for --formant, stay theirs.
_GIVING_WAY = (
    "--format",
    "--gain",
    "--lowcut",
    "--note-delay",
    "--sound-track",
    "--track",
    "--score",
    "--cues",
    "--motion",
    "--natural",
    "--intervals",
    "--drone",
    "--delay-beats",
)


class _HelpAll(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        sys.stdout.write(argparse.ArgumentParser.format_help(parser))
        parser.exit()


class ShortParser(argparse.ArgumentParser):
    """An action that is marked `rare` is only named in --help."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.add_argument("--help-all", action=_HelpAll, nargs=0, help=argparse.SUPPRESS)

    def _get_option_tuples(self, option_string: str) -> Any:
        matches = super()._get_option_tuples(option_string)
        return [match for match in matches if match[1] not in _GIVING_WAY] or matches

    def parse_known_args(self, *args: Any, **keywords: Any) -> Any:
        """A command has the first say on an option that it does not know."""
        arguments, unknown = super().parse_known_args(*args, **keywords)
        for word in (word.partition("=")[0] for word in unknown if word.startswith("--")):
            if near := difflib.get_close_matches(word, self._option_string_actions, cutoff=0.7):
                self.error(f"unrecognized arguments: {word}; the nearest: {', '.join(near)}")
        return arguments, unknown

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"descant: {printable(message)} (see {self.prog} --help)\n")

    def format_help(self) -> str:
        rare = {action: action.help for action in self._actions if hasattr(action, "rare")}
        for action in rare:
            action.help = argparse.SUPPRESS
        text = super().format_help()
        for action, words in rare.items():
            action.help = words
        names = " ".join(action.option_strings[0] for action in rare)
        more = textwrap.fill(f"--help-all also describes {names}", 80, break_on_hyphens=False)
        return f"{text}\n{more}\n" if rare else text
