"""Every method of pitchdetect~ beside sigmund~ and aubio."""

import ctypes

import numpy as np

import sounds as s
from descant import PitchDetect, pd
from sounds import LIBRARY, RATE

from .material import cpu_seconds, pd_cost, peer_library, table
from .stage import SIGMUND

AUBIO_HOP = 256


class Vector(ctypes.Structure):
    _fields_ = (("length", ctypes.c_uint), ("data", ctypes.c_void_p))


def aubio_track(aubio, sound):
    aubio.new_aubio_pitch.restype = ctypes.c_void_p
    aubio.aubio_pitch_get_confidence.restype = ctypes.c_float
    detector = ctypes.c_void_p(aubio.new_aubio_pitch(b"yinfast", 2048, AUBIO_HOP, RATE))
    hz = np.zeros(len(sound) // AUBIO_HOP, np.float32)
    source, sink = sound.ctypes.data, hz.ctypes.data
    for hop in range(len(hz)):
        block, reading = Vector(AUBIO_HOP, source + 4 * AUBIO_HOP * hop), Vector(1, sink + 4 * hop)
        aubio.aubio_pitch_do(detector, ctypes.byref(block), ctypes.byref(reading))
        if aubio.aubio_pitch_get_confidence(detector) < 0.7:
            hz[hop] = 0
    aubio.del_aubio_pitch(detector)
    return (1 + np.arange(len(hz))) * AUBIO_HOP / RATE, hz


def sigmund_track(sound):
    messages = pd.run(SIGMUND, sound, outlets="m").messages
    times, midi = np.transpose([(message.time, message.atoms[0]) for message in messages])
    return times, s.hz_of(midi) * (midi > 0)


def our_track(box, sound):
    hz = pd.run(box, sound, path=[LIBRARY]).signals[0][63::64]
    return (1 + np.arange(len(hz))) * 64 / RATE, hz


def scores(track, singing):
    """The share right at the best delay, that delay, the share right at once, and octave errors."""
    times, readings = track
    voiced = singing.hz > 0

    def errors(delay_ms):
        latest = np.searchsorted(times, singing.times + delay_ms / 1000, "right")
        heard = np.r_[0, readings][latest]
        both = np.abs(s.cents(heard, np.where(voiced, singing.hz, 1)))
        return np.where(voiced & (heard > 0), both, np.where(voiced | (heard > 0), np.nan, 0))

    right = [100 * np.mean(errors(ms) < 50) for ms in range(60)]
    best = int(np.argmax(right))
    return [right[best], best, right[0], 100 * np.mean(errors(best)[voiced] > 1100)]


def report(singing):
    aubio = peer_library("aubio", "libaubio5")
    sound, short = singing.sound, singing.sound[: 120 * RATE]
    peer = pd_cost(SIGMUND, short)

    def rows():
        yield "sigmund~", [*scores(sigmund_track(sound), singing), 1]
        if aubio:
            cost = 1000 * cpu_seconds(lambda: aubio_track(aubio, short)) * RATE / len(short)
            yield "aubio yinfast", [*scores(aubio_track(aubio, sound), singing), cost / peer]
        for method in PitchDetect.parameters["method"].choices:
            box = f"pitchdetect~ -method {method}"
            cost = pd_cost(box, short)
            yield box, [*scores(our_track(box, sound), singing), cost / peer]

    columns = ["right %", "delay ms", "right at once %", "octave errors %", "CPU / sigmund~"]
    table("Pitch trackers", columns, rows())
