"""The plug-in's latency: that it stays, that it is true, and when the host is told of it."""

import sys

import numpy as np
import pytest

import sounds as s
from classes import BY_NAME
from daw import LATENCY_CHANGED, VALUES_CHANGED, Daw
from sounds import RATE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the watch is built on Linux")
LIVE = BY_NAME["descant-live"]
HISS = s.noise(0.3)
PAUSE = s.silence(0.4)
ONE_VOICE = {"preset": "Duet in thirds", "key": "C", "dry": 0, "humanize": 0, "delay1": 0}


def lag(heard, sound):
    size = 2 * len(sound)
    return np.fft.irfft(np.fft.rfft(heard, size) * np.fft.rfft(sound, size).conj()).argmax()


def true_latency(daw):
    return lag(daw.play(HISS)[0], HISS)


def restarts(daw):
    return sum(bool(flags & LATENCY_CHANGED) for flags in daw.restarts)


@pytest.mark.parametrize(("rate", "frames"), [(44100, 798), (48000, 864)])
@pytest.mark.parametrize("way", ["set", "automate"])
def test_no_program_or_switch_moves_the_lead_or_the_latency(rate, frames, way):
    daw = Daw(rate=rate)
    programs = [("preset", daw.text("preset", tenth / 10)) for tenth in range(11)]
    switches = [("engine", engine) for engine in LIVE.parameters["engine"].choices]
    switches += [("correct", "on"), ("engine", "pv"), ("min", 30), ("bypass", "on")]
    for name, text in [*programs, *switches]:
        daw.set(**{name: text}) if way == "set" else daw.automate(name, text)
        daw.automate("wet", 0, frame=0)
        daw.play(s.silence(0.05))
        assert (true_latency(daw), daw.ask_latency()) == (frames, frames), (name, text)
    assert restarts(daw) == 0


def test_the_lead_keeps_its_time_while_correct_is_switched():
    daw, heard = Daw(wet=0, dry=1), []
    for correct in ("off", "on", "off"):
        daw.set(correct=correct)
        heard.append(daw.play(HISS)[0])
    wanted = np.tile(HISS, 3)[: -daw.latency]
    assert s.rms(np.hstack(heard)[daw.latency :] - wanted) < 0.01 * s.rms(wanted)


def lateness_ms(**settings):
    """Of one voice, beyond the latency. A consonant passes unshifted, but for the delay line."""
    daw = Daw(**ONE_VOICE | {"consonants": 1, "release": 2000} | settings)
    daw.play(s.vowel(s.hz_of(60), 0.4))
    heard = daw.play(np.r_[s.silence(0.1), HISS])[0, len(s.silence(0.1)) :]
    return 1000 * (lag(heard, HISS) - daw.latency) / RATE


@pytest.mark.parametrize(
    ("engine", "settings", "late_ms"),
    [
        ("psola", {}, 0),
        ("psola", {"lookahead": 5}, 0),
        ("dl", {"steps1": 1}, 0),
        ("dl", {"steps1": 1, "lookahead": 40}, 0),
        ("harm", {}, 15.9),
        ("harm", {"lookahead": 33}, 0),
        ("harm", {"delay1": 30}, 30),
        ("pv", {}, 22.9),
        ("pv", {"lookahead": 40}, 0),
        ("pv", {"delay1": 30}, 30),
    ],
)
def test_the_voices_are_in_time_where_the_lookahead_or_their_delay_leaves_room(
    engine, settings, late_ms
):
    assert lateness_ms(engine=engine, **settings) == pytest.approx(late_ms, abs=0.1)


def test_a_slow_shifters_echoes_keep_their_beat():
    """The instrument is later by the whole of its shifter's latency."""
    echoes = {"engine": "harm", "delay1": 83, "feedback1": 0.6, "dry": 0, "key": "C"}
    daw, sound = Daw(preset="Duet in thirds", **echoes), np.r_[s.vowel(262, 0.3), PAUSE, PAUSE]
    live = LIVE(volume=0)
    live._act("preset", 2)
    live.set(**echoes)
    wanted = live._process([sound.astype(np.float32), 0 * sound.astype(np.float32)])[0][0]
    sooner = live.latency - daw.latency
    assert s.rms(wanted[-len(PAUSE) :]) > 1e-4
    assert daw.play(sound)[0, :-sooner] == pytest.approx(wanted[sooner:], abs=1e-5)


@pytest.mark.parametrize(("effect", "plain"), [("harmonizer", "wet"), ("tuner", "amount")])
@pytest.mark.parametrize("way", ["set", "automate"])
def test_a_sweep_of_the_lookahead_restarts_once_and_the_latency_is_true_throughout(
    effect, plain, way
):
    daw = Daw(effect, **{plain: 0})
    first = true_latency(daw)
    for ms in np.linspace(20, 35, 48).round(1):
        daw.set(lookahead=ms) if way == "set" else daw.automate("lookahead", ms)
        assert lag(daw.play(HISS[:2048])[0], HISS[:2048]) == daw.ask_latency() == first
    daw.play(PAUSE)
    assert restarts(daw) == 1
    assert true_latency(daw) == daw.latency == Daw(effect, lookahead=35).latency
    daw.set(bypass="on")
    assert true_latency(daw) == daw.latency
    assert restarts(daw) == 1


def test_automation_that_repeats_the_lookahead_does_not_put_it_off():
    daw = Daw()
    for block in range(40):
        daw.automate("lookahead", 10 if block else 17)
        daw.play(HISS[:512])
    assert (restarts(daw), daw.latency) == (1, LIVE(lookahead=10).latency)


def test_a_host_that_cannot_wake_the_controller_is_told_at_once_and_once():
    daw = Daw(deaf=True, wet=0)
    daw.active = False
    for ms in range(20, 36):
        daw.play(HISS[:512])
        daw.set(lookahead=ms)
    assert restarts(daw) == 1
    assert true_latency(daw) == daw.ask_latency() == LIVE(lookahead=35).latency


def test_a_state_with_another_lookahead_restarts_once():
    daw = Daw()
    daw.play(PAUSE)
    assert daw.load(Daw(lookahead=8, wet=0).save())
    assert true_latency(daw) == daw.latency == LIVE(lookahead=8).latency
    daw.play(PAUSE)
    assert restarts(daw) == 1


@pytest.mark.parametrize("cc", [False, True])
def test_the_host_is_told_of_values_that_a_program_change_or_a_cc_has_set(cc):
    daw = Daw()
    daw.cc(31, 127) if cc else daw.automate("preset", "Robot")
    daw.play(PAUSE)
    assert (daw.restarts, daw.get("correct")) == ([VALUES_CHANGED], "on")
