"""What each voice sang, as notes for a score."""

import bisect
import itertools
import math
from collections.abc import Iterable, Sequence

from numpy.typing import ArrayLike

from ..core import Setting, Signal, SungNote
from ..processors.harmonizer import Chord, Harmonizer

# A chord that lasts no longer is only on its way to the next, and is not written.
_PASSING_SECONDS = 0.13
# The longest of each. Notes with a gap under the first are slurred.
_SLUR_SECONDS, _CONSONANT_SECONDS, _ORNAMENT_SECONDS = 0.02, 0.2, 0.23


class LoggingHarmonizer(Harmonizer):
    """Once `logs_chords` is set, it keeps every change of chord."""

    logs_chords = has_sung = False

    def __init__(self, sample_rate: float, **parameters: Setting) -> None:
        super().__init__(sample_rate, **parameters)
        self.history = [Chord(-math.inf, 0, (0, 0, 0, 0))]

    def process(self, samples: ArrayLike, accompaniment: ArrayLike = 0.0) -> Signal:
        stereo = super().process(samples, accompaniment)
        self.has_sung |= any(any(chord.notes) for chord in self.chords)
        self.history += self.chords if self.logs_chords else []
        return stereo


def parts_of(lead: Sequence[SungNote], harmonizer: LoggingHarmonizer) -> dict[str, list[SungNote]]:
    """What each voice sang on each of the singer's notes, from the highest voice down."""
    chords = harmonizer.history
    times = [chord.time - harmonizer.latency / harmonizer.sample_rate for chord in chords]
    voices: list[list[SungNote]] = [[], [], [], []]
    for note in lead:
        first = bisect.bisect(
            times, note.start + min(_PASSING_SECONDS, (note.end - note.start) / 2)
        )
        changes = [(note.start, chords[first - 1])]
        for index in range(first, bisect.bisect(times, note.end - _PASSING_SECONDS)):
            passing = times[index] - changes[-1][0] < _PASSING_SECONDS
            changes.append((changes.pop()[0] if passing else times[index], chords[index]))
        ends = [time for time, _ in changes[1:]] + [note.end]
        for (start, chord), end in zip(changes, ends, strict=True):
            for sung, pitch in zip(voices, chord.notes, strict=True):
                if start > note.start and sung and (sung[-1].end, sung[-1].pitch) == (start, pitch):
                    sung[-1] = sung[-1]._replace(end=end)
                elif pitch:
                    sung.append(SungNote(len(sung), start, end, pitch, note.velocity))
    return from_the_top(lead, voices)


def _is_held(first: SungNote, second: SungNote) -> bool:
    """Whether a voice keeps one note through the lead's scoop or ornament."""
    lengths, gap = (first.end - first.start, second.end - second.start), second.start - first.end
    slurred = gap < _SLUR_SECONDS and min(lengths) < _ORNAMENT_SECONDS
    return first.pitch == second.pitch and (slurred or lengths[0] + gap < _PASSING_SECONDS)


def _as_written(sung: Sequence[SungNote]) -> list[SungNote]:
    """A note that is held is written once, and a short one lasts through the consonant after it."""
    notes = list(sung[:1])
    for before, note in itertools.pairwise(sung):
        last = notes[-1]
        if _is_held(before, note):
            notes[-1] = last._replace(end=note.end)
            continue
        if last.end - last.start < _PASSING_SECONDS and note.start - last.end < _CONSONANT_SECONDS:
            notes[-1] = last._replace(end=note.start)
        notes.append(note._replace(number=len(notes)))
    return notes


def from_the_top(
    lead: Iterable[SungNote], voices: Iterable[list[SungNote]]
) -> dict[str, list[SungNote]]:
    """The lead, and then the voices that sing at all, from the highest down."""
    heard = [(f"Voice {n}", _as_written(notes)) for n, notes in enumerate(voices, 1) if notes]
    heard.sort(key=lambda part: -sum(note.pitch for note in part[1]) / len(part[1]))
    return {"Lead": list(lead), **dict(heard)}
