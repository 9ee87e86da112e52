"""The delays, the vibrato and the mixer: each abstraction in Pd, and its twin in Python."""

import numpy as np
import pytest

import descant
import sounds as s
from descant import QuadDelay, Vibrato, VoiceMixer
from sounds import RATE

CLICK = np.eye(1, RATE)[0]


def flags(settings):
    return " ".join(f"-{name} {value}" for name, value in settings.items())


@pytest.fixture(params=["pd", "python"])
def delays(request, play):
    def run(sound, **settings):
        if request.param == "python":
            return QuadDelay(**settings).process(np.tile(sound, (4, 1)).T).T
        return play(f"quaddelay~ {flags(settings)}", *[sound] * 4, outlets="~~~~").signals

    return run


def echoes(signal):
    return {round(1000 * i / RATE): round(float(signal[i]), 4) for i in np.flatnonzero(signal)[:3]}


def test_each_voice_has_its_own_time_and_feedback(delays):
    out = delays(
        CLICK, delay1=100, feedback1=0.5, delay2=30, delay4=1, feedback4=0.9, feedback3=0.9
    )
    assert list(map(echoes, out)) == [
        {100: 1, 200: 0.5, 300: 0.25},
        {30: 1},
        {0: 1},
        {1: 1, 2: 0.9, 3: 0.81},
    ]


def test_fixed_mode_spaces_the_voices_by_the_first_delay(delays):
    out = delays(CLICK, mode="fixed", delay1=70, delay2=5)
    assert list(map(echoes, out)) == [{70: 1}, {140: 1}, {210: 1}, {280: 1}]


def test_manual_times_come_back_after_fixed_mode(play):
    messages = ["delay1 70", "delay2 5", "mode fixed", "mode manual"]
    out = play("quaddelay~", None, CLICK, outlets="-~", messages=messages).signals[0]
    assert echoes(out) == {5: 1}


def test_a_new_delay_time_does_not_click(play):
    messages = [(0.5, "delay1 133"), (0.503, "delay1 7"), (0.7, "delay1 0")]
    out = play("quaddelay~ -delay1 20", s.sine(200), messages=messages).signals[0]
    assert s.sharpest_corner(out[4000:]) < 0.005


def test_feedback_dies_away_to_exact_zeros():
    voices = np.tile(np.r_[s.noise(0.1), s.silence(8)], (4, 1)).T
    out = QuadDelay(delay1=10, feedback1=0.95).process(voices)[:, 0]
    assert out[RATE : 2 * RATE].any()
    assert not out[-RATE:].any()
    assert np.abs(out[out != 0]).min() > np.finfo(np.float32).tiny


def test_vibrato_has_its_rate_and_depth(play):
    sound, semitones = play("vibrato~ -rate 4 -depth 60", s.sine(880, 2), outlets="~~").signals
    assert np.allclose(semitones, 0.6 * np.sin(2 * np.pi * 4 * s.times(2)), atol=1e-4)
    bend = s.cents(s.cycle_hz(sound[RATE // 4 :]), 880)
    assert (bend.min(), bend.max()) == pytest.approx((-60, 60), abs=1)
    assert np.allclose(Vibrato(rate=4, depth=60).process(s.sine(880, 2)).sound, sound, atol=1e-3)


@pytest.fixture(params=["pd", "python"])
def gains(request, play):
    """The left and right gain of the dry sound and of each voice."""

    def run(**settings):
        inputs = np.eye(5)
        if request.param == "python":
            return VoiceMixer(**settings).process(inputs[0], inputs[1:].T)
        return np.transpose(play(f"voicemixer~ {flags(settings)}", *inputs, outlets="~~").signals)

    return run


def test_levels_and_pans(gains):
    levels = {"level1": 1, "level2": 0.5, "level3": 1, "level4": 0}
    out = gains(dry=1, wet=0.5, pan1=-1, pan2=1, pan3=0, **levels)
    assert np.allclose(out, [[1, 1], [0.5, 0], [0, 0.25], [0.125**0.5] * 2, [0, 0]], atol=1e-6)


def test_moving_a_fader_does_not_click(play):
    messages = [(0.3, "dry 0"), (0.5, "pan1 1"), (0.7, "wet 0")]
    left = play("voicemixer~", s.sine(200), s.sine(200), messages=messages).signals[0]
    assert s.sharpest_corner(left) < 0.003


def test_panic_zeroes_the_levels_and_tells_the_delays(play):
    messages = [(0.5, "panic"), (0.6, "wet 1"), (0.8, "level1 1")]
    result = play("voicemixer~", s.sine(200), s.sine(300), outlets="~-m", messages=messages)
    assert not s.during(result.signals[0], 0.5, 0.79).any()
    assert s.peaks(s.during(result.signals[0], 0.85, 1), 1) == pytest.approx(300, abs=1)
    assert result.sent("clear") == [()]


def test_the_limiter_passes_quiet_sound_and_holds_loud_sound_without_distorting(play):
    quiet, loud = s.sine(110, 0.5), 2.6 * s.sine(110, 0.5)
    sound = np.r_[quiet, loud, quiet]
    result = play("descant_limiter~", sound, 0.5 * sound, outlets="~~m", messages=[(1, "peaks")])
    left, right = result.signals
    assert left[: len(quiet)] == pytest.approx(quiet)
    assert np.abs(left).max() == pytest.approx(0.95)
    hz, level = s.spectrum(s.during(left, 0.6, 1))
    assert s.db(level[hz > 200].max() / level.max()) < -40
    assert right == pytest.approx(0.5 * left)
    assert left[-8000:] == pytest.approx(quiet[-8000:])
    assert result.sent("peaks") == [pytest.approx((1.3, 0.65), abs=1e-3)]


@pytest.mark.parametrize(("box", "inputs"), [("voicemixer~", 5), ("harmonizer~", 1)])
def test_peaks_are_measured_after_the_faders(play, box, inputs):
    messages = [
        "wet 1, level1 1, level2 0.5, level3 0.25, level4 0, peaks",
        (0.2, "peaks"),
        (0.9, "peaks"),
    ]
    result = play(box, *[s.tone(262)] * inputs, outlets="--m", messages=messages)
    tolerance = 0.01 if inputs == 5 else 0.4
    assert result.sent("peaks")[::2] == [
        (0,) * 4,
        pytest.approx((0.5, 0.25, 0.125, 0), rel=tolerance),
    ]


def hall(sound, **settings):
    return descant.Reverb(**{"level": 1, "dry": 0} | settings).process(sound)


def decay_seconds(tail):
    """From the fall between -5 and -35 dB of the energy that is still to come."""
    left = 10 * np.log10(np.cumsum(tail[::-1] ** 2.0)[::-1] / np.sum(tail**2.0) + 1e-20)
    return 2 * np.count_nonzero((left < -5) & (left > -35)) / RATE


@pytest.mark.parametrize("decay", [0.5, 2, 6])
def test_the_reverb_lasts_as_long_as_it_says_and_is_no_louder_for_it(decay):
    burst = np.r_[np.convolve(s.noise(0.02), np.hanning(40)), s.silence(1.2 * decay)]
    assert decay_seconds(hall(burst, decay=decay)[:, 0]) == pytest.approx(decay, rel=0.1)
    steady = np.convolve(s.noise(4), np.hanning(20) / 4)
    assert s.db(s.rms(hall(steady, decay=decay)[2 * RATE :]) / s.rms(steady)) == pytest.approx(
        0, abs=2.5
    )


def test_the_reverb_is_late_dense_wide_and_darkens():
    tail = hall(np.r_[1.0, s.silence(2)], predelay=50)
    assert not s.during(tail, 0, 0.05).any()
    left, right = s.during(tail, 0.2, 0.3).T
    assert np.mean(np.abs(left) > left.std()) > 0.27, "noise has 0.32, and single echoes far less"
    assert abs(np.corrcoef(left, right)[0, 1]) < 0.2
    assert decay_seconds(np.diff(tail[:, 0], 3)) < 0.6 * decay_seconds(tail[:, 0])
