"""What a score needs to know besides the notes: the key's signature, the tempo and the beat."""

from collections.abc import Sequence

import numpy as np

from ..core import SungNote
from ..core.notes import ChordChange
from ..core.rhythm import SIXTEENTH, STEPS_PER_BEAT, TRIPLET, Beats, Rhythm
from ..core.services import key_signature, spell, spell_over, spell_root
from ..io.musicxml import KINDS
from ..processors.harmony import Key

# A gap no longer is a consonant or a snatched breath, and is not written as a rest.
_BREATH_SECONDS = 0.2


def _spelt(fifths: int) -> tuple[str, int]:
    """The letter and the sharps of the note that lies so many fifths above C."""
    sharps, letter = divmod(fifths + 1, 7)
    return "FCGDAEB"[letter], sharps


def _name(letter: str, sharps: int) -> str:
    return letter + "#" * sharps + "b" * -sharps


class Notation(Rhythm):
    """The rhythm of one line, and the spelling of its key."""

    def __init__(
        self, notes: Sequence[SungNote], key: Key | None, tempo: float | None, beats: Beats
    ) -> None:
        super().__init__(notes, tempo, beats)
        self.minor = key is not None and key.quality == "min"
        self.fifths = key_signature(key.root if key else 0, self.minor)
        self.onsets = np.array([note.start for note in notes], float)
        self.triplets = {int(step) // self.beat for step in self.steps if step % SIXTEENTH}
        """The beats, counted from 0, that are divided in three."""

    @property
    def beats(self) -> int:
        return self.bar // self.beat

    @property
    def time_signature(self) -> tuple[int, int]:
        return (self.beats, 4) if self.beat == STEPS_PER_BEAT else (3 * self.beats, 8)

    @property
    def quarter_tempo(self) -> float:
        return self.tempo * self.beat / STEPS_PER_BEAT

    @property
    def start(self) -> int:
        """The step at which the score begins: 0, or that of a pick-up bar."""
        first = int(self.steps[0]) if len(self.steps) else 0
        return first - first % self.beat if 2 * first >= self.bar else 0

    @property
    def tonic(self) -> str:
        return _name(*_spelt(self.fifths + 3 * self.minor))

    def signature_of(self, letter: str) -> int:
        """The sharps that the key's signature gives to a letter."""
        return dict(_spelt(self.fifths + k) for k in range(-1, 6))[letter]

    def spell(self, pitch: int, chord: ChordChange | None = None) -> tuple[str, int, int]:
        """A MIDI note's letter, sharps and octave. A note of the `chord` is spelt from its root."""
        letter, sharps = _spelt(
            spell_over(self.fifths, self.minor, pitch, chord.root, chord.quality)
            if chord and chord.quality
            else spell(self.fifths, self.minor, pitch)
        )
        return letter, sharps, (pitch - sharps) // 12 - 1

    def spell_root(self, root: int, quality: str) -> tuple[str, int]:
        """A major chord from outside the key is a borrowed one: A flat in C, and never G sharp."""
        return _spelt(spell_root(self.fifths, root, quality))

    def symbol(self, chord: ChordChange) -> str:
        if chord.quality is None:
            return "N.C."
        root, bass = self.spell_root(chord.root, chord.quality), self.spell(chord.bass, chord)[:2]
        slash = f"/{_name(*bass)}" * (chord.bass != chord.root)
        return _name(*root) + KINDS[chord.quality][1] + slash

    def _step_at(self, seconds: float) -> float:
        beyond = max(0, seconds - self.onsets[-1]) * self.tempo / 60 * self.beat
        return float(np.interp(seconds, self.onsets, self.steps)) + beyond

    def _grid(self, step: float) -> int:
        return TRIPLET if step // self.beat in self.triplets else SIXTEENTH

    def nearest_step(self, seconds: float) -> int:
        step = self._step_at(seconds)
        return self._grid(step) * round(step / self._grid(step))

    def placed(self, notes: Sequence[SungNote]) -> list[tuple[int, int, int]]:
        """Each note's first step, the step after its last, and its MIDI pitch."""
        placed: list[tuple[int, int, int]] = []
        for note, following in zip(notes, [*notes[1:], None], strict=False):
            start = max(self.nearest_step(note.start), placed[-1][1] if placed else 0)
            limit = self.nearest_step(following.start) if following else np.inf
            if following and following.start - note.end < _BREATH_SECONDS:
                end = limit
            else:
                # A singer lets go early, and a rest reads best from a beat or half of one.
                sung = self._step_at(note.end)
                whole = sung - start > self.beat or sung // self.beat in self.triplets
                grid = self.beat if whole else 2 * SIXTEENTH
                end = min(limit, max(grid * round(sung / grid + 0.25), start + self._grid(start)))
            if end > start:
                placed.append((start, int(end), round(note.pitch)))
        return placed
