"""A written piece, and performances of it whose every onset is known."""

from typing import NamedTuple

import numpy as np

import sounds as s
from songfiles import meta, named, played, write_midi
from sounds import RATE

# Six bars of 4/4, at MIDI's own tempo of 120. No rule would guess the voice from the tune.
TUNE = [60, 64, 67, 65, 62, 69, 71, 67, 72, 70, 65, 66, 62, 59, 63, 68]
TUNE += [61, 64, 73, 69, 66, 58, 62, 60]
INTERVALS = [4, -3, 5, -8, 3, -4, -5, -9] * 3


def write_piece(path, *markers, lead=None, voices=None):
    """`markers` are (beat, text)."""
    lead = lead or [(pitch, 1) for pitch in TUNE]
    voices = voices or [[(a + b, 1) for a, b in zip(TUNE, INTERVALS, strict=True)]]
    tracks = [named(f"Voice {n}", played(voice, n)) for n, voice in enumerate(voices, 1)]
    conductor = [meta(beat, "marker", text=text) for beat, text in markers]
    return write_midi(path, conductor, *tracks, named("Lead", played(lead)))


def write_cues(path, *rows):
    path.write_text("\n".join(["descant-cues 1", *rows]))
    return path


class Performance(NamedTuple):
    sound: np.ndarray
    onsets: np.ndarray


def perform(pitches, seconds=0.35):
    """Each note is a syllable. A pitch of 0 is a rest, and `seconds` may give each its own."""
    lengths = np.broadcast_to(seconds, len(pitches))
    sounds = [s.silence(0.1)]
    for pitch, length in zip(pitches, lengths, strict=True):
        times = s.times(length)
        swell = np.clip(np.minimum(times, length - 0.03 - times) / 0.015, 0, 1)
        sounds.append(0.5 * swell * s.vowel(s.hz_of(pitch), length) if pitch else 0 * times)
    starts = np.cumsum([len(sound) for sound in sounds])[:-1] / RATE
    return Performance(np.concatenate(sounds).astype(np.float32), starts)


def numbers_at(changes, times):
    """From (time, number) for each change."""
    when, numbers = np.array([(-1, -1), *changes]).T
    return numbers[np.searchsorted(when, times) - 1].astype(int).tolist()


def pitch_during(sound, start, end):
    """The MIDI pitch at which it repeats, or 0 for silence."""
    part = s.during(sound, start, end).astype(float)
    if s.rms(part) < 0.002:
        return 0
    lags = np.arange(RATE // 1000, RATE // 70)
    misfit = np.array([np.mean((part[lag:] - part[:-lag]) ** 2) for lag in lags])
    first = np.argmax(misfit < misfit.min() + 0.1 * misfit.max())
    return float(69 + 12 * np.log2(RATE / lags[first + misfit[first : first + 12].argmin()] / 440))
