"""How soon, how well in tune and how natural the voices are, and the memory that they take."""

import ctypes

import numpy as np

import descant
import singers
from descant.core.contour import STEP_SECONDS
from judging import THIRD_ABOVE, Judge
from sounds import RATE

from .material import table

SHIFTS = (-12, -5, 4, 7, 12)
BAND_EDGES_HZ = np.geomspace(500, 5000, 5)


def envelopes(sound, frames):
    """The level of each wide band in dB, less their mean, at those readings."""
    padded = np.pad(sound, 1024)
    starts = np.round(frames * STEP_SECONDS * RATE).astype(int)
    power = np.abs(np.fft.rfft(padded[starts[:, None] + np.arange(2048)] * np.hanning(2048))) ** 2
    edges = (BAND_EDGES_HZ * 2048 / RATE).astype(int)
    levels = 10 * np.log10(np.add.reduceat(power, edges, axis=1)[:, :-1] + 1e-12)
    return levels - levels.mean(axis=1, keepdims=True)


def psola(sound, **settings):
    sung = descant.track(sound, RATE).midi
    held = np.flatnonzero(np.convolve(np.isfinite(sung), np.ones(9), "same") == 9)
    right, changes = [], []
    for semitones in SHIFTS:
        shifter = descant.PsolaShift(transpose=semitones, **settings)
        out = np.roll(shifter.process(sound), -shifter.latency)
        pitch = descant.track(out, RATE, min=30, max=2500).midi
        right.append(np.abs(pitch - sung - semitones)[held] < 0.25)
        if abs(semitones) < 12:
            change = envelopes(out, held[::4]) - envelopes(sound, held[::4])
            changes.append(np.median(change.std(axis=1)))
    return [1000 * shifter.latency / RATE, 100 * np.mean(right), np.mean(changes)]


def on_their_notes(songs, tune):
    errors = []
    for judge in map(Judge, songs):
        harmonizer = descant.Harmonizer(key=judge.song.key, tune=tune, **THIRD_ABOVE)
        voice = harmonizer.process(judge.song.sound)[:, 0]
        pitch = judge.sung + judge.intervals(voice, harmonizer.latency / RATE)
        errors.append(pitch - judge.written - judge.thirds)
    return 100 * np.mean(np.abs(np.concatenate(errors)) < 0.15)


def allocated_bytes():
    class Usage(ctypes.Structure):
        _fields_ = (("counts", ctypes.c_size_t * 10),)

    ask = ctypes.CDLL(None).mallinfo2
    ask.restype = Usage
    counts = ask().counts
    return counts[4] + counts[7]  # mapped on their own, and in use on the heap


def report(singing):
    sound = singing.sound[: 60 * RATE]
    rows = [(f"lookahead {ms}", psola(sound, lookahead=ms)) for ms in (17, 10, 6)]
    table("PSOLA", ["latency ms", "within 25 cents %", "change of bands dB"], rows)
    songs = [singers.sing(singers.SINGERS[name], 0) for name in list(singers.SINGERS)[:4]]
    rows = [(f"tune {tune}", [on_their_notes(songs, tune)]) for tune in (0, 1)]
    table("A third above", ["held time within 15 cents %"], rows)
    if hasattr(ctypes.CDLL(None), "mallinfo2"):
        before = allocated_bytes()
        with_memory = descant.Harmonizer(48000)
        print(
            f"\n{with_memory.pd_name} takes {(allocated_bytes() - before) / 1e6:.2f} MB at 48 kHz."
        )
