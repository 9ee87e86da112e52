import numpy as np
import pytest

import sounds as s
from descant import DlShift
from sounds import RATE


def test_ratio_and_transpose_are_one_setting(play):
    out = play("dlshift~ -transpose -5", s.sine(400), messages=["ratio 1.5"]).signals[0]
    assert s.peaks(out[RATE // 4 :], 1) == pytest.approx(600, abs=0.3)
    shifter = DlShift(ratio=2)
    assert shifter.settings["transpose"] == 12
    shifter.set(transpose=-12)
    assert shifter.settings["ratio"] == 0.5


@pytest.mark.parametrize("hz", [41, 65, 196, 1047])
@pytest.mark.parametrize("semitones", [-12, -5, 4, 12])
def test_splicing_keeps_bass_and_soprano_on_pitch_and_at_level(hz, semitones):
    sound = s.vowel(hz, 1.5)
    out = DlShift(transpose=semitones).process(sound)[RATE // 2 :]
    assert s.off_pitch_db(out, hz * 2 ** (semitones / 12)) < -35
    assert abs(s.db(s.rms(out) / s.rms(sound))) < 0.5


def test_splice_0_is_two_taps_with_a_cosine_crossfade():
    sound, ratio = s.tone(196), 2 ** (4 / 12)
    out = DlShift(transpose=4, splice=0).process(sound)

    now, sweep = np.arange(RATE), 2206 - 128
    textbook = np.zeros(RATE)
    for offset in (0, 0.5):
        phase = ((now - 16) * (1 - ratio) / sweep + offset) % 1
        textbook += np.sin(np.pi * phase) ** 2 * np.interp(now - 64 - phase * sweep, now, sound)
    assert s.db(s.rms((out - textbook)[4000:]) / s.rms(sound)) < -40


@pytest.mark.parametrize(("hz", "semitones"), [(12000, 12), (15000, 12), (7000, 24), (18000, 5)])
def test_what_would_alias_is_filtered_out(hz, semitones):
    out = DlShift(transpose=semitones).process(s.sine(hz))
    assert s.db(s.rms(out[RATE // 4 :]) / s.rms(s.sine(hz))) < -55


def test_interpolation_keeps_treble_clean():
    out = DlShift(transpose=-3).process(s.sine(9000))[RATE // 4 :]
    assert abs(s.db(s.rms(out) / s.rms(s.sine(9000)))) < 0.2
    assert s.off_pitch_db(out, 9000 * 2 ** (-3 / 12)) < -40


@pytest.mark.parametrize("flags", ["", "-splice 0", "-window 100"])
def test_a_click_arrives_after_the_reported_latency(play, flags):
    click = np.eye(1, RATE // 4, 1000)[0]
    result = play(f"dlshift~ {flags}", click, outlets="~m", messages=["latency"])
    [(ms,)] = result.sent("latency")
    assert np.allclose(result.signals[0], np.roll(click, round(ms * RATE / 1000)), atol=1e-6)


@pytest.mark.parametrize("splice", [0, 1])
@pytest.mark.parametrize(
    "change", [{"window": 15}, {"window": 200}, {"transpose": -24}, {"transpose": 12}, "splice"]
)
def test_changes_do_not_click(splice, change):
    shifter = DlShift(transpose=3, splice=splice)
    sound = s.sine(150)
    first = shifter.process(sound[:20011])
    shifter.set(**({"splice": 1 - splice} if change == "splice" else change))
    assert s.sharpest_corner(np.r_[first, shifter.process(sound[20011:])][4000:]) < 0.03


def test_a_new_window_brings_its_latency_even_at_unison():
    shifter, sound = DlShift(), s.noise(1)
    shifter.process(sound)
    shifter.set(window=80)
    out = shifter.process(sound)
    assert np.allclose(out[RATE // 2 :], np.roll(sound, shifter.latency)[RATE // 2 :], atol=1e-6)


def test_clear_empties_the_line(play):
    burst = np.r_[s.sine(300, 0.2), s.silence(0.2)]
    kept = play("dlshift~ -window 200", burst).signals[0]
    cleared = play("dlshift~ -window 200", burst, messages=[(0.205, "clear")]).signals[0]
    assert s.rms(s.during(kept, 0.21, 0.25)) > 0.3
    assert not s.during(cleared, 0.21, 0.4).any()
