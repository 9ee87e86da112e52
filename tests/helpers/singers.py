"""Synthesised singers with the habits of real ones, and the notes that they meant.

released/notes-1.csv was made from three of them: add singers, and leave these as they sing.
"""

import os
from typing import NamedTuple

import numpy as np
import soundfile

import sounds as s
from descant.core.services import named_pitch
from descant.studio import demo
from sounds import RATE

MAJOR = np.array([0, 2, 4, 5, 7, 9, 11])
# Pitch is worked out once a millisecond.
STEPS_PER_SECOND = 1000


class Habits(NamedTuple):
    """Pitches are in semitones, and times in seconds."""

    scoop: float = 0.3  # the deepest
    slurs: float = 0.3  # the share of notes that are joined to the last
    glide: float = 0.07  # how long a slur takes
    vibrato: float = 0.2  # to each side
    vibrato_delay: float = 0.25
    tuning: tuple = (0, 0)  # at the start, and at the end
    beat: float = 0.4
    error: float = 0.1  # of each note, as a standard deviation
    slips: float = 0  # the share of notes that are a semitone out


SINGERS = {
    "plain": Habits(),
    "scoops": Habits(scoop=2.5),
    "slurs": Habits(slurs=1, glide=0.13),
    "runs": Habits(slurs=0.8, glide=0.05, beat=0.14),
    "flat": Habits(tuning=(-0.4, -0.4)),
    "drifts": Habits(tuning=(0.1, -0.7)),
    "vibrato": Habits(scoop=1, vibrato=0.8),
    "opera": Habits(slurs=0.9, glide=0.12, vibrato=1.8, vibrato_delay=0, beat=0.6),
}


class Song(NamedTuple):
    """`notes` has rows of start, end and the MIDI pitch as sung. The key is major.

    `written` has the note of the key that each stands for, or NaN if it is too far from any.
    """

    sound: np.ndarray
    notes: np.ndarray
    written: np.ndarray
    key: int


def tune(random, tonic, count):
    """Mostly steps, with a leap now and then to a note of the tonic's chord."""
    steps = [random.choice([0, 2, 4])]
    while len(steps) < count:
        leap = random.choice([-3, 0, 2, 4, 7])
        step = steps[-1] + random.choice([-2, -1, -1, 0, 1, 1, 2])
        steps.append(leap if random.random() < 0.25 or not -3 <= step <= 8 else step)
    return tonic + 12 * (np.array(steps) // 7) + MAJOR[np.array(steps) % 7]


def smoothed(curve, seconds):
    window = np.hanning(2 * round(seconds * STEPS_PER_SECOND / 2) + 3)
    padded = np.pad(curve, len(window) // 2, "edge")
    return np.convolve(padded, window / window.sum(), "valid")


def wander(random, length, seconds):
    curve = smoothed(random.standard_normal(length), seconds)
    return curve / curve.std()


def sing(habits, seed=0, seconds=16, melody=None):
    """`melody` is a major key's root, MIDI notes and their seconds. With none, it makes one up."""
    random = np.random.default_rng(seed)
    lengths = habits.beat * random.choice([1, 1, 1, 2, 2, 3], round(seconds / habits.beat / 1.7))
    lengths = melody[2] if melody else lengths
    ends = 0.2 + np.cumsum(lengths)
    starts, tonic = ends - lengths, int(random.integers(48, 67))
    now = s.times(ends[-1] + 0.3, STEPS_PER_SECOND)
    tuning = np.interp(starts, [0, ends[-1]], habits.tuning)
    tonic, written = melody[:2] if melody else (tonic, tune(random, tonic, len(lengths)))
    pitches = written + tuning + random.normal(0, habits.error, len(lengths))
    if habits.slips:
        slips = (random.random(len(lengths)) < habits.slips) * random.choice([-1, 1], len(lengths))
        pitches += slips
        written = np.where((slips == 0) & np.isin((written - tonic) % 12, MAJOR), written, np.nan)
    joined = np.r_[False, random.random(len(lengths) - 1) < habits.slurs]
    joined[1:] &= np.abs(np.diff(pitches)) > 0.6
    ends -= np.where(np.r_[joined[1:], False], 0, min(0.08, habits.beat / 3))

    # A breath takes the pitch of the note that follows it.
    note = np.minimum(np.searchsorted(ends, now, "right"), len(ends) - 1)
    since = now - starts[note]
    pitch = pitches[note]
    for start, step in zip(starts[joined], np.diff(pitches)[joined[1:]], strict=True):
        along = np.clip((now - start) / habits.glide + 0.5, 0, 1)
        pitch += step * ((1 - np.cos(np.pi * along)) / 2 - (now >= start))
    scoops = habits.scoop * random.uniform(-0.2, 1, len(ends)) * ~joined
    pitch -= scoops[note] * np.exp(
        -np.maximum(since, 0) / random.uniform(0.02, 0.06, len(ends))[note]
    )
    swell = np.clip((since - habits.vibrato_delay) / 0.3, 0, 1) if habits.vibrato_delay else 1
    depth = habits.vibrato * swell * (1 + 0.1 * wander(random, len(now), 0.4))
    rate = random.uniform(4.8, 6.8) * (1 + 0.04 * wander(random, len(now), 0.5))
    pitch += smoothed(depth, 0.05) * np.sin(2 * np.pi * np.cumsum(rate) / STEPS_PER_SECOND)
    pitch += 0.06 * wander(random, len(now), 0.25) + 0.04 * wander(random, len(now), 0.015)

    level = smoothed(1.0 * ((since >= 0) & (now < ends[note])), 0.02)
    frames = s.times(now[-1])
    voice = s.tone(s.hz_of(np.interp(frames, now, pitch))) * np.interp(frames, now, level)
    sound = (voice + s.noise(len(frames) / RATE, 0.003, seed=seed)).astype(np.float32)
    return Song(sound, np.c_[starts, ends, pitches], written, tonic % 12)


def amateurs(songs):
    """Each song's first 18 s or so, by a singer who drifts and slips. Most begin near A 440.

    A song has a `key` such as F#:min, and a `melody` with rows of start, end and MIDI note.
    """
    for seed, song in enumerate(songs):
        random = np.random.default_rng([seed, 1])
        root, quality = song["key"].split(":")
        starts, _, notes = np.array(song["melody"]).T
        gaps = np.diff(starts)
        lengths = np.clip(gaps / np.median(gaps) * random.uniform(0.35, 0.7), 0.15, 1.6)
        count = min(np.searchsorted(np.cumsum(lengths), 18), len(lengths))
        moved = int(random.integers(50, 68) - np.median(notes[:count]))
        tonic = int(named_pitch(f"{root}4")) + 3 * (quality == "min") + moved
        start = random.normal(0, 0.1) if random.random() < 0.7 else random.uniform(-0.5, 0.5)
        habits = Habits(
            scoop=random.uniform(0.3, 2),
            slurs=random.uniform(0.1, 0.7),
            vibrato=random.uniform(0, 0.5),
            tuning=(start, start + random.normal(-0.05, 0.2)),
            error=random.uniform(0.1, 0.3),
            slips=random.uniform(0.001, 0.06),
        )
        yield sing(habits, seed, melody=(tonic, notes[:count] + moved, lengths[:count]))


def talk(seconds, seed=0):
    """Sentences of gliding syllables, each falling as it goes."""
    random, pieces = np.random.default_rng(seed), []
    home = random.uniform(46, 58)
    while sum(map(len, pieces)) < seconds * RATE:
        for fall in np.linspace(0, 4, random.integers(5, 13)):
            frames = round(random.uniform(0.09, 0.26) * RATE)
            start = home - fall + random.normal(0, 1.3)
            line = np.linspace(start, start + random.normal(-0.5, 1.6), frames)
            pieces += [s.tone(s.hz_of(line)) * np.hanning(frames) ** 0.4]
            pieces += [s.silence(random.uniform(0.02, 0.08))]
        pieces.append(s.silence(0.4))
    return np.concatenate(pieces).astype(np.float32)


def strumming(key, seconds):
    """A guitar's I, vi, IV and V, struck twice a second."""
    bars = [(0, "maj"), (9, "min"), (5, "maj"), (7, "maj")]
    # No two strings are quite in tune.
    options = {"seconds": 0.5, "detune": np.array([0, -0.08, 0.1, 0.06, -0.1, -0.05])}
    strums = [s.guitar_chord(key + step, quality, **options) for step, quality in bars]
    return np.resize(np.repeat(strums, 4, axis=0), round(seconds * RATE))


def with_bleed(voice, guitar, db=12):
    """The guitar comes 3 ms late, through a small room, and may play on after the voice."""
    room = 0.01 * s.noise(0.3, 1) * np.exp(-20 * s.times(0.3))
    room[0] = 1
    size = 2 * len(guitar)
    heard = np.fft.irfft(
        np.fft.rfft(guitar, size) * np.fft.rfft(np.r_[s.silence(0.003), room], size)
    )
    bleed = heard[: len(guitar)] * s.rms(voice) / s.rms(heard[: len(guitar)]) * 10 ** (-db / 20)
    return (np.pad(voice, (0, len(guitar) - len(voice))) + bleed).astype(np.float32)


def singer_at(rate, seconds=6):
    """The recording that DESCANT_SINGING names, or else the demo's singer."""
    named = os.environ.get("DESCANT_SINGING")
    sound, own_rate = (
        soundfile.read(named, always_2d=True) if named else (demo.sing()[:, None], RATE)
    )
    sound = np.interp(
        np.arange(seconds * rate) / rate, np.arange(len(sound)) / own_rate, sound[:, 0]
    )
    return (0.4 * sound / np.abs(sound).max()).astype(np.float32)
