"""The commands that write sound."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

from ..core import DescantError, Module, Setting, printable
from ..editing.take import edit_file
from ..io.blocks import Progress
from ..io.encoding import FORMATS
from ..io.midi import MIDI_ENDINGS
from ..io.songchords import read_chords
from ..io.songfile import read_song
from ..processors.detectors import PitchDetect
from ..processors.harmonizer import Harmonizer
from ..processors.harmony import Key
from ..processors.shifters import PitchCorrect, Voices
from ..studio.demo import write_demo
from ..studio.harmonizing import harmonize_file
from ..studio.render import Rendered
from ..studio.score_writer import SHEET_ENDINGS
from ..studio.shifting import correct_file, shift_file
from ..studio.stretching import stretch_file
from .options import (
    Arguments,
    Command,
    Parser,
    add_preset_options,
    add_rare,
    add_rows,
    add_score_options,
    add_source,
    add_target,
    add_tracker_parameters,
    call_with,
    rows_of,
    set_command,
)

_SONG_OPTIONS = ("midi", "chords", "score")


def wrote(*paths: Path | None) -> list[str]:
    return [f"Wrote {printable(path)}\n" for path in paths if path]


def key_words(key: Key) -> str:
    return key.name + (f" (unsure: it may be {key.rival})" if key.rival else "")


def _render(
    function: Callable[..., Rendered],
    module: type[Module],
    arguments: Arguments,
    progress: Progress | None,
) -> list[str]:
    seconds, gain_db, key = call_with(function, arguments, module, progress=progress)
    note = f", turned down {-gain_db:.1f} dB to avoid clipping" if gain_db else ""
    found = [f"Key: {key_words(key)}\n"] if key else []
    return [*found, f"Wrote {printable(arguments.target)} ({seconds:.1f} s{note})\n"]


def _with_track(arguments: Arguments) -> Arguments:
    if arguments.track is None:
        return arguments
    files = {name: file for name in _SONG_OPTIONS if (file := getattr(arguments, name))}
    if not files:
        raise DescantError(f"--track chooses a track of --{' or --'.join(_SONG_OPTIONS)}")
    songs = {name: read_song(file, arguments.track) for name, file in files.items()}
    return Arguments(**{**vars(arguments), **songs})


def _tracks_taken(arguments: Arguments) -> list[str]:
    if arguments.midi and len((song := read_song(arguments.midi)).parts) > 1:
        every = f"all {len(song.parts)} tracks; --track chooses one"
        return [f"Notes: {song.melody_name if song.reason == 'choice' else every}\n"]
    if arguments.score:
        return [f"Lead: {read_song(arguments.score).melody_name}\n"]
    sheet = read_chords(arguments.chords).sheet if arguments.chords else None
    return [f"Melody: {sheet.melody_name}\n"] if sheet and len(sheet.parts) > 1 else []


def _harmonize(arguments: Arguments, progress: Progress | None) -> list[str]:
    arguments = _with_track(arguments)
    said = _render(harmonize_file, Harmonizer, arguments, progress)
    said[-1:-1] = _tracks_taken(arguments)
    return said + wrote(arguments.parts, arguments.sheet, arguments.stems)


def scala_files(arguments: Arguments, options: dict[str, Setting]) -> list[Any]:
    """Takes a scale that is a file out of the options."""
    scala = [options.pop("scale")] if str(options.get("scale")).lower().endswith(".scl") else []
    return [*scala, *arguments.kbm]


def _correct(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = dict(vars(arguments))
    options["scala"] = scala_files(arguments, options)
    return _render(correct_file, PitchCorrect, Arguments(**options), progress)


def _demo(arguments: Arguments, _: Progress | None) -> list[str]:
    solo, harmony = (printable(path.resolve()) for path in write_demo(arguments.folder))
    return [f"One voice:   {solo}\nHarmonized:  {harmony}\n"]


def add_table_option(parser: Parser) -> None:
    add_rare(
        parser,
        "--table",
        dest="tables",
        action="append",
        default=[],
        metavar="FILE",
        help="a chord or style table of your own",
    )


def add_kbm_option(parser: Parser) -> None:
    add_rare(
        parser,
        "--kbm",
        nargs=1,
        default=[],
        metavar="FILE",
        help="a keyboard mapping for a Scala scale",
    )


def _set_writer(parser: Parser, run: Any, **outputs: Collection[str]) -> None:
    set_command(parser, "IN OUT", Command(run, {"target": FORMATS, **outputs}))
    add_source(parser)
    add_target(parser)


def _add_stereo(parser: Parser) -> None:
    parser.add_argument("--stereo", action="store_true", help="keep every channel; default mono")


def define_harmonize(parser: Parser) -> None:
    _set_writer(parser, _harmonize, parts=MIDI_ENDINGS, sheet=SHEET_ENDINGS)
    add_table_option(parser)
    add_preset_options(parser)
    parser.add_argument("--follow", metavar="SOUND", help="follow this instrument's chords")
    parser.add_argument("--midi", metavar="FILE", help="sing the notes of a MIDI file or a score")
    parser.add_argument(
        "--chords", metavar="CHORDS", help="a song's file, or a chart: '| C | Am F |'"
    )
    parser.add_argument("--score", metavar="FILE", help="sing this piece's other parts")
    add_rare(parser, "--track", metavar="N", help="the part of that file, by number or name")
    add_rare(parser, "--cues", metavar="FILE", help="the score's cue file")
    parser.add_argument("--parts", type=Path, metavar="FILE", help="write the parts as MIDI")
    parser.add_argument("--stems", type=Path, metavar="FOLDER", help="write each voice alone")
    add_score_options(parser)
    mode = "auto, or with --key its table"
    add_rows(
        parser, rows_of(Harmonizer, "align", "tempo"), key="found", mode=mode, scale="the key's"
    )


def define_shift(parser: Parser) -> None:
    _set_writer(parser, partial(_render, shift_file, Voices))
    parser.add_argument("--semitones", type=float, required=True, metavar="N", help="-24 to 24")
    _add_stereo(parser)
    add_rows(parser, rows_of(Voices, "intervals", "notes", "glide"))


def define_correct(parser: Parser) -> None:
    _set_writer(parser, _correct)
    parser.epilog = "--scale also takes a Scala .scl file."
    add_kbm_option(parser)
    _add_stereo(parser)
    add_rows(parser, rows_of(PitchCorrect), lookahead="20")


def define_stretch(parser: Parser) -> None:
    _set_writer(parser, partial(_render, stretch_file, PitchDetect))
    parser.add_argument(
        "--tempo", type=float, required=True, metavar="X", help="0.1 to 4 times the speed"
    )


def define_edit(parser: Parser) -> None:
    run = partial(_render, edit_file, PitchDetect)
    set_command(parser, "IN EDITS OUT", Command(run, {"target": FORMATS}))
    add_source(parser)
    parser.add_argument(
        "edits", metavar="EDITS", type=Path, help="a text file, an edit on each line"
    )
    add_target(parser)
    parser.epilog = (
        "EDITS begins with the line 'descant edits 2'. An edit is move, tune, vibrato, stretch, "
        "cut, copy, delete, insert, split, join, harmonize, chord or voice, "
        "as in 'move note at 3 semitones 2' or 'delete time 1 2'. "
        "descant notes lists the notes' times."
    )
    add_tracker_parameters(parser)


def define_demo(parser: Parser) -> None:
    set_command(parser, "[FOLDER]", Command(_demo))
    parser.add_argument(
        "folder", metavar="FOLDER", nargs="?", default="descant-demo", help="default: %(default)s"
    )
