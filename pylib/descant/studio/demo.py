"""A synthetic singer, so that descant can be heard without a microphone.

The voice is a harmonic source under five formants, with what makes a person sound like one:
scoops, late vibrato, unsteady pitch and level, breath, and consonants.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core import DescantError, Signal
from ..io.encoding import check_target, write_together
from ..io.outputs import make_folder
from ..io.recording import Recording
from .harmonizing import harmonize_file

Curve = NDArray[np.float64]


class Syllable(NamedTuple):
    """`text` is a vowel (a e i o u) after an optional l, m, n, s or h. Pitch 0 is a rest."""

    pitch: float
    seconds: float
    text: str = "a"


# "Hallelujah", twice, in C major.
PHRASE = (
    Syllable(60, 0.6, "ha"),
    Syllable(64, 0.6, "le"),
    Syllable(67, 0.9, "lu"),
    Syllable(69, 0.3, "i"),
    Syllable(67, 1.3, "a"),
    Syllable(0, 0.4),
    Syllable(69, 0.6, "ha"),
    Syllable(65, 0.6, "le"),
    Syllable(62, 0.6, "lu"),
    Syllable(67, 0.6, "i"),
    Syllable(60, 1.8, "a"),
    Syllable(0, 0.3),
)

_FORMANTS_HZ = {
    "a": (800, 1200, 2850, 3600, 4900),
    "e": (480, 1900, 2700, 3500, 4900),
    "i": (350, 2250, 2900, 3700, 4900),
    "o": (470, 820, 2800, 3500, 4900),
    "u": (360, 750, 2650, 3500, 4900),
    "l": (350, 1300, 2800, 3500, 4900),
    "m": (270, 1050, 2400, 3400, 4900),
    "n": (270, 1600, 2600, 3400, 4900),
}
_BANDWIDTHS_HZ = (100, 120, 150, 180, 250)
_CONSONANT_SECONDS = 0.07
_HIGHEST_HARMONIC_HZ = 6000


def _smooth(curve: Curve, frames: float) -> Curve:
    window = np.hanning(2 * int(frames / 2) + 3)
    padded = np.pad(curve, len(window) // 2, mode="edge")
    size = 1 << len(padded).bit_length()
    smoothed = np.fft.irfft(np.fft.rfft(padded, size) * np.fft.rfft(window / window.sum(), size))
    return np.asarray(smoothed[len(window) - 1 : len(padded)])


def _wander(random: np.random.Generator, frames: int, frames_per_knot: float) -> Curve:
    knots = random.standard_normal(int(frames / frames_per_knot) + 2)
    steps = np.interp(np.arange(frames) / frames_per_knot, np.arange(len(knots)), knots)
    return _smooth(steps, frames_per_knot)


def _noise_band(random: np.random.Generator, frames: int, centre: float, width: float) -> Curve:
    """Noise with an RMS of 1. Frequencies are fractions of the sample rate."""
    shape = np.exp(-(((np.fft.rfftfreq(frames) - min(centre, 0.45)) / width) ** 2))
    noise = np.fft.irfft(np.fft.rfft(random.standard_normal(frames)) * shape, frames)
    return np.asarray(noise / noise.std())


def _gestures(syllable: Syllable, now: Curve) -> dict[str, Curve]:
    """What the singer does during one syllable, before any smoothing."""
    consonant, vowel = syllable.text[:-1], syllable.text[-1]
    opening = (now < _CONSONANT_SECONDS) & bool(consonant)
    voiceless = consonant in ("s", "h")
    vibrato = 0.35 * np.clip((now - 0.25) / 0.4, 0, 1) * np.sin(2 * np.pi * 5.4 * now)
    scoop = -0.6 * np.exp(-now / 0.04) * bool(consonant)
    swell = (0.8 + 0.2 * np.sin(np.pi * now / syllable.seconds)) * (syllable.pitch > 0)
    shapes = _FORMANTS_HZ[vowel], _FORMANTS_HZ.get(consonant, _FORMANTS_HZ[vowel])
    return {
        "ornament": vibrato + scoop,
        "voice": swell * np.where(opening, 0 if voiceless else 0.5, 1),
        "breath": 0.012 * swell + 0.1 * (opening & (consonant == "h")),
        "hiss": 0.15 * (opening & (consonant == "s")),
        **{f"f{k}": np.where(opening, shapes[1][k], shapes[0][k]) for k in range(5)},
    }


def _harmonics(hz: Curve, formants: Sequence[Curve], sample_rate: int) -> Curve:
    phase = 2 * np.pi * np.cumsum(hz) / sample_rate
    top = min(_HIGHEST_HARMONIC_HZ, 0.45 * sample_rate)
    sound, power = np.zeros_like(hz), np.zeros_like(hz)
    for number in range(1, int(top / hz.min()) + 1):
        partial = number * hz
        response = np.clip((top - partial) / 500, 0, 1) / number**1.3 + 0j
        for centre, width in zip(formants, _BANDWIDTHS_HZ, strict=True):
            response *= centre**2 / (centre**2 - partial**2 + 1j * partial * width)
        sound += np.abs(response) * np.cos(number * phase + np.angle(response))
        power += np.abs(response) ** 2 / 2
    return np.asarray(sound / np.sqrt(power))


def sing(phrase: Sequence[Syllable] = PHRASE, sample_rate: int = 44100, seed: int = 0) -> Signal:
    """Sing a phrase. The result peaks at 0.5."""
    random = np.random.default_rng(seed)
    lengths = [round(syllable.seconds * sample_rate) for syllable in phrase]
    parts = [_gestures(s, np.arange(n) / sample_rate) for s, n in zip(phrase, lengths, strict=True)]
    curves = {
        name: _smooth(np.concatenate([part[name] for part in parts]), 0.05 * sample_rate)
        for name in parts[0]
    }
    frames = sum(lengths)

    # Through a rest, the voice keeps the pitch of the nearer note.
    written = np.repeat([float(syllable.pitch) for syllable in phrase], lengths)
    sung = np.flatnonzero(written)
    pitch = _smooth(np.interp(np.arange(frames), sung, written[sung]), 0.07 * sample_rate)
    pitch += curves["ornament"]
    pitch += 0.05 * _wander(random, frames, 0.15 * sample_rate)
    pitch += 0.03 * _wander(random, frames, 0.01 * sample_rate)

    formants = [curves[f"f{k}"] for k in range(5)]
    sound = _harmonics(440 * 2 ** ((pitch - 69) / 12), formants, sample_rate) * curves["voice"]
    sound *= 1 + 0.04 * _wander(random, frames, 0.03 * sample_rate)
    sound += curves["breath"] * _noise_band(random, frames, 2000 / sample_rate, 2500 / sample_rate)
    sound += curves["hiss"] * _noise_band(random, frames, 7000 / sample_rate, 2000 / sample_rate)
    sound *= np.minimum(1, np.minimum(np.arange(frames), np.arange(frames)[::-1]) / 500)
    return np.asarray(0.5 * sound / np.abs(sound).max(), np.float32)


def write_demo(folder: str | os.PathLike[str]) -> tuple[Path, Path]:
    """Write the phrase alone and harmonized into a folder, and return the two paths."""
    solo, harmony = (make_folder(folder) / name for name in ("solo.wav", "harmony.wav"))
    sung = sing()
    # The user did not choose these names, so only an earlier demo may be replaced.
    if Recording(solo).file_frames != len(sung) if solo.exists() else harmony.exists():
        raise DescantError(
            f"{folder} has a solo.wav or harmony.wav of its own: choose another folder"
        )
    check_target(harmony, [solo])
    write_together([solo], [sung], 44100, 1)
    harmonize_file(solo, harmony, key="C", mode="intelli-maj", humanize=0.5)
    return solo, harmony
