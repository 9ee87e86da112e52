"""The commands that say what is in a recording."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..analysis import ChordDetect
from ..audiofile import Progress
from ..contour import Contour, find_notes, track_pieces
from ..errors import DescantError
from ..folder import SOUND_ENDINGS
from ..harmony import KeyDetect
from ..listen import find_chords, find_key
from ..midifile import MIDI_ENDINGS
from ..plot import PICTURE_ENDINGS, plot_file
from ..practice import score_take
from ..transcribe import SHEET_ENDINGS, transcribe_file
from .options import (
    Arguments,
    Command,
    add_command,
    add_parameters,
    add_score_options,
    add_source,
    add_target,
    add_tracker_parameters,
    chosen,
    given,
)
from .rendering import wrote

_TRACK_COLUMNS = "time,hz,clarity"
_NOTE_COLUMNS = "note,start,end,name,cents,pitch,velocity"
# Any less is not worth a mention.
_NOTABLE_CENTS = 15
_NOTABLE_SECONDS = 0.05


def _table(arguments: Arguments, columns: str, rows: Iterable[str]) -> Iterator[str]:
    """The heading waits for the first rows, so that a refused file prints nothing."""
    rows = iter(rows)
    yield ("" if arguments.table_row else f"{columns}\n") + next(rows, "")
    yield from rows


def _readings(piece: Contour) -> str:
    rows = zip(piece.time.tolist(), piece.hz.tolist(), piece.clarity.tolist(), strict=True)
    return "".join(["%.3f,%.2f,%.2f\n" % row for row in rows])  # noqa: UP031 (it is the fastest)


def _track(arguments: Arguments, progress: Progress | None) -> Iterator[str]:
    options: dict[str, Any] = {"progress": progress, **given(arguments)}
    if arguments.plot:
        options |= chosen(arguments, "overlay", "span")
        pieces: Iterable[Contour] = [plot_file(arguments.source, arguments.plot, **options)]
    elif arguments.overlay or arguments.span:
        raise DescantError("--overlay and --span are for a picture: add --plot FILE.png")
    else:
        pieces = track_pieces(arguments.source, **options)
    return _table(arguments, _TRACK_COLUMNS, map(_readings, pieces))


def _notes(arguments: Arguments, progress: Progress | None) -> Iterator[str]:
    rows = (
        f"{n.number},{n.start:.3f},{n.end:.3f},{n.name},{round(n.cents)},{n.pitch:.2f},{n.velocity}\n"
        for n in find_notes(arguments.source, progress=progress, **given(arguments))
    )
    return _table(arguments, _NOTE_COLUMNS, rows)


def _transcribe(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = chosen(arguments, "source", "target", "sheet", "tempo", "beats", "key", "bends")
    notes, tempo, key, cents = transcribe_file(progress=progress, **options, **given(arguments))
    facts = [f"{len(notes)} note{'s' * (len(notes) > 1)}", f"{tempo:g} beats a minute"]
    facts += [key.name] if key else []
    if abs(cents) >= _NOTABLE_CENTS:
        facts.append(f"sung {abs(cents):.0f} cents {'sharp' if cents > 0 else 'flat'} overall")
    return [", ".join(facts) + "\n", *wrote(arguments.target, arguments.sheet)]


def _practice(arguments: Arguments, progress: Progress | None) -> list[str]:
    options = chosen(arguments, "tolerance", "octaves", "transpose", "speed", "plot")
    verdict = score_take(
        arguments.reference, arguments.source, progress=progress, **options, **given(arguments)
    )
    percent, late, worst = verdict.percent, verdict.late, verdict.worst()
    if arguments.table_row:
        return [f"{percent:.1f},{late:.3f},{' '.join(str(each.note.number) for each in worst)}\n"]
    lines = [f"{percent:.1f}% within {arguments.tolerance:g} cents\n"]
    if abs(late) >= _NOTABLE_SECONDS:
        lines.append(f"The take starts {abs(late):.2f} s {'late' if late > 0 else 'early'}.\n")
    lines.append("Worst notes:\n" if worst else "No note stands out as wrong.\n")
    for each in worst:
        place = f"note {each.note.number}, {each.note.name} at {each.note.start:.2f} s"
        lines.append(f"  {place}: {each.remark}, {each.percent:.0f}% right\n")
    return lines + wrote(arguments.plot)


def _chords(arguments: Arguments, _: Progress | None) -> Iterator[str]:
    between = "," if arguments.table_row else "\t"
    for span in find_chords(arguments.source, **given(arguments, ChordDetect)):
        yield between.join([f"{span.start:.3f}", f"{span.end:.3f}", span.label]) + "\n"


def _key(arguments: Arguments, progress: Progress | None) -> list[str]:
    key = find_key(arguments.source, progress=progress, **given(arguments, KeyDetect))
    if not key:
        raise DescantError(f"{arguments.source} has no notes to find a key in")
    form = "{},{},{:.2f}\n" if arguments.table_row else "{}\nscale: {}\nstrength: {:.2f}\n"
    return [form.format(key.name, key.scale, key.strength)]


def add_commands(commands: Any) -> None:
    summary = f"list a recording's pitch every 5 ms, as CSV: {_TRACK_COLUMNS}"
    command = Command(_track, {"plot": PICTURE_ENDINGS}, _TRACK_COLUMNS)
    track = add_command(commands, "track", summary, "IN", command)
    add_source(track)
    track.add_argument("--plot", type=Path, metavar="FILE", help="draw it, as .png, .svg or .pdf")
    track.add_argument("--overlay", metavar="SOUND", help="draw this recording too")
    track.add_argument(
        "--span", type=float, nargs=2, metavar=("START", "END"), help="draw only these seconds"
    )
    add_tracker_parameters(track)

    summary = "list a recording's notes with their numbers, as CSV"
    notes = add_command(commands, "notes", summary, "IN", Command(_notes, columns=_NOTE_COLUMNS))
    add_source(notes)
    add_tracker_parameters(notes)

    summary = "write a recording's notes as MIDI, and as a score"
    command = Command(_transcribe, {"target": MIDI_ENDINGS, "sheet": SHEET_ENDINGS})
    transcribe = add_command(commands, "transcribe", summary, "IN OUT.mid", command)
    add_source(transcribe)
    add_target(transcribe, "a MIDI file")
    transcribe.add_argument(
        "--bends", action="store_true", help="follow the voice with pitch bends"
    )
    transcribe.add_argument("--key", metavar="KEY", help="such as Bb or F#m; default: found")
    add_score_options(transcribe)
    add_tracker_parameters(transcribe)

    summary = "score a take against a recording, a MIDI file or a table of notes"
    command = Command(_practice, {"plot": PICTURE_ENDINGS}, "percent,late,worst")
    practice = add_command(commands, "practice", summary, "REFERENCE TAKE", command)
    add = practice.add_argument
    add("reference", metavar="REFERENCE", help="a table has rows such as 'C4 1.5', in seconds")
    add_source(practice, metavar="TAKE")
    add("--tolerance", type=float, default=50, metavar="CENTS", help="default %(default)s")
    add("--octaves", action="store_true", help="forgive singing in another octave")
    add("--transpose", type=float, default=0, metavar="N", help="move the reference, in semitones")
    add("--speed", type=float, default=1, metavar="X", help="multiply the reference's tempo")
    add("--plot", type=Path, metavar="FILE", help="draw both lines, as .png, .svg or .pdf")
    add_tracker_parameters(practice)

    summary = "list a recording's chords, as the lines of a .lab file"
    command = Command(_chords, columns="start,end,chord")
    chords = add_command(commands, "chords", summary, "FILE", command)
    add_source(chords, "a recording", "FILE")
    add_parameters(chords, ChordDetect)

    summary = "name the key of a recording or a MIDI file"
    command = Command(_key, {}, "key,scale,strength", (*SOUND_ENDINGS, *MIDI_ENDINGS))
    key = add_command(commands, "key", summary, "FILE", command)
    add_source(key, "a recording or a MIDI file", "FILE")
    add_parameters(key, KeyDetect, without=["memory"])
