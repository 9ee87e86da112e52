"""An evening of songs through one instrument that is never reset, beside each song from cold."""

import itertools

import numpy as np

import descant
import singers
import sounds as s
from judging import THIRD_ABOVE, Judge
from sounds import RATE

LOUDEST_DB, RANGE_DB = -18, 20


def at_level(sound, db):
    return (sound * 10 ** (db / 20) / s.rms(sound)).astype(np.float32)


def crowd(seconds, seed=0):
    talkers = [singers.talk(seconds, 100 + 9 * seed + k)[: round(seconds * RATE)] for k in range(9)]
    return sum(talkers) + s.noise(seconds, 0.3, seed=seed)


def interludes(count, crowds=(), guitars=()):
    """Talk, a crowd and a guitar in turn, and then all three. Those not given are synthesised."""
    for seed in range(count):
        random = np.random.default_rng(seed)
        seconds = int(random.integers(8, 15))
        kinds = [
            singers.talk(seconds, seed),
            crowds[seed % len(crowds)] if crowds else crowd(seconds, seed),
            guitars[seed % len(guitars)] if guitars else singers.strumming(5 * seed, seconds),
        ]
        chosen = kinds[seed % 4 : seed % 4 + 1] or kinds
        levels = random.uniform(LOUDEST_DB - RANGE_DB, LOUDEST_DB - 6, 3)
        parts = [np.resize(kind, seconds * RATE) for kind in chosen]
        yield np.concatenate([s.silence(1), *map(at_level, parts, levels), s.silence(1)])


def instrument():
    return descant.Instrument(volume=0, **THIRD_ABOVE)


def scores(live, judge, sound):
    """The percentages of held time with the right third, and with any voice."""
    intervals = judge.intervals(live.process(sound)[:, 0], live.latency / RATE)
    return 100 * judge.right(intervals).mean(), 100 * np.isfinite(intervals).mean()


def play(songs, between):
    """For each song, its two scores in the evening, and the same from a cold start."""
    live = instrument()
    levels = itertools.cycle(LOUDEST_DB - RANGE_DB * np.array([0, 1, 0.3, 0.8, 0, 0.6, 1]))
    for song, interlude, db in zip(songs, between, levels, strict=False):
        judge, sound = Judge(song), at_level(song.sound, db)
        if len(judge.times):
            yield [*scores(live, judge, sound), *scores(instrument(), judge, sound)]
        live.process(interlude)
