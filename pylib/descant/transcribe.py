"""From a recording to a MIDI file and a score."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ._core import Setting
from .audiofile import Progress, Recording
from .contour import Contour, SungNote, detector_for, follow_recording, heard_in
from .errors import DescantError
from .files import PathName, check_output, printable, write_whole
from .harmony import InOctave, Key
from .listen import key_of_notes
from .midifile import MIDI_ENDINGS, midi_file
from .notation import Notation, check_metre
from .sheet import engrave, engraver, music_xml

SHEET_ENDINGS = (".svg", ".musicxml", ".xml")


class Transcription(NamedTuple):
    """The notes as they were written, the tempo in beats a minute, and the key.

    `cents` is how far the whole recording lies from A = 440 Hz, which was allowed for.
    """

    notes: list[SungNote]
    tempo: float
    key: Key | None
    cents: float


class Scribe:
    """Writes parts as a MIDI file and a score. It is made first, to refuse before the work is done.

    The first of the `inputs` is the recording, and names the score.
    """

    def __init__(
        self,
        inputs: Sequence[PathName | None],
        midi: PathName | None,
        sheet: PathName | None,
        tempo: float | None,
        beats: int,
    ) -> None:
        check_metre(tempo, beats)
        self._midi = None if midi is None else check_output(midi, inputs, MIDI_ENDINGS)
        self._sheet = None if sheet is None else check_output(sheet, inputs, SHEET_ENDINGS)
        self._engraved = self._sheet is not None and self._sheet.suffix.lower() == ".svg"
        if self._engraved:
            engraver()
        self._title, self._tempo, self._beats = printable(Path(inputs[0] or "").stem), tempo, beats

    def write(
        self, parts: Mapping[str, Sequence[SungNote]], key: Key | None, bends: Contour | None = None
    ) -> float:
        """The first part sets the beat. Returns the tempo."""
        key = key or key_of_notes(note for notes in parts.values() for note in notes)
        notation = Notation(next(iter(parts.values())), key, self._tempo, self._beats)
        if self._sheet:
            xml = music_xml(parts, notation, self._title)
            write_whole(self._sheet, (engrave(xml) if self._engraved else xml).encode())
        if self._midi:
            write_whole(self._midi, midi_file(parts, notation, bends))
        return notation.tempo


def _key_named(name: str | int) -> Key:
    words = re.fullmatch(r"(.+?)[ :-]*(m|min|minor|maj|major)?", str(name).strip(), re.IGNORECASE)
    try:
        root = words[1] if words else ""
        number = InOctave._number_for("key", int(root) if root.isdecimal() else root)
    except DescantError:
        number = -1
    if not words or number < 0:
        raise DescantError(f"key must be a name like C, Bb or 'F# minor', not '{name}'")
    minor = (words[2] or "").lower() in ("m", "min", "minor") and words[2] != "M"
    return Key(int(number), "min" if minor else "maj", 1, "minor" if minor else "major")


def transcribe_file(
    source: PathName,
    target: PathName,
    *,
    sheet: PathName | None = None,
    tempo: float | None = None,
    beats: int = 4,
    key: str | int | None = None,
    bends: bool = False,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Transcription:
    """Write the notes of a recording as a MIDI file, at the times that they were sung.

    `sheet` is a score to write too, as .svg or .musicxml, with `beats` quarter notes in a bar.
    `tempo` and `key` (such as "F# minor") are found unless they are given. `bends` adds pitch bends
    that follow the voice. The other keywords are those of `track`.
    """
    scribe = Scribe([source], target, sheet, tempo, beats)
    given = None if key is None else _key_named(key)
    recording = Recording.of(source)
    detector = detector_for(recording.sample_rate, **parameters)
    detector.set(key=given.root if given else "auto", scale=given.scale if given else "major")
    pieces = follow_recording(recording, detector, progress, of_silence=False)
    contour = Contour.joined(pieces) if bends else None
    heard = list(heard_in(pieces if contour is None else [contour]))
    if not heard:
        raise DescantError(f"{source} has no notes to transcribe")
    notes = [each.note for each in heard]
    cents = np.average([each.cents for each in heard], weights=[n.end - n.start for n in notes])
    found = given or key_of_notes(notes)
    return Transcription(notes, scribe.write({"Voice": notes}, found, contour), found, float(cents))
