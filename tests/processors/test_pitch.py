"""The signal outlets of `pitchdetect~`."""

import numpy as np
import pytest

import sounds as s
from descant import PitchDetect, pd
from sounds import LIBRARY, RATE, ROOT

METHODS = PitchDetect.parameters["method"].choices


def heard(sound, rate=RATE, after=0.3, **settings):
    return PitchDetect(rate, **settings).process(sound).hz[round(after * rate) :]


def worst_cents(sound, hz, rate=RATE, **settings):
    return np.abs(s.cents(heard(sound, rate, **settings), hz)).max()


@pytest.mark.parametrize("rate", [16000, 44100, 48000, 192000])
@pytest.mark.parametrize("lowest_harmonic", [1, 2])
def test_steady_tones_read_within_a_cent(rate, lowest_harmonic):
    for hz in np.geomspace(30, 4200, 17):
        if lowest_harmonic == 1 or 3 * hz < 0.45 * rate:
            sound = s.tone(hz, 0.5, range(lowest_harmonic, 13), rate)
            assert worst_cents(sound, hz, rate, min=30, max=4200) < 1, hz


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("hz", [82.4, 220, 1046.5])
def test_every_method_hears_bass_and_soprano_in_pd(play, method, hz):
    result = play(f"pitchdetect~ -method {method}", s.vowel(hz, 0.5), outlets="~~~m")
    pitch, level, clarity = (signal[RATE // 4 :] for signal in result.signals)
    assert np.abs(s.cents(pitch, hz)).max() < 1
    assert level == pytest.approx(s.rms(s.vowel(hz)), rel=0.02)
    assert clarity.min() > 0.8
    assert [note for note, _ in result.sent("note")] == [round(69 + s.cents(hz, 440) / 100)]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_copes_with_a_weak_or_missing_fundamental_and_with_noise(method):
    weak = s.tone(147, gain=lambda k, _: {1: 0.25, 2: 1, 3: 0.3, 4: 0.5}.get(k, 0.05))
    assert worst_cents(weak, 147, method=method) < 1
    assert worst_cents(s.tone(147, harmonics=range(2, 9)), 147, method=method) < 1
    assert worst_cents(s.tone(220) + s.noise(1, 0.1), 220, method=method) < 25


@pytest.mark.parametrize("method", METHODS)
def test_every_method_follows_a_singer_whatever_the_gain_or_offset(singing, method):
    usual = heard(singing, method=method)
    assert np.mean(usual > 0) > 0.8
    for changed in (0.1 * singing, singing + 0.3):
        assert np.mean(np.abs(heard(changed, method=method) - usual) <= 0.003 * usual) > 0.99


@pytest.mark.parametrize("method", METHODS)
def test_silence_and_noise_have_no_pitch(method):
    silent = PitchDetect(method=method, threshold=0).process(s.silence(0.3))
    assert not np.any(silent[:3])
    noisy = PitchDetect(method=method).process(s.noise(2))
    assert np.mean(noisy.hz > 0) < 0.01
    assert np.median(noisy.clarity) < 0.5
    assert noisy.notes == []


@pytest.mark.parametrize("method", METHODS)
def test_a_clean_sine_is_clear(method):
    pitch = PitchDetect(method=method).process(s.sine(440))
    assert pitch.clarity[RATE // 4 :].min() > 0.95
    assert pitch.hz[-1] == pytest.approx(440, abs=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_a_41_hz_sawtooth(play, method):
    saw = s.times(1) * 41 % 1 - 0.5
    hz = play(f"pitchdetect~ -min 30 -method {method}", saw).signals[0][RATE // 2 :]
    assert np.abs(s.cents(hz, 41)).max() < 5


def test_a_very_low_pulse_train_is_not_lost_between_its_pulses():
    assert worst_cents(s.tone(30, 1, range(1, 40), gain=lambda *_: 1), 30, min=30, max=4200) < 1


def test_methods_switch_without_a_gap(play):
    switches = [(0.3 + k / 10, f"method {name}") for k, name in enumerate([*METHODS[1:], "track"])]
    result = play("pitchdetect~", s.vowel(196), outlets="~--m", messages=switches)
    assert np.abs(s.cents(result.signals[0][RATE // 5 :], 196)).max() < 1
    assert len(result.sent("note")) == 1


def test_it_locks_soon_and_trails_a_glide_by_its_latency():
    start = heard(np.r_[s.silence(0.1), s.vowel(220, 0.2)], after=0.1)
    assert np.abs(s.cents(s.during(start, 0.015, 0.2), 220)).max() < 50

    glide = 220 * 2 ** s.times(1)
    behind_ms = 1000 * np.median(np.log2(glide[RATE // 2 :] / heard(s.tone(glide), after=0.5)))
    assert behind_ms == pytest.approx(1000 * PitchDetect().latency / RATE, abs=5)


def test_min_and_max_bound_the_search():
    assert not heard(s.sine(100), min=200).any()
    assert not heard(s.sine(1000), max=600).any()


def test_threshold_silences_what_is_quieter():
    quiet = 0.02 * s.sine(330)
    assert heard(quiet, threshold=0.006).all()
    assert not heard(quiet, threshold=0.008).any()


@pytest.mark.parametrize("method", METHODS)
def test_bias_chooses_between_octaves(method):
    undertone = {"amdf": 0.08, "cepstrum": 0.4}.get(method, 0.22)
    growl = s.tone(440) + undertone * s.tone(220, harmonics=[1, 3, 5])
    assert np.median(heard(growl, method=method, bias=0.05, min=150)) == pytest.approx(220, abs=1)
    assert np.median(heard(growl, method=method, bias=2, min=150)) == pytest.approx(440, abs=4)


def test_the_octave_guard_folds_a_slip_but_follows_a_leap():
    def line(seconds):
        return np.r_[s.tone(441, 0.4), s.tone(882, seconds), s.tone(441, 0.2)]

    assert heard(line(12 / 441), method="amdf").max() < 470
    assert heard(line(44 / 441), method="amdf").max() == pytest.approx(882, abs=20)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("start", "leap"), [(43, 19), (49, 24), (67, 12), (72, 12), (79, -19)])
@pytest.mark.parametrize("gap", [0, 0.08])
def test_a_wide_leap_is_not_read_as_a_multiple_of_its_period(method, start, leap, gap):
    sound = np.r_[s.tone(s.hz_of(start), 0.8), s.silence(gap), s.tone(s.hz_of(start + leap), 0.5)]
    hz = PitchDetect(method=method).process(sound).hz[-round(0.35 * RATE) :]
    assert np.abs(s.cents(hz, s.hz_of(start + leap))).max() < 5


def test_the_median_removes_a_blip():
    blip = np.r_[s.tone(441, 0.4), s.tone(588, 15 / 588), s.tone(441, 0.2)]
    assert heard(blip, median=1).max() > 570
    assert heard(blip, median=31) == pytest.approx(441, abs=8)


def test_confidence_ignores_small_moves_only():
    sound = np.r_[s.wavering(60, 25, seconds=1), s.wavering(64, 25, seconds=1)]
    hz = heard(sound, after=0, confidence=1)
    for start, midi in [(0.3, 60), (1.3, 64)]:
        [steady] = np.unique(s.during(hz, start, start + 0.7))
        assert abs(s.cents(steady, s.hz_of(midi))) < 100


def test_hold_keeps_the_pitch_but_ends_the_note(play):
    sound = np.r_[s.tone(330, 0.4), s.silence(0.4)]
    result = play("pitchdetect~ -hold 1", sound, outlets="~~~m")
    hz, level, clarity = (signal[-1] for signal in result.signals)
    assert (abs(s.cents(hz, 330)) < 10, level < 1e-4, clarity) == (True, True, 0)
    assert result.sent("note")[-1] == (64, 0)


def test_a_soft_note_after_a_loud_one_is_heard():
    assert worst_cents(np.r_[s.tone(220), 0.01 * s.tone(330)], 330, after=1.2) < 1


@pytest.mark.parametrize("block", ["4096", "256 1 4", "32 1 0.5"])
def test_block_and_rate_can_change_while_dsp_runs(play, block):
    change = (0.4, f"; descant-block set {block}")
    result = play("pitchdetect~", s.tone(330), outlets="~--m", messages=[change])
    assert np.abs(s.cents(s.during(result.signals[0], 0.75, 1), 330)).max() < 1
    assert sum(1 if velocity else -1 for _, velocity in result.sent("note")) == 1


@pytest.mark.parametrize("method", METHODS)
def test_the_curve_dips_at_the_period(method):
    detector = PitchDetect(method=method)
    assert np.all(detector.curve().depth == 1)
    detector.process(s.tone(200, 0.3))
    lag_ms, depth = detector.curve(1000)
    near = (lag_ms > 2) & (lag_ms < 8)
    assert lag_ms[near][depth[near].argmin()] == pytest.approx(5, abs=0.1)
    assert np.ptp(depth[near]) > 0.5


def test_the_curve_goes_to_a_pd_array():
    sound, detector = s.tone(200, 6400 / RATE), PitchDetect()
    detector.process(sound)
    ask = [(6401 / RATE, "curve curve, curve nowhere")]
    patch = ROOT / "tests/patches/lag-curve.pd"
    result = pd.run(patch, sound, messages=ask, seconds=0.2, path=[LIBRARY])
    assert np.array_equal(result.signals[0][6464:6528], detector.curve(64).depth)
    assert result.errors == ["pitchdetect~: there is no array named 'nowhere'"]
