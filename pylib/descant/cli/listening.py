"""The commands that say what is in a recording."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ..core import Contour, DescantError, printable
from ..core.song import Song
from ..io.blocks import Progress
from ..io.folder import SOUND_ENDINGS
from ..io.midi import MIDI_ENDINGS
from ..io.songfile import SONG_ENDINGS
from ..processors.detectors import ChordDetect
from ..processors.harmony import KeyDetect
from ..studio.chords import find_chords
from ..studio.keys import find_key
from ..studio.learning import learn_style
from ..studio.plotting import plot_file
from ..studio.practising import score_take
from ..studio.score_writer import SHEET_ENDINGS
from ..studio.tracking import find_notes, track_pieces
from ..studio.transcribing import transcribe_file
from ..views.plot import PICTURE_ENDINGS
from .options import (
    Arguments,
    Command,
    Parser,
    add_rows,
    add_score_options,
    add_source,
    add_target,
    add_track_option,
    add_tracker_parameters,
    call_with,
    rows_of,
    set_command,
)
from .rendering import key_words, wrote

_TRACK_COLUMNS = "time,hz,clarity"
_NOTE_COLUMNS = "note,start,end,name,cents,pitch,velocity"
# Any less is not worth a mention.
_NOTABLE_CENTS = 15
_NOTABLE_PERCENT = 2
_NOTABLE_SECONDS = 0.05


def _table(arguments: Arguments, columns: str, rows: Iterable[str]) -> Iterator[str]:
    """The heading waits for the first rows, so that a refused file prints nothing."""
    rows = iter(rows)
    yield ("" if arguments.table_row else f"{columns}\n") + next(rows, "")
    yield from rows


def _readings(piece: Contour) -> str:
    values = np.column_stack([piece.time, piece.hz, piece.clarity]).ravel().tolist()
    return "%.3f,%.2f,%.2f\n" * len(piece) % tuple(values)


def _track(arguments: Arguments, progress: Progress | None) -> Iterator[str]:
    pieces: Iterable[Contour]
    if arguments.plot:
        pieces = [call_with(plot_file, arguments, target=arguments.plot, progress=progress)]
    elif arguments.overlay or arguments.span:
        raise DescantError("--overlay and --span are for a picture: add --plot FILE.png")
    else:
        pieces = call_with(track_pieces, arguments, progress=progress)
    return _table(arguments, _TRACK_COLUMNS, map(_readings, pieces))


def _notes(arguments: Arguments, progress: Progress | None) -> Iterator[str]:
    rows = (
        f"{n.number},{n.start:.3f},{n.end:.3f},{n.name},{round(n.cents)},{n.pitch:.2f},{n.velocity}\n"
        for n in call_with(find_notes, arguments, progress=progress)
    )
    return _table(arguments, _NOTE_COLUMNS, rows)


def _transcribe(arguments: Arguments, progress: Progress | None) -> list[str]:
    notes, tempo, key, cents = call_with(transcribe_file, arguments, progress=progress)
    facts = [f"{len(notes)} note{'s' * (len(notes) > 1)}", f"{tempo:g} beats a minute"]
    facts += [key_words(key)] if key else []
    if abs(cents) >= _NOTABLE_CENTS:
        facts.append(f"sung {abs(cents):.0f} cents {'sharp' if cents > 0 else 'flat'} overall")
    return [", ".join(facts) + "\n", *wrote(arguments.target, arguments.sheet)]


def _practice(arguments: Arguments, progress: Progress | None) -> list[str]:
    result = call_with(score_take, arguments, take=arguments.source, progress=progress)
    percent, late, worst = result.percent, result.late, result.worst()
    if arguments.table_row:
        numbers = " ".join(str(each.note.number) for each in worst)
        return [f"{percent:.1f},{late:.3f},{numbers},{result.tempo:.3f}\n"]
    lines = [f"{percent:.1f}% within {arguments.tolerance:g} cents\n"]
    if result.song and len(result.song.parts) > 1:
        lines.append(f"The melody is {result.song.melody_name}.\n")
    if abs(late) >= _NOTABLE_SECONDS:
        lines.append(f"The take starts {abs(late):.2f} s {'late' if late > 0 else 'early'}.\n")
    if abs(haste := round(100 * (result.tempo - 1))) >= _NOTABLE_PERCENT:
        lines.append(f"It is {abs(haste)}% {'fast' if haste > 0 else 'slow'}.\n")
    lines.append("Worst notes:\n" if worst else "No note stands out as wrong.\n")
    for each in worst:
        place = f"note {each.note.number}, {each.note.name} at {each.note.start:.2f} s"
        lines.append(f"  {place}: {each.remark}, {each.percent:.0f}% right\n")
    return lines + wrote(arguments.plot)


def _chords(arguments: Arguments, _: Progress | None) -> Iterator[str]:
    between = "," if arguments.table_row else "\t"
    for span in call_with(find_chords, arguments, ChordDetect):
        yield between.join([f"{span.start:.3f}", f"{span.end:.3f}", span.label]) + "\n"


def _key(arguments: Arguments, progress: Progress | None) -> list[str]:
    key = call_with(find_key, arguments, KeyDetect, progress=progress)
    if not key:
        raise DescantError(f"{arguments.source} has no notes to find a key in")
    form = "{},{},{:.2f}\n" if arguments.table_row else "{}\nscale: {}\nstrength: {:.2f}\n"
    doubt = [f"unsure: it may be {key.rival}\n"] if key.rival and not arguments.table_row else []
    return [form.format(key.name, key.scale, key.strength), *doubt]


def _learn(arguments: Arguments, _: Progress | None) -> list[str]:
    guesses = []

    def counted(song: Song) -> None:
        if song.reason in ("lyrics", "shape"):
            guesses.append(f"{printable(song)}: the melody is {song.melody_name}\n")

    songs = learn_style(arguments.folder, arguments.style, track=arguments.track, counted=counted)
    return [f"Counted {songs} song{'s' * (songs > 1)}\n", *guesses, *wrote(arguments.style)]


def define_learn(parser: Parser) -> None:
    set_command(parser, "FOLDER OUT", Command(_learn))
    parser.add_argument(
        "folder", metavar="FOLDER", help="melodies with chord symbols or with parts"
    )
    parser.add_argument("style", metavar="OUT", type=Path, help="a text file, for --style")
    add_track_option(parser, "the melody of every song")


def define_track(parser: Parser) -> None:
    command = Command(_track, {"plot": PICTURE_ENDINGS}, _TRACK_COLUMNS)
    set_command(parser, "IN", command)
    add_source(parser)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw it, as .png, .svg or .pdf")
    parser.add_argument("--overlay", metavar="SOUND", help="draw this recording too")
    parser.add_argument(
        "--span", type=float, nargs=2, metavar=("START", "END"), help="draw only these seconds"
    )
    add_tracker_parameters(parser)


def define_notes(parser: Parser) -> None:
    set_command(parser, "IN", Command(_notes, columns=_NOTE_COLUMNS))
    add_source(parser)
    add_tracker_parameters(parser)


def define_transcribe(parser: Parser) -> None:
    command = Command(_transcribe, {"target": MIDI_ENDINGS, "sheet": SHEET_ENDINGS})
    set_command(parser, "IN OUT.mid", command)
    add_source(parser)
    add_target(parser, "a MIDI file")
    parser.add_argument("--bends", action="store_true", help="follow the voice with pitch bends")
    parser.add_argument("--key", metavar="KEY", help="such as Bb or Am; default: found")
    add_score_options(parser)
    add_tracker_parameters(parser)


def define_practice(parser: Parser) -> None:
    command = Command(_practice, {"plot": PICTURE_ENDINGS}, "percent,late,worst,tempo")
    set_command(parser, "REFERENCE TAKE", command)
    add = parser.add_argument
    add("reference", metavar="REFERENCE", help="a recording, MIDI, MusicXML, or rows like 'C4 1.5'")
    add_source(parser, metavar="TAKE")
    add_track_option(parser, "the reference's melody")
    add("--tolerance", type=float, default=50, metavar="CENTS", help="default %(default)s")
    add("--octaves", action="store_true", help="forgive singing in another octave")
    add("--transpose", type=float, default=0, metavar="N", help="move the reference, in semitones")
    add("--speed", type=float, default=1, metavar="X", help="multiply the reference's tempo")
    add("--plot", type=Path, metavar="FILE", help="draw both lines, as .png, .svg or .pdf")
    add_tracker_parameters(parser)


def define_chords(parser: Parser) -> None:
    command = Command(_chords, columns="start,end,chord")
    set_command(parser, "FILE", command)
    add_source(parser, "a recording", "FILE")
    add_rows(parser, rows_of(ChordDetect))


def define_key(parser: Parser) -> None:
    # In a folder of recordings, an .xml file is seldom a score.
    songs = (ending for ending in SONG_ENDINGS if ending != ".xml")
    command = Command(_key, {}, "key,scale,strength", (*SOUND_ENDINGS, *songs))
    set_command(parser, "FILE", command)
    add_source(parser, "a recording, MIDI or MusicXML", "FILE")
    add_rows(parser, rows_of(KeyDetect, "memory"))
