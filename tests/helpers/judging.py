"""Whether a voice that should sing a third above a song is on the right note."""

import numpy as np

import descant
from sounds import RATE

THIRD_ABOVE = {"mode": "scale", "steps": 3, "dry": 0, "pan1": -1}
# By the semitones from the tonic.
THIRDS = np.array([4, 0, 3, 0, 3, 4, 0, 4, 0, 3, 0, 3])
FORGIVEN_SECONDS = 0.015


def latest(changes, times):
    """The value at each time, from rows of time and value. It is 0 before the first."""
    when, values = np.array([(-np.inf, 0), *changes]).T
    return values[np.searchsorted(when, times, "right") - 1]


class Judge:
    """Only held time counts: within 50 cents of a note, or within its vibrato."""

    def __init__(self, song):
        self.song = song
        contour = descant.track(song.sound, RATE)
        sung, numbers = contour.midi, np.full(len(contour), -1)
        for number, (start, end, pitch) in enumerate(song.notes):
            span = contour.between(start, end)
            if np.isfinite(sung[span]).any() and np.isfinite(song.written[number]):
                vibrato = 1.5 * np.nanmedian(np.abs(sung[span] - np.nanmedian(sung[span])))
                numbers[span][np.abs(sung[span] - pitch) < max(0.5, vibrato)] = number
        held = numbers >= 0
        self.times, self.sung, self.numbers = contour.time[held], sung[held], numbers[held]
        self.written = song.written[self.numbers].astype(int)
        self.thirds = THIRDS[(self.written - song.key) % 12]

    def intervals(self, voice, latency):
        """Semitones from the singer to a voice at each held time; NaN where it is silent."""
        pitch = descant.track(voice, RATE).midi
        frames = np.round((self.times + latency) / descant.core.contour.STEP_SECONDS).astype(int)
        return pitch[np.minimum(frames, len(pitch) - 1)] - self.sung

    def right(self, intervals):
        return np.abs(intervals - self.thirds) < 0.5

    def flips(self, intervals):
        """Changes between the major and the minor third inside a note, that last 15 ms."""
        right = self.right(intervals)
        either = right | (np.abs(intervals - (7 - self.thirds)) < 0.5)
        states = (2 * self.numbers + right)[either]
        lasting = states[2:][(states[2:] == states[1:-1]) & (states[2:] == states[:-2])]
        return np.count_nonzero((np.diff(lasting) != 0) & (np.diff(lasting // 2) == 0))

    def leads(self, changes):
        """Whether rows of time and MIDI note name the written one at each held time."""
        return latest(changes, self.times + FORGIVEN_SECONDS) == self.written

    def delays(self, note_ons):
        """From each note's onset until it is sent, in rows of time and MIDI note; or infinity."""
        when, sent = np.reshape(note_ons, (-1, 2)).T
        starts, ends, pitches = self.song.notes.T[:, :, None]
        named = (np.abs(sent - pitches) <= 0.5) | (sent == self.song.written[:, None])
        delays = np.where(named & (when >= starts) & (when < ends), when - starts, np.inf)
        return delays.min(axis=1, initial=np.inf)
