"""New pitch or tempo for a stretch of a reel, which is heard with the sound around it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Frames, Signal
from ..core.binding import Setting, Value, c_string, lib
from ..core.contour import STEP_SECONDS, Contour
from ..core.errors import DescantError
from ..core.notes import SungNote
from ..io.blocks import mixed, resampled, working_rate
from ..processors.effects import Vibrato
from ..processors.shifters import PitchCorrect, Voices
from ..studio.stretching import stretched
from ..studio.tracking import notes_of_version_1, track
from .reel import JOIN_SECONDS, Reel, replace

Curve = NDArray[np.float64]
Bend = Callable[[Curve, Curve], Curve]
"""From the times of some readings and their MIDI pitches to the semitones to move each by."""

# The tracker judges what is faint against the singing nearby.
_CONTEXT_SECONDS = 0.5
_SWELL_SECONDS = 0.15
# Any further from its note, a reading belongs to a scoop, which flattening should not iron out.
_WIDEST_WAVER = 1.0
_WIDEST_SHIFT = 24
# Any more is a mistake of the tracker, and not of the shifter.
_LARGEST_MISS = 0.6


class Bench:
    """What all the states of one take have in common."""

    def __init__(self, rate: int, weights: Signal, parameters: Mapping[str, Setting]) -> None:
        self.rate, self.weights, self._parameters = rate, weights, parameters
        self.half_join = round(JOIN_SECONDS * rate / 2)
        self._context = round(_CONTEXT_SECONDS * rate)

    def track(self, sound: Frames) -> Contour:
        return track(mixed(sound, self.weights), self.rate, **self._parameters)

    def notes_of_version_1(self, sound: Frames) -> list[SungNote]:
        return notes_of_version_1(mixed(sound, self.weights), self.rate, **self._parameters)

    def _heard(self, reel: Reel, start: int, end: int) -> tuple[Frames, Contour, float]:
        """A stretch with its context, their contour, and the time at which they begin."""
        sound = reel.read(start - self._context, end + self._context)
        return sound, self.track(sound), (start - self._context) / self.rate

    def _measured(self, reel: Reel, notes: Sequence[SungNote]) -> list[SungNote]:
        """Notes at the pitches that they were meant to have, now at those that they do have."""
        if not notes:
            return []
        start, end = round(notes[0].start * self.rate), round(notes[-1].end * self.rate)
        _, contour, origin = self._heard(reel, start, end)
        pitches = (contour.pitch_between(n.start - origin, n.end - origin) for n in notes)
        return [
            note._replace(pitch=pitch)
            if pitch and abs(pitch - note.pitch) < _LARGEST_MISS
            else note
            for note, pitch in zip(notes, pitches, strict=True)
        ]

    def _shift(self, channel: Signal, contour: Contour, semitones: Curve, engine: Value) -> Signal:
        rate = working_rate(self.rate)
        voice = Voices(rate, voices=1, engine=engine)
        contour.guide(voice, 0)
        sound = np.concatenate([*resampled([channel], self.rate, rate), np.zeros(rate // 4, "f4")])
        heard = (np.arange(len(sound)) - voice.latency) / rate
        out = voice.process(sound, np.interp(heard, contour.time, semitones))[voice.latency :, 0]
        return np.concatenate(list(resampled([out], rate, self.rate)))[: len(channel)]

    def bent(
        self, reel: Reel, start: int, end: int, notes: Sequence[SungNote], bend: Bend, engine: Value
    ) -> tuple[Reel, list[SungNote]]:
        sound, contour, origin = self._heard(reel, start, end)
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

        def shifted() -> Frames:
            channels = sound.T.astype(np.float32)
            return np.stack([self._shift(each, contour, semitones, engine) for each in channels], 1)

        # A shifter trails a low note that slides. What it missed each note by is asked for again.
        misses = self.track(shifted()).midi - pitch - semitones
        for note in notes:
            body = contour.between(
                note.start - origin + JOIN_SECONDS, note.end - origin - JOIN_SECONDS
            )
            known = misses[body][np.abs(misses[body]) < _LARGEST_MISS]
            semitones[body] -= np.median(known) if len(known) else 0
        reel = replace(reel, start, end, shifted(), self._context, halves)
        return reel, self._measured(reel, meant)

    def stretched(self, reel: Reel, start: int, end: int, tempo: float) -> Reel:
        margin = 4 * self.half_join
        lead = 5 * margin
        sound = reel.read(start - lead, end + lead)
        new = np.concatenate(list(stretched([sound], self.weights, self.rate, tempo)))
        first, length = round(lead / tempo) - margin, max(1, round((end - start) / tempo))
        return replace(
            reel, start, end, new[first:][: length + 2 * margin], margin, [self.half_join] * 2
        )


def _pitch_named(name: Value) -> float:
    if not isinstance(name, str):
        if 0 <= name <= 127:
            return name
    elif not math.isnan(pitch := lib.dsc_named_pitch(c_string(name))):
        return float(pitch)
    raise DescantError(f"to must be a MIDI note or a name like F#4, not '{name}'")


def tuning(
    notes: Sequence[SungNote], to: Value | None, key: Value, scale: Value, flatten: float
) -> Bend:
    root, steps = (
        int(PitchCorrect._number_for(*pair)) for pair in (("key", key), ("scale", scale))
    )
    if root < 0 or PitchCorrect.parameters["scale"].choices[steps] == "scala":
        raise DescantError("tune takes a key and a scale by their names, such as Bb and minor")
    if not 0 <= flatten <= 1:
        raise DescantError(f"flatten must be 0 to 1, not {flatten}")
    centres = [note.pitch for note in notes]
    targets = [
        lib.dsc_nearest_in_scale(centre, steps, root) if to is None else _pitch_named(to)
        for centre in centres
    ]
    glides = [min(JOIN_SECONDS / 2, (note.end - note.start) / 4) for note in notes]
    corners = [t for n, g in zip(notes, glides, strict=True) for t in (n.start + g, n.end - g)]

    def bend(times: Curve, pitch: Curve) -> Curve:
        centre = np.interp(times, corners, np.repeat(centres, 2))
        waver = np.clip(np.nan_to_num(pitch - centre), -_WIDEST_WAVER, _WIDEST_WAVER)
        return np.asarray(
            np.interp(times, corners, np.repeat(targets, 2)) - centre - flatten * waver
        )

    return bend


def wavering(start: float, end: float, depth: float, rate: float) -> Bend:
    vibrato = Vibrato(lib.DSC_MIN_RATE, depth=depth, rate=rate)
    swings = vibrato.process(np.zeros(round((end - start) * vibrato.sample_rate) + 1)).semitones
    swing_times = start + np.arange(len(swings)) / vibrato.sample_rate

    def bend(times: Curve, _: Curve) -> Curve:
        swell = np.clip((times - start) / _SWELL_SECONDS, 0, 1)
        return np.asarray(swell * np.interp(times, swing_times, swings))

    return bend
