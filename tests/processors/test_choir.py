"""The voices as singers: how soon they come, how they are tuned, and how many they are."""

import numpy as np
import pytest

import sounds as s
from descant import DlShift, Harmonizer, HarmShift, PsolaShift, PvShift, Voices
from sounds import RATE

THIRD = {"mode": "scale", "steps": 3, "dry": 0, "pan1": -1}
SWEEP = s.tone(np.geomspace(50, 9000, RATE), harmonics=[1])


def sung(sound, **settings):
    return Harmonizer(**{"humanize": 0} | settings).process(sound)


def swings(voice, midi):
    """Of each cycle of something like a sine, in cents."""
    return s.cents(s.cycle_hz(voice), s.hz_of(midi))


@pytest.mark.parametrize("shifter", [PsolaShift, DlShift, PvShift, HarmShift])
@pytest.mark.parametrize("sound", [SWEEP, s.noise(1), s.guitar_chord(4), s.vowel(110)])
def test_with_no_shift_the_input_comes_back(shifter, sound):
    processor = shifter()
    late = processor.latency
    assert processor.process(sound)[late:] == pytest.approx(sound[:-late], abs=1e-5)


@pytest.mark.parametrize("ms", [5, 10, 30])
@pytest.mark.parametrize("hz", [90, 330])
def test_lookahead_is_the_delay_and_the_pitch_stays_right(ms, hz):
    shifter = PsolaShift(transpose=4, lookahead=ms)
    out = shifter.process(np.r_[s.noise(0.2), s.vowel(hz)])
    assert 1000 * shifter.latency / RATE == pytest.approx(ms, abs=1)
    assert np.flatnonzero(np.abs(out) > 1e-4)[0] == pytest.approx(shifter.latency, abs=2)
    assert s.off_pitch_db(out[RATE // 2 :], hz * 2 ** (4 / 12)) < -25
    assert Harmonizer(lookahead=ms).latency == Voices(lookahead=ms).latency < shifter.latency + 64


@pytest.mark.parametrize("semitones", [-12, -5, 7, 12])
def test_psola_keeps_its_peaks_near_the_singers(singing, semitones):
    out = PsolaShift(transpose=semitones).process(singing)
    assert np.abs(out).max() < 1.7 * np.abs(singing).max()


@pytest.mark.parametrize(("tune", "cents"), [(0, -24), (0.5, -12), (1, 0)])
def test_tune_pulls_the_voices_onto_their_notes(tune, cents):
    out = sung(s.vowel(s.hz_of(59.76)), tune=tune, **THIRD)[RATE // 2 :, 0]
    assert s.cents_off(out, 64) == pytest.approx(cents, abs=2)


def test_a_tuned_voice_keeps_the_singers_vibrato():
    bend = 0.5 * np.sin(2 * np.pi * 5.5 * s.times(3))
    out = sung(s.tone(s.hz_of(60.2 + bend), harmonics=[1]), tune=1, engine="dl", **THIRD)
    cents = swings(out[RATE:, 0], 64)
    assert (cents.mean(), cents.std()) == pytest.approx((0, 50 / 2**0.5), abs=7)


def test_just_temperament_makes_a_seventh_chord_pure():
    out = sung(s.tone(s.hz_of(67), 2), temperament="just", dry=0).sum(axis=1)[RATE // 2 :]
    pure = [2, -31.2, 0, -13.7]
    assert [s.cents_off(out, note) for note in (62, 65, 67, 71)] == pytest.approx(pure, abs=1.5)


def test_correct_tunes_the_lead_and_the_voices_follow():
    out = sung(s.vowel(s.hz_of(60.2)), correct=1, **THIRD | {"dry": 0.7})[RATE // 2 :]
    assert (s.cents_off(out[:, 1], 60), s.cents_off(out[:, 0], 64)) == pytest.approx((0, 0), abs=2)


def test_each_voice_has_its_own_vibrato():
    settings = {"steps": [3, 3], "pan2": 1, "vibrato_depth": 60, "engine": "dl"}
    own = {"vibrato_rates": [4, 7], "vibrato_delays": [0, 1000]}
    left, right = sung(s.sine(s.hz_of(60), 3), **THIRD | settings | own).T
    assert swings(s.during(right, 0.2, 0.9), 64).std() < 3
    for voice, hz in [(left, 4), (right, 7)]:
        cents = swings(s.during(voice, 1.3, 3), 64)
        assert s.peaks(cents - cents.mean(), 1, s.hz_of(64)) == pytest.approx([hz], abs=0.1)


def test_opposite_phases_bend_opposite_ways():
    settings = {"steps": [3, 3], "pan2": 1, "vibrato_depth": 60, "vibrato_phases": [0, 0.5]}
    out = sung(s.sine(s.hz_of(60), 2), engine="dl", **THIRD | settings)[RATE // 2 :]
    left, right = (swings(voice, 64)[:400] for voice in out.T)
    assert np.corrcoef(left, right)[0, 1] < -0.85


@pytest.mark.parametrize("choir", [2, 3, 4])
def test_a_choir_is_wider_but_no_louder(singing, choir):
    alone, many = (sung(singing, choir=n, **THIRD | {"pan1": 0}) for n in (1, choir))
    assert np.corrcoef(many.T)[0, 1] < 0.9 < np.corrcoef(alone.T)[0, 1]
    assert s.db(s.rms(many) / s.rms(alone)) == pytest.approx(0, abs=2)


def test_double_thickens_the_lead_on_its_own_note():
    plain, thick = (sung(s.vowel(220, 3), wet=0, double=amount) for amount in (0, 1))
    assert s.rms(thick - plain) > 0.4 * s.rms(plain)
    assert abs(s.cents_off((thick - plain)[:, 0], 57)) < 15


@pytest.mark.parametrize("dry", [0.7, 0])
def test_consonants_do_not_pile_up(dry):
    word = np.r_[s.vowel(220, 0.4), np.diff(s.noise(0.1, 0.03)), s.vowel(220, 0.2)]

    def hiss(**settings):
        return s.during(sung(word, **{"dry": dry} | settings), 0.45, 0.495)

    lead = hiss(dry=0.7, wet=0)
    assert s.rms(hiss(consonants="off")) > 1.3 * s.rms(lead)
    if dry:
        assert s.rms(hiss() - lead) < 0.05 * s.rms(lead)
    else:
        assert 0.3 < s.rms(hiss()) / s.rms(lead) < 1


def test_singers_come_and_go_without_a_click():
    harmonizer, tone = Harmonizer(engine="dl", **THIRD | {"dry": 0.7}), s.sine(s.hz_of(60), 2)
    changes = [{}, {"choir": 4}, {"double": 1}, {"correct": 1}, {"choir": 1, "double": 0}]
    blocks = []
    for change, block in zip(changes, np.split(tone, len(changes)), strict=True):
        harmonizer.set(**change)
        blocks.append(harmonizer.process(block))
    assert s.sharpest_corner(np.concatenate(blocks)[RATE // 4 :, 0]) < 0.01
