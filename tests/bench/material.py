"""Singing with a known pitch, and the tools that every benchmark uses."""

import ctypes
import ctypes.util
import resource
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sounds as s
from descant import DescantError, pd
from descant.io.recording import Recording
from sounds import LIBRARY, RATE


class Singing(NamedTuple):
    sound: np.ndarray
    times: np.ndarray
    hz: np.ndarray

    @property
    def seconds(self):
        return len(self.sound) / RATE


def _joined(clips):
    starts = np.cumsum([0] + [clip.seconds for clip in clips])
    return Singing(
        np.concatenate([clip.sound for clip in clips]).astype(np.float32),
        np.concatenate([clip.times + start for clip, start in zip(clips, starts, strict=False)]),
        np.concatenate([clip.hz for clip in clips]),
    )


def synthetic():
    """A minute of short phrases from bass to soprano, with glides, vibrato and a little noise."""
    random, clips = np.random.default_rng(0), []
    for seed, centre in enumerate(np.tile([45, 52, 59, 66, 73], 6)):
        now = s.times(1.7)
        notes = np.repeat(centre + random.integers(-4, 5, 4), 2)
        pitch = np.interp(now, [0, 0.35, 0.42, 0.8, 0.87, 1.2, 1.27, 1.7], notes)
        hz = s.hz_of(pitch + 0.4 * now / 1.7 * np.sin(2 * np.pi * 5.5 * now))
        voice = s.vowel(hz) * np.interp(now, [0, 0.02, 1.67, 1.7], [0, 1, 1, 0])
        sound = np.r_[voice, s.silence(0.3)] + s.noise(2, 0.005, seed=seed)
        clips.append(Singing(sound, s.times(2)[::441], np.r_[hz, s.silence(0.3)][::441]))
    return _joined(clips)


def sound_beside(labels):
    """NAME.wav, or the like, for the labels NAME.KIND.csv."""
    stem, folder = Path(labels.stem).stem, labels.parent
    files = [f for f in folder.iterdir() if f.stem == stem and f.suffix != ".csv"]
    try:
        recording = Recording(files[0] if files else folder / f"{stem}.wav")
        return np.concatenate(list(recording.blocks_at(RATE)))
    except DescantError as error:
        sys.exit(str(error))


def recorded(folder):
    clips = []
    for labels in sorted(folder.glob("*.f0.csv")):
        try:
            times, hz = np.loadtxt(labels, delimiter=",", ndmin=2).T
        except ValueError as error:
            sys.exit(f"{labels}: expected lines of seconds,hz: {error}")
        sound = sound_beside(labels)
        clips.append(Singing(np.r_[0.5 * sound / np.abs(sound).max(), s.silence(0.25)], times, hz))
    if not clips:
        sys.exit(f"{folder} has no NAME.f0.csv files")
    return _joined(clips)


def cpu_seconds(job, who=resource.RUSAGE_SELF, rounds=3):
    """The least of several rounds, since anything else that runs can only add to it."""

    def once():
        before = resource.getrusage(who)
        job()
        after = resource.getrusage(who)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    return min(once() for _ in range(rounds))


def pd_cost(box, sound):
    """CPU ms per second of sound that an object adds to an idle Pd."""

    def cost(subject):
        return cpu_seconds(
            lambda: pd.run(subject, sound, outlets="", path=[LIBRARY]), resource.RUSAGE_CHILDREN, 5
        )

    return 1000 * (cost(box) - cost("*~ 1")) * RATE / len(sound)


def peer_library(name, package):
    if found := ctypes.util.find_library(name):
        return ctypes.CDLL(found)
    print(f"\n({name} is left out: install {package})")
    return None


def table(title, columns, rows):
    print(f"\n{title}\n\n| | {' | '.join(columns)} |\n{'|---' * (len(columns) + 1)}|")
    for name, values in rows:
        print(f"| {name} | " + " | ".join(f"{value:.3g}" for value in values) + " |", flush=True)
