"""The plug-in under each of VST3's calls, in a host that also watches its audio thread."""

import sys

import numpy as np
import pytest
from daw import HIDDEN, Daw

import sounds as s
from classes import BY_NAME
from sounds import RATE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the watch is built on Linux")
LIVE = BY_NAME["descant-live"]
NOTE = s.vowel(s.hz_of(67), 1)
NOTHING = s.silence(0.01)


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("DESCANT_HOME", str(tmp_path))


@pytest.mark.parametrize(("value", "db"), [(127, 0), (100, -13), (64, -30)])
def test_cc_7_is_the_volume(value, db):
    daw = Daw(volume=6)
    assert daw.cc(7, value)
    assert np.array_equal(daw.play(NOTE), Daw(volume=db).play(NOTE))
    assert daw.get("volume") == str(db)


def test_every_cc_sets_what_it_sets_in_the_instrument():
    daw, live, moved = Daw(), LIVE(), set()
    # The wheel has a test of its own, and taps need time to pass.
    for number in set(range(2, 120)) - {81}:
        for value in (127, 0, 70, 5):
            live._act("midi", 176, number, value)
            told = [event for event in live._take_events() if event.selector in LIVE.parameters]
            assert daw.cc(number, value) or not told
            daw.play(NOTHING)
            for event in told:
                moved.add(event.selector)
                assert daw.value(event.selector) == pytest.approx(event.atoms[0], abs=0.005)
    assert {"volume", "key", "mode", "delay1", "wet", "sustain", "correct"} <= moved


@pytest.mark.parametrize(
    ("effect", "name"), [("harmonizer", "vibrato_depth"), ("tuner", "vibrato")]
)
def test_the_wheel_keeps_its_released_range(effect, name):
    daw = Daw(effect)
    daw.cc(1, 127)
    daw.play(NOTHING)
    assert daw.get(name) == "200"


def test_a_host_that_sends_every_parameter_back_plays_no_cc():
    daw = Daw(volume=6, delay1=1500)
    daw.cc(20, 0)
    daw.play(NOTHING)
    state = daw.save()
    daw.pending = {
        identity: [(0, float(np.float32(daw.reading(name))))]
        for name, (identity, _) in daw.parameters.items()
    }
    daw.play(NOTHING)
    assert daw.save() == state


def test_the_parameters_for_ccs_are_hidden_and_come_last():
    hidden = [bool(flags & HIDDEN) for _, flags in Daw().parameters.values()]
    assert hidden == sorted(hidden)
    assert hidden.index(True) >= 74


@pytest.mark.parametrize(("rate", "wanted"), [(5.5, 4.7), (8, 7.2), (3, 2.2)])
def test_vibrato_rate_acts_after_a_preset_that_gives_each_voice_its_own(rate, wanted):
    alone = {"dry": 0, "reverb": 0, "humanize": 0, "choir": 1, "mode": "scale", "voices": 1}
    daw = Daw(preset="Large choir", key="C", vibrato_depth=60, **alone)
    daw.play(NOTHING)
    daw.set(vibrato_rate=rate)
    voice = daw.play(s.vowel(s.hz_of(60), 3))[0, RATE:]
    spectrum = np.fft.rfft(voice * np.hanning(len(voice)))
    spectrum[abs(np.fft.rfftfreq(len(voice), 1 / RATE) - s.hz_of(64)) > 60] = 0
    cycles = s.cycle_hz(np.fft.irfft(spectrum))[50:-50]
    assert s.peaks(cycles - cycles.mean(), 1, s.hz_of(64))[0] == pytest.approx(wanted, abs=0.15)


@pytest.mark.parametrize("effect", ["harmonizer", "tuner"])
def test_the_audio_thread_formats_nothing_for_any_parameter_program_cc_or_note(effect):
    """The host checks after each block. Min above Max is refused, as are the last two notes."""
    daw = Daw(effect)
    notes = [(0, 0, 60, 0.8), (9, 3, 60, 0), (9, -1, 64, 7), (9, 0, 300, 1), (9, 0, -1, 1)]
    for name, (identity, _) in daw.parameters.items():
        for position in np.linspace(1, 0, 11 if name == "preset" else 3):
            daw.pending = {identity: [(5, position)]}
            assert np.isfinite(daw.play(NOTE[:128], notes)).all()
    assert daw.library.offence() == b""
