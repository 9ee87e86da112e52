"""Signals to play, and ways to measure what comes back."""

import sys
from pathlib import Path

import numpy as np
import soundfile

RATE = 44100
ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
LIBRARY = BUILD / "descant"
COMMAND = Path(sys.executable).with_name("descant")
TAKE = ROOT / "tests/data/vocadito_14.flac"


def hz_of(midi):
    return 440 * 2 ** ((np.asarray(midi, float) - 69) / 12)


def cents(hz, reference):
    return 1200 * np.log2(np.maximum(hz, 1e-9) / reference)


def rms(signal):
    return np.sqrt(np.mean(np.square(signal, dtype=float)))


def db(ratio):
    return 20 * np.log10(ratio + 1e-15)


def times(seconds, rate=RATE):
    return np.arange(round(seconds * rate)) / rate


def silence(seconds, rate=RATE):
    return np.zeros(round(seconds * rate), np.float32)


def noise(seconds, level=0.1, rate=RATE, seed=0):
    samples = np.random.default_rng(seed).standard_normal(round(seconds * rate))
    return (level * samples).astype(np.float32)


def tone(hz, seconds=1.0, harmonics=range(1, 9), rate=RATE, gain=lambda k, hz: 1 / k):
    """A harmonic tone that peaks at 0.5. `hz` is a number, or one for each sample."""
    hz = np.broadcast_to(hz, times(seconds, rate).shape) if np.ndim(hz) == 0 else np.asarray(hz)
    phase = 2 * np.pi * (np.cumsum(hz) - hz[0]) / rate
    audible = [k for k in harmonics if k * hz.max() < 0.45 * rate]
    sound = sum(gain(k, k * hz) * np.sin(k * phase) for k in audible)
    return (0.5 * sound / np.abs(sound).max()).astype(np.float32)


def sine(hz, seconds=1.0, rate=RATE):
    return tone(hz, seconds, [1], rate)


def vowel(hz, seconds=1.0, rate=RATE):
    """Formants at 700, 1200 and 2600 Hz."""

    def gain(_, partial):
        return sum(1 / (1 + ((partial - peak) / 120) ** 2) for peak in (700, 1200, 2600))

    return tone(hz, seconds, range(1, 60), rate, lambda k, f: gain(k, f) + 20 / f)


def melody(notes, seconds=0.4):
    """MIDI notes, joined with no gap."""
    return tone(np.repeat(hz_of(notes), round(seconds * RATE)))


def wavering(midi, depth_cents, rate_hz=5.5, seconds=2.0, phase=0.0):
    bend = depth_cents / 100 * np.sin(2 * np.pi * rate_hz * times(seconds) + phase)
    return tone(hz_of(midi + bend))


def during(signal, start, end, rate=RATE):
    return signal[round(start * rate) : round(end * rate)]


def spectrum(signal, rate=RATE):
    """Frequencies and amplitudes, finely spaced and with side lobes below -90 dB."""
    window = np.kaiser(len(signal), 13)
    size = 8 << len(signal).bit_length()
    amplitudes = np.abs(np.fft.rfft(signal * window, size)) * 2 / window.sum()
    return np.fft.rfftfreq(size, 1 / rate), amplitudes


def peaks(signal, count, rate=RATE):
    """The frequencies of the strongest partials, from low to high."""
    hz, level = spectrum(signal, rate)
    tops = 1 + np.flatnonzero((level[1:-1] > level[:-2]) & (level[1:-1] >= level[2:]))
    tops = np.sort(tops[np.argsort(level[tops])[-count:]])
    before, at, after = (np.log(level[tops + k]) for k in (-1, 0, 1))
    return hz[tops] + hz[1] * (before - after) / (2 * (before - 2 * at + after))


def cents_off(signal, midi):
    """The partial nearest a MIDI note, in cents from it."""
    hz, level = spectrum(signal)
    near = np.abs(cents(hz, hz_of(midi))) < 90
    assert level[near].max() > 0.03 * level.max()
    return cents(hz[near][level[near].argmax()], hz_of(midi))


def off_pitch_db(signal, fundamental, rate=RATE):
    """The share of the energy that lies away from the harmonics."""
    hz, level = spectrum(signal, rate)
    nearest = fundamental * np.maximum(1, np.round(hz / fundamental))
    off = np.abs(hz - nearest) > 5 * rate / len(signal) + 0.003 * hz
    return db(np.sqrt(np.sum(level[off] ** 2) / np.sum(level**2)))


def cycle_hz(signal, rate=RATE):
    """The frequency of each cycle of something like a sine."""
    rising = np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0))
    return rate / np.diff(rising + signal[rising] / (signal[rising] - signal[rising + 1]))


def sharpest_corner(signal):
    """Stands out at a click: for a low sine it is tiny, and for a step it is the step's size."""
    return np.abs(np.diff(signal, 2)).max()


def formant_near(signal, fundamental, hz):
    """The centre of power of the harmonics within a third of an octave of a frequency."""
    frequencies, level = spectrum(signal)
    near = np.abs(np.log2(np.maximum(frequencies, 1) / hz)) < max(0.35, fundamental / hz)
    return np.average(frequencies[near], weights=level[near] ** 2)


def strum(notes, seconds=1.0, rate=RATE, detune=0.0):
    """MIDI notes plucked one after another, 10 ms apart."""
    now, sound = times(seconds, rate), 0
    for place, hz in enumerate(hz_of(np.add(notes, detune))):
        fade = np.exp(-1.5 * now) * np.clip((now - place / 100) * 500, 0, 1)
        sound += tone(hz, seconds, rate=rate, gain=lambda k, _: k**-1.3) * fade
    return (0.5 * sound / np.abs(sound).max()).astype(np.float32)


def guitar_chord(root, quality="maj", **options):
    """A barre chord on the lowest string."""
    shape = {
        "maj": (0, 7, 12, 16, 19, 24),
        "min": (0, 7, 12, 15, 19, 24),
        "7": (0, 7, 10, 16, 19, 22),
        "maj7": (0, 7, 11, 16, 19, 23),
        "min7": (0, 7, 10, 15, 19, 22),
        "5": (0, 7, 12),
        "sus2": (0, 7, 12, 14, 19, 24),
        "sus4": (0, 7, 12, 17, 19, 24),
        "dim": (0, 6, 12, 15, 18, 24),
    }[quality]
    return strum(40 + (root - 4) % 12 + np.array(shape), **options)


def real_take():
    """Twelve seconds of a woman singing. tests/data/CREDITS.md has the credit."""
    return soundfile.read(TAKE, dtype="float32")[0]
