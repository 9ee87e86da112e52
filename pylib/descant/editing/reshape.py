"""New pitch or tempo for a stretch of a take, which is heard with the sound around it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ..core import Contour, DescantError, Frames, Notes, Setting, Signal, SungNote, Value
from ..core.contour import STEP_SECONDS
from ..core.services import MIN_RATE, named_pitch, nearest_in_scale
from ..io.blocks import BlockReader, mixed, processed, working_rate
from ..processors.effects import Vibrato
from ..processors.shifters import PitchCorrect, Voices
from ..studio.stretching import stretched
from ..studio.tracking import track_blocks
from .notelist import excerpt
from .piece_table import JOIN_SECONDS, PieceTable, replace

Curve = NDArray[np.float64]
Bend = Callable[[Curve, Curve], Curve]
"""From the times of some readings and their MIDI pitches to the semitones to move each by."""

# The tracker judges what is faint against the singing nearby.
_CONTEXT_SECONDS = 0.5
_SWELL_SECONDS = 0.15
# Any further from its note, a reading belongs to a scoop, which flattening should not iron out.
_WIDEST_DEVIATION = 1.0
_WIDEST_SHIFT = 24
# Any more is a mistake of the tracker, and not of the shifter.
_LARGEST_MISS = 0.6


class RenderContext:
    """What all the states of one take are rendered with: its rate, its mix and its tracker."""

    def __init__(self, rate: int, weights: Signal, parameters: Mapping[str, Setting]) -> None:
        self.rate, self.weights, self._parameters = rate, weights, dict(parameters)
        self.half_join = round(JOIN_SECONDS * rate / 2)
        self._context_frames = round(_CONTEXT_SECONDS * rate)
        self._contours: dict[PieceTable, Contour] = {}

    def mix(self, audio: PieceTable, start: int = 0, end: int | None = None) -> Iterator[Signal]:
        return (mixed(block, self.weights) for block in audio.blocks(start, end))

    def _track(
        self, audio: PieceTable, start: int = 0, end: int | None = None, version_1: bool = False
    ) -> Contour:
        return track_blocks(
            lambda: self.mix(audio, start, end), self.rate, self._parameters, version_1
        )

    def contour_of(self, audio: PieceTable) -> Contour:
        """The last two are kept, which is enough to compare an edit with the original."""
        contour = self._contours.pop(audio) if audio in self._contours else self._track(audio)
        self._contours = {**dict([*self._contours.items()][-1:]), audio: contour}
        return contour

    def notes_in(self, audio: PieceTable, version_1: bool = False) -> Notes:
        contour = self._track(audio, version_1=True) if version_1 else self.contour_of(audio)
        return excerpt(contour.notes, 0, audio.frames / self.rate, 0)

    def _heard(self, audio: PieceTable, start: int, end: int) -> tuple[Contour, float]:
        """The contour of a stretch with its context, and the time at which that begins."""
        contour = self._track(audio, start - self._context_frames, end + self._context_frames)
        return contour, (start - self._context_frames) / self.rate

    def pitch_between(self, audio: PieceTable, start: float, end: float) -> float | None:
        contour, origin = self._heard(audio, round(start * self.rate), round(end * self.rate))
        return contour.pitch_between(start - origin, end - origin)

    def _measured(self, audio: PieceTable, notes: Sequence[SungNote]) -> list[SungNote]:
        """Notes at the pitches that they were meant to have, now at those that they do have."""
        if not notes:
            return []
        start, end = round(notes[0].start * self.rate), round(notes[-1].end * self.rate)
        contour, origin = self._heard(audio, start, end)
        pitches = (contour.pitch_between(n.start - origin, n.end - origin) for n in notes)
        return [
            note._replace(pitch=pitch)
            if pitch and abs(pitch - note.pitch) < _LARGEST_MISS
            else note
            for note, pitch in zip(notes, pitches, strict=True)
        ]

    def _shift(
        self, channel: Iterable[Signal], contour: Contour, semitones: Curve, engine: Value
    ) -> Iterator[Signal]:
        rate, times, done = working_rate(self.rate), contour.time, 0
        voice = Voices(rate, voices=1, engine=engine)
        contour.guide(voice, 0)

        def process(block: Signal) -> Signal:
            nonlocal done
            heard = (done + np.arange(len(block)) - voice.latency) / rate
            done += len(block)
            return voice.process(block, np.interp(heard, times, semitones))[:, 0]

        return processed(channel, self.rate, process, voice.latency)

    def bent(
        self,
        audio: PieceTable,
        start: int,
        end: int,
        notes: Sequence[SungNote],
        bend: Bend,
        engine: Value,
    ) -> tuple[PieceTable, list[SungNote]]:
        contour, origin = self._heard(audio, start, end)
        times, pitch = origin + contour.time, contour.midi
        semitones = bend(times, pitch)
        if np.abs(semitones).max() > _WIDEST_SHIFT:
            raise DescantError(f"a note can be moved by {_WIDEST_SHIFT} semitones at most")
        moves = np.interp([(note.start + note.end) / 2 for note in notes], times, semitones)
        meant = [
            n._replace(pitch=n.pitch + by) for n, by in zip(notes, moves.tolist(), strict=True)
        ]
        # Where the voice runs on from a neighbour it glides, and after silence it starts in tune.
        halves = []
        for edge, inwards in ((start, 1), (end, -1)):
            distance = inwards * (times - edge / self.rate)
            runs_on = np.isfinite(pitch[np.abs(distance + 2 * STEP_SECONDS) < STEP_SECONDS]).all()
            semitones = semitones * (np.clip(distance / JOIN_SECONDS, 0, 1) if runs_on else 1)
            halves.append(self.half_join if runs_on else self.half_join // 3)

        new = np.empty((end - start + 2 * self._context_frames, len(self.weights)), np.float32)

        def shifted() -> Frames:
            for number, column in enumerate(new.T):
                blocks = audio.blocks(start - self._context_frames, end + self._context_frames)
                channel = (block[:, number].astype(np.float32) for block in blocks)
                BlockReader(self._shift(channel, contour, semitones, engine)).fill(column)
            return new

        # A shifter trails a low note that slides. What it missed each note by is asked for again.
        misses = self._track(PieceTable((shifted(),))).midi - pitch - semitones
        for note in notes:
            body = contour.between(
                note.start - origin + JOIN_SECONDS, note.end - origin - JOIN_SECONDS
            )
            known = misses[body][np.abs(misses[body]) < _LARGEST_MISS]
            semitones[body] -= np.median(known) if len(known) else 0
        audio = replace(audio, start, end, shifted(), self._context_frames, halves)
        return audio, self._measured(audio, meant)

    def stretched(self, audio: PieceTable, start: int, end: int, tempo: float) -> PieceTable:
        margin = 4 * self.half_join
        lead = 5 * margin
        sound = audio.read(start - lead, end + lead)
        new = np.concatenate(list(stretched([sound], self.weights, self.rate, tempo)))
        first, length = round(lead / tempo) - margin, max(1, round((end - start) / tempo))
        return replace(
            audio, start, end, new[first:][: length + 2 * margin], margin, [self.half_join] * 2
        )


def pitch_named(name: Value) -> float:
    if not isinstance(name, str):
        if 0 <= name <= 127:
            return name
    elif (pitch := named_pitch(name)) is not None:
        return pitch
    raise DescantError(f"to must be a MIDI note or a name like F#4, not '{name}'")


def tuning_bend(
    notes: Sequence[SungNote], to: Value | None, key: Value, scale: Value, flatten: float
) -> Bend:
    # A key such as Am brings its own scale, unless another is given.
    named = PitchCorrect(MIN_RATE, key=key, **({} if scale == "chromatic" else {"scale": scale}))
    root, steps = int(named._number("key")), int(named._number("scale"))
    if root < 0 or PitchCorrect.parameters["scale"].choices[steps] == "scala":
        raise DescantError("tune takes a key and a scale by their names, such as Bb and minor")
    if not 0 <= flatten <= 1:
        raise DescantError(f"flatten must be 0 to 1, not {flatten}")
    centres = [note.pitch for note in notes]
    targets = [
        nearest_in_scale(centre, steps, root) if to is None else pitch_named(to)
        for centre in centres
    ]
    glides = [min(JOIN_SECONDS / 2, (note.end - note.start) / 4) for note in notes]
    corners = [t for n, g in zip(notes, glides, strict=True) for t in (n.start + g, n.end - g)]

    def bend(times: Curve, pitch: Curve) -> Curve:
        centre = np.interp(times, corners, np.repeat(centres, 2))
        deviation = np.clip(np.nan_to_num(pitch - centre), -_WIDEST_DEVIATION, _WIDEST_DEVIATION)
        return np.asarray(
            np.interp(times, corners, np.repeat(targets, 2)) - centre - flatten * deviation
        )

    return bend


def vibrato_bend(start: float, end: float, depth: float, rate: float) -> Bend:
    vibrato = Vibrato(MIN_RATE, depth=depth, rate=rate)
    offsets = vibrato.process(np.zeros(round((end - start) * vibrato.sample_rate) + 1)).semitones
    offset_times = start + np.arange(len(offsets)) / vibrato.sample_rate

    def bend(times: Curve, _: Curve) -> Curve:
        swell = np.clip((times - start) / _SWELL_SECONDS, 0, 1)
        return np.asarray(swell * np.interp(times, offset_times, offsets))

    return bend
