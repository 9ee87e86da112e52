"""The commands that write sound."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import Any

from .._core import Setting
from ..arrange import harmonize_file
from ..audiofile import FORMATS, Progress
from ..demo import write_demo
from ..files import printable
from ..harmonizer import Harmonizer
from ..midifile import MIDI_ENDINGS
from ..render import Rendered, correct_file, shift_file
from ..shift import PitchCorrect, Voices
from ..take import edit_file
from ..timing import stretch_file
from ..transcribe import SHEET_ENDINGS
from .options import (
    Arguments,
    Command,
    Parser,
    add_command,
    add_parameters,
    add_score_options,
    add_source,
    add_target,
    add_tracker_parameters,
    chosen,
    given,
)


def wrote(*paths: Path | None) -> list[str]:
    return [f"Wrote {printable(path)}\n" for path in paths if path]


def _report(arguments: Arguments, rendered: Rendered) -> list[str]:
    seconds, gain_db, key = rendered
    note = f", turned down {-gain_db:.1f} dB to avoid clipping" if gain_db else ""
    found = [f"Key: {key.name}\n"] if key else []
    return [*found, f"Wrote {printable(arguments.target)} ({seconds:.1f} s{note})\n"]


def _harmonize(arguments: Arguments, progress: Progress | None) -> list[str]:
    names = "source", "target", "follow", "midi", "parts", "sheet", "stems", "tempo", "beats"
    options = {**chosen(arguments, *names), **given(arguments, Harmonizer)}
    rendered = harmonize_file(tables=arguments.table, progress=progress, **options)
    return _report(arguments, rendered) + wrote(arguments.parts, arguments.sheet, arguments.stems)


def _shift(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = {**chosen(arguments, "source", "target", "semitones"), **given(arguments, Voices)}
    return _report(arguments, shift_file(progress=progress, **options))


def scala_files(arguments: Arguments, options: dict[str, Setting]) -> list[Any]:
    """Takes a scale that is a file out of the options."""
    scala = [options.pop("scale")] if str(options.get("scale")).lower().endswith(".scl") else []
    return [*scala, *arguments.kbm]


def _correct(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = {**chosen(arguments, "source", "target"), **given(arguments, PitchCorrect)}
    scala = scala_files(arguments, options)
    return _report(arguments, correct_file(scala=scala, progress=progress, **options))


def _stretch(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = chosen(arguments, "source", "target", "tempo")
    return _report(arguments, stretch_file(progress=progress, **options))


def _edit(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = {**chosen(arguments, "source", "edits", "target"), **given(arguments)}
    return _report(arguments, edit_file(progress=progress, **options))


def _demo(arguments: Arguments, _: Progress | None) -> list[str]:
    solo, harmony = (printable(path.resolve()) for path in write_demo(arguments.folder))
    return [f"One voice:   {solo}\nHarmonized:  {harmony}\n"]


def add_table_option(parser: Parser) -> None:
    parser.add_argument(
        "--table",
        action="append",
        default=[],
        metavar="FILE",
        help="a chord or style table of your own",
    )


def add_kbm_option(parser: Parser) -> None:
    parser.add_argument(
        "--kbm", nargs=1, default=[], metavar="FILE", help="a keyboard mapping for a Scala scale"
    )


def _add_writer(
    commands: Any, name: str, summary: str, run: Any, **outputs: Collection[str]
) -> Parser:
    parser = add_command(
        commands, name, summary, "IN OUT", Command(run, {"target": FORMATS, **outputs})
    )
    add_source(parser)
    add_target(parser)
    return parser


def add_commands(commands: Any) -> None:
    summary = "add four voices to a recording"
    harmonize = _add_writer(
        commands, "harmonize", summary, _harmonize, parts=MIDI_ENDINGS, sheet=SHEET_ENDINGS
    )
    add_table_option(harmonize)
    harmonize.add_argument("--follow", metavar="SOUND", help="follow this instrument's chords")
    harmonize.add_argument("--midi", metavar="FILE", help="sing the notes of this MIDI file")
    harmonize.add_argument("--parts", type=Path, metavar="FILE", help="write the parts as MIDI")
    harmonize.add_argument("--stems", type=Path, metavar="FOLDER", help="write each voice alone")
    add_score_options(harmonize)
    harmonize.epilog = "Without --key, the key is found first and the mode defaults to auto."
    add_parameters(harmonize, Harmonizer, without=["align", "freeze", "sustain"])

    shift = _add_writer(commands, "shift", "change a recording's pitch, but not its length", _shift)
    shift.add_argument("--semitones", type=float, required=True, metavar="N", help="-24 to 24")
    add_parameters(shift, Voices, without=["voices", "intervals", "notes", "external", "glide"])

    correct = _add_writer(commands, "correct", "pull a recording onto a scale", _correct)
    correct.epilog = "--scale also takes a Scala .scl file. For files, --lookahead defaults to 20."
    add_kbm_option(correct)
    add_parameters(correct, PitchCorrect, without=["bend"])

    summary = "change a recording's tempo, but not its pitch"
    _add_writer(commands, "stretch", summary, _stretch).add_argument(
        "--tempo", type=float, required=True, metavar="X", help="0.1 to 4 times the speed"
    )

    summary = "apply a list of edits to a recording"
    edit = add_command(
        commands, "edit", summary, "IN EDITS OUT", Command(_edit, {"target": FORMATS})
    )
    add_source(edit)
    edit.add_argument("edits", metavar="EDITS", type=Path, help="a text file, an edit on each line")
    add_target(edit)
    edit.epilog = (
        "EDITS begins with the line 'descant edits 1'. An edit is move, tune, vibrato, stretch, "
        "cut, copy, delete or insert, as in 'move note 3 semitones 2' or 'delete time 1.5 2'. "
        "descant notes lists the notes' numbers."
    )
    add_tracker_parameters(edit)


def add_demo(commands: Any) -> None:
    summary = "synthesise a sung phrase and harmonize it"
    add_command(commands, "demo", summary, "[FOLDER]", Command(_demo)).add_argument(
        "folder", metavar="FOLDER", nargs="?", default="descant-demo", help="default: %(default)s"
    )
