"""The note outlet of `pitchdetect~`."""

import numpy as np
import pytest

import sounds as s
from descant import PitchDetect
from descant.studio import demo
from sounds import RATE

SCALE = [57, 59, 61, 62, 64, 66, 68, 69]


def notes(sound, **settings):
    return [note for note in PitchDetect(**settings).process(sound).notes if note.velocity]


def pitches(sound, **settings):
    return [note.pitch for note in notes(sound, **settings)]


def test_a_sung_scale_comes_out_as_midi_notes(play):
    sound = demo.sing([*(demo.Syllable(pitch, 0.45) for pitch in SCALE), demo.Syllable(0, 0.3)])
    sent = play("pitchdetect~", sound, outlets="---m").sent("note")
    assert [pitch for pitch, velocity in sent[::2] if velocity] == SCALE
    assert sent[1::2] == [(pitch, 0) for pitch in SCALE]


def test_played_notes_come_promptly_and_are_dated_to_their_start():
    line = [60, 61, 60, 61, 72, 67, 55]
    found = notes(s.melody(line, 0.12))
    starts = 0.12 * np.arange(len(line))
    assert [note.pitch for note in found] == line
    assert np.max([note.time for note in found] - starts) < 0.07
    assert [note.onset for note in found] == pytest.approx(starts, abs=0.015)


def test_velocity_follows_the_level():
    loud, soft = (notes(gain * s.tone(220))[0].velocity for gain in (1, 0.1))
    assert loud - soft == pytest.approx(127 / 3, abs=1)
    assert notes(100 * s.tone(220))[0].velocity == 127


@pytest.mark.parametrize("shape", ["plucked", "tongued", "sung"])
def test_repeated_notes_are_told_apart_by_their_attack(shape):
    since = s.times(1.5) % 0.3
    if shape == "sung":
        sound = demo.sing([demo.Syllable(60, 0.3, "sa")] * 5)
    elif shape == "plucked":
        sound = s.tone(s.hz_of(60), 1.5) * np.exp(-4 * since)
    else:
        sound = s.tone(s.hz_of(60), 1.5) * np.interp(since, [0, 0.02, 0.26, 0.3], [0.3, 1, 1, 0.3])
    assert pitches(sound) == [60] * 5


def test_a_swell_or_a_tremolo_is_one_note():
    now, sound = s.times(2), s.tone(s.hz_of(60), 2)
    assert pitches(sound * 10 ** (now / 2 - 1)) == [60]
    assert pitches(sound * (1 + 0.2 * np.sin(2 * np.pi * 6 * now))) == [60]


@pytest.mark.parametrize("phase", [0, 1.5, 3, 4.5])
@pytest.mark.parametrize(("depth", "rate"), [(30, 7), (50, 5), (80, 5), (100, 5.5), (100, 7)])
def test_vibrato_is_one_note(depth, rate, phase):
    assert pitches(s.wavering(57, depth, rate, phase=phase)) == [57]


@pytest.mark.parametrize("step", [-1, 1, 2, 5])
def test_a_step_is_heard_through_vibrato(step):
    now = s.times(2)
    line = 60 + 0.5 * np.sin(2 * np.pi * 5.5 * now) + np.interp(now, [1, 1.06], [0, step])
    assert pitches(s.tone(s.hz_of(line))) == [60, 60 + step]


@pytest.mark.parametrize("semitones", [0.8, 1.5, 3])
@pytest.mark.parametrize("seconds", [0.05, 0.12])
def test_a_scoop_is_one_note(semitones, seconds):
    now = s.times(0.6)
    for shape in (np.exp(-3 * now / seconds), np.clip(1 - now / seconds, 0, 1)):
        assert pitches(s.tone(s.hz_of(60 - semitones * shape))) == [60]


def test_a_slow_slide_passes_through_the_notes():
    assert pitches(s.tone(s.hz_of(np.interp(s.times(4), [0.3, 3.3], [60, 63.1])))) == [
        60,
        61,
        62,
        63,
    ]


@pytest.mark.parametrize("cents", [-45, 45])
def test_an_out_of_tune_note_is_the_nearest_one(cents):
    assert pitches(s.tone(s.hz_of(60 + cents / 100))) == [60]


def test_less_patience_answers_sooner():
    scoop = s.tone(s.hz_of(np.interp(s.times(0.6), [0, 0.15], [57, 60])))
    assert notes(scoop, patience=30)[0].time < 0.05 < 0.15 < notes(scoop)[0].time


def test_clear_ends_the_sounding_note(play):
    sound = np.r_[s.tone(220, 0.3), s.silence(0.2)]
    result = play("pitchdetect~", sound, outlets="---m", messages=[(0.29, "clear")])
    assert result.messages[1:] == [(pytest.approx(0.29, abs=1 / RATE), 3, ("note", 57, 0))]
