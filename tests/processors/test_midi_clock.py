"""MIDI clock gives the tempo and the beat."""

import mido
import numpy as np
import pytest

import descant
import sounds as s
from descant.live.keyboard import Keyboard

RATE = 16000
CLOCK, START, CONTINUE, STOP, POSITION = 248, 250, 251, 252, 242


def play(events, sound=None, **settings):
    """Events are a time and MIDI bytes. Returns the changes of tempo, and the chords."""
    instrument = descant.Instrument(RATE, **settings)
    sound = np.zeros(int(RATE * (max(events)[0] + 1))) if sound is None else sound
    tempos, chords, done = [], [], 0
    for time, *message in sorted(events):
        instrument.process(sound[done : (done := max(done, int(time * RATE)))])
        chords += [chord.notes for chord in instrument.chords]
        instrument.midi(*message)
        if (tempo := instrument._number("tempo")) > 0 and tempo != (tempos or [(0, 0)])[-1][1]:
            tempos.append((time, tempo))
    return tempos, chords


@pytest.mark.parametrize("jitter_ms", [0, 2, 5])
@pytest.mark.parametrize("then", [121.5, 119, 96])
def test_a_new_tempo_is_followed_and_jitter_is_not(then, jitter_ms):
    times = np.cumsum(np.repeat([2.5 / 120, 2.5 / then], 24 * 24))
    times += np.random.default_rng(1).uniform(0, 2 * jitter_ms / 1000, len(times))
    tempos, _ = play([(time, CLOCK) for time in times])
    assert [tempo for time, tempo in tempos if time < 12][-1] == pytest.approx(120, abs=0.25)
    assert tempos[-1][1] == pytest.approx(then, abs=0.25)
    assert [time for time, _ in tempos if 5 < time < 12 or time > 19] == []


def chords_after(*transport, first_clock):
    """The clock runs from 1 s, and the singer's notes are on the beats from 1.25 s."""
    tune = [60, 62, 64, 65, 67, 69, 71, 72, 69, 65, 62, 67, 64, 62, 59, 60]
    pitches = np.repeat(tune, RATE // 2)
    sound = np.r_[
        np.zeros(int(1.25 * RATE)), 0.3 * np.sin(np.cumsum(2 * np.pi * s.hz_of(pitches) / RATE))
    ]
    clocks = [(first_clock + k / 48, CLOCK) for k in range(int(48 * (9 - first_clock)))]
    return play([*transport, *clocks], sound, key="C", mode="auto", tempo=120)[1]


def test_continue_and_the_song_position_keep_the_beat():
    on_beat = chords_after((0.24, START), first_clock=0.25)
    assert on_beat != chords_after((0.49, START), first_clock=0.5)
    # Twelve clocks pass while it is stopped.
    assert on_beat == chords_after((0, START), (0.59, STOP), (0.84, CONTINUE), first_clock=0.001)
    # The clock itself pauses, half a beat into the song.
    before = [(0.01 + k / 48, CLOCK) for k in range(12)]
    assert on_beat == chords_after(
        (0, START), *before, (0.25, STOP), (0.99, CONTINUE), first_clock=1
    )
    assert on_beat == chords_after(
        (0.1, STOP), (0.2, POSITION, 6, 1), (0.49, CONTINUE), first_clock=0.5
    )


def test_a_keyboard_passes_the_clock_on():
    harmonizer = descant.Harmonizer(RATE)
    keyboard = Keyboard(harmonizer)
    for kind in ["songpos", "continue", *["clock"] * 25]:
        keyboard.play(mido.Message(kind))
        harmonizer.process(np.zeros(RATE // 40))
    assert harmonizer.settings["tempo"] == pytest.approx(100, abs=0.5)
    harmonizer.newsong()
    assert harmonizer.settings["tempo"] == "off"
