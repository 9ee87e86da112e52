"""Writing parts as a MIDI file and a score."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ..core import Contour, PathName, SungNote, printable
from ..core.arrangement import PlainMelody
from ..core.notes import ChordChange
from ..core.rhythm import Beats, check_metre
from ..io.midi import MIDI_ENDINGS
from ..io.outputs import all_or_none, check_output, write_whole
from ..processors.harmony import Key
from ..views.engraving import as_pdf, engrave, engraver, printer
from ..views.notation import Notation
from ..views.sequence import midi_file
from ..views.sheet import music_xml
from .keys import key_of_notes

SHEET_ENDINGS = (".svg", ".musicxml", ".xml", ".pdf")


def _for_a_choir(
    parts: Mapping[str, Sequence[SungNote]], key: Key | None
) -> Mapping[str, Sequence[SungNote]]:
    """Other singers need the tune, and not the lead's scoops and ornaments."""
    number = key.number if key else 0
    return {
        name: PlainMelody.of(notes, [number] * len(notes)).notes for name, notes in parts.items()
    }


class ScoreWriter:
    """Writes parts as a MIDI file and a score. It is made first, to refuse before the work is done.

    The first of the `inputs` is the recording, and names the score.
    """

    def __init__(
        self,
        inputs: Sequence[PathName | None],
        midi: PathName | None,
        sheet: PathName | None,
        tempo: float | None,
        beats: Beats,
    ) -> None:
        check_metre(tempo, beats)
        self._midi = None if midi is None else check_output(midi, inputs, MIDI_ENDINGS)
        self._sheet = None if sheet is None else check_output(sheet, inputs, SHEET_ENDINGS)
        self._ending = self._sheet.suffix.lower() if self._sheet else None
        if self._ending in (".svg", ".pdf"):
            engraver()
        if self._ending == ".pdf":
            printer()
        self._title, self._tempo, self._beats = printable(Path(inputs[0] or "").stem), tempo, beats

    @all_or_none()
    def write(
        self,
        parts: Mapping[str, Sequence[SungNote]],
        key: Key | None,
        bends: Contour | None = None,
        chords: Sequence[ChordChange] = (),
        notation: Notation | None = None,
    ) -> float:
        """The first part sets the beat, unless its `notation` is known. Returns the tempo."""
        key = key or key_of_notes(note for notes in parts.values() for note in notes)
        plain = _for_a_choir(parts, key) if len(parts) > 1 else parts
        notation = notation or Notation(next(iter(plain.values())), key, self._tempo, self._beats)
        if self._sheet:
            xml = music_xml(plain, notation, self._title, chords)
            page = engrave(xml) if self._ending == ".svg" else xml
            write_whole(self._sheet, as_pdf(xml) if self._ending == ".pdf" else page.encode())
        if self._midi:
            write_whole(self._midi, midi_file(parts, notation, bends, chords))
        return notation.tempo
