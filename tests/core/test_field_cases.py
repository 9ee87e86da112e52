"""Faults that users report in similar software, tried on every object that could have them.

These are tested beside the object that they concern:

- the pitch of a 41 Hz sawtooth, and the clarity of a clean tone: test_pitch.py
- a block that grows while DSP runs, and denormal numbers in silence: test_realtime.py
- an input that shares memory with an output: test_realtime.py
- a note between two, and a scale of 19 notes: test_correct.py and test_harmonizer.py
- a sung scale as MIDI notes: test_notes.py
- a held note over two chords, and chord notes that arrive apart: test_listening.py
- a binary that is not what its name says: test_binaries.py
"""

import numpy as np
import pytest

import descant
import sounds as s
from classes import LISTENERS, WAYS, run, those_of
from sounds import RATE

ENGINES = descant.Voices.parameters["engine"].choices
SHIFTERS = [cls.pd_name for cls in LISTENERS if {"transpose", "ratio"} <= set(cls.parameters)]
SHIFTERS += [f"voices~ {engine}" for engine in ENGINES]


def shifted(name, sound, semitones, **settings):
    """The sound, less the latency that the shifter reports. `semitones` may be a signal."""
    name, *engine = name.split()
    cls = descant.MODULES[name]
    shifter = cls(**those_of(cls, {"voices": 1, "engine": engine, **settings}))
    padded = np.r_[sound, np.zeros(shifter.latency)]
    bend = np.r_[np.broadcast_to(semitones, len(sound)), np.zeros(shifter.latency)]
    return run(shifter, padded, bend)[0][0][shifter.latency :]


def sawtooth(hz):
    return s.tone(hz, 1.5, range(1, 200))


# The vocoder's frame is too short to part harmonics that lie this close.
@pytest.mark.parametrize("name", [name for name in SHIFTERS if "pv" not in name])
def test_a_41_hz_sawtooth_is_shifted(name):
    out = s.during(shifted(name, sawtooth(41), 7, min=30, window=100), 0.4, 1.4)
    assert s.cents_off(out, 12 * np.log2(41 / 440) + 69 + 7 + 12) == pytest.approx(0, abs=5)


def test_a_41_hz_sawtooth_is_corrected_and_harmonized():
    out = descant.PitchCorrect(min=30).process(sawtooth(40.5))[0]
    assert s.cents_off(s.during(out, 0.4, 1.4), 28) == pytest.approx(0, abs=5)
    harmonizer = descant.Harmonizer(min=30)
    harmonizer.process(sawtooth(41))
    assert [chord.lead for chord in harmonizer.chords] == [28]


@pytest.mark.parametrize(("cls", "way"), WAYS)
def test_digital_silence_gives_zeros_and_no_note(cls, way):
    signals, events = run(cls(**way), s.silence(0.5))
    assert not signals.any()
    assert not [event for event in events if any(event.atoms)]


@pytest.mark.parametrize("name", [name for name in SHIFTERS if "dl" not in name])
def test_a_vowel_keeps_its_formants_a_fifth_up(name):
    out = s.during(shifted(name, s.vowel(110), 7), 0.3, 0.9)
    for formant in (700, 2600):
        assert s.formant_near(out, 165, formant) == pytest.approx(formant, rel=0.08)


def energy_around(sound, frame, ms):
    reach = round(ms * RATE / 1000)
    return np.sum(sound[frame - reach : frame + reach] ** 2) / np.sum(sound**2)


@pytest.mark.parametrize("name", SHIFTERS)
def test_the_t_of_ta_is_prompt_and_not_doubled(name):
    sound = np.r_[s.silence(0.2), s.noise(0.01, 0.2), s.silence(0.06), s.vowel(200, 0.3)]
    consonant = s.during(shifted(name, sound, 4), 0, 0.255)
    assert energy_around(consonant, round(0.205 * RATE), 8) > 0.95
    assert s.db(s.rms(consonant) / s.rms(s.during(sound, 0, 0.255))) == pytest.approx(0, abs=3)


@pytest.mark.parametrize("name", SHIFTERS)
def test_a_sine_does_not_click_under_a_ramp_of_two_semitones(name):
    out = s.during(shifted(name, s.sine(220, 2), np.linspace(0, 2, 2 * RATE)), 0.2, 1.9)
    assert s.sharpest_corner(out) < 0.005


CLICK = np.r_[s.silence(0.1), 0.5, s.silence(0.2)]


@pytest.mark.parametrize(("cls", "way"), WAYS)
def test_a_click_arrives_after_the_reported_latency(cls, way):
    module = cls(**way, **those_of(cls, {"align": 1}))
    signals, _ = run(module, CLICK, 0 * CLICK)
    # An analyser's outputs are not sound, and have nothing to show for a click.
    if len(signals) and signals[0].any():
        assert np.abs(signals[0]).argmax() == CLICK.argmax() + module.latency
    else:
        assert cls.pd_name in ("pitchdetect~", "chorddetect~", "descant_score~", "scorefollow~")


@pytest.mark.parametrize("name", SHIFTERS)
@pytest.mark.parametrize("semitones", [-1, 0.5, 24])
def test_shifts_are_exact(name, semitones):
    out = s.during(shifted(name, s.vowel(s.hz_of(50)), semitones), 0.3, 0.9)
    assert s.cents_off(out, 50 + semitones) == pytest.approx(0, abs=2)


@pytest.mark.parametrize("pitch", [40, 84], ids=["bass", "soprano"])
def test_a_bass_and_a_soprano_need_no_adjustment(pitch):
    sound = s.tone(s.hz_of(pitch + 0.2))
    for name in SHIFTERS:
        out = s.during(shifted(name, sound, -3), 0.3, 0.9)
        assert s.cents_off(out, pitch - 3) == pytest.approx(20, abs=3), name
    corrected = descant.PitchCorrect().process(sound)[0]
    assert s.cents_off(s.during(corrected, 0.3, 1), pitch) == pytest.approx(0, abs=2)
    harmonizer = descant.Harmonizer(dry=0)
    choir = s.during(harmonizer.process(sound).sum(axis=1), 0.3, 1)
    [chord] = harmonizer.chords
    assert [round(s.cents_off(choir, note) / 10) for note in chord.notes] == [2] * 4
