"""The patches beside the instrument do what they say."""

import numpy as np
import pytest
import soundfile

import sounds as s
from descant import pd
from panels import Panel, listener, states
from sounds import LIBRARY, RATE


def example(tmp_path, name, sound, *messages):
    """With the microphone for a singer, and a bare dac~ for the speakers."""
    text = (LIBRARY / f"examples/{name}.pd").read_text()
    text = text.replace("demo/speakers~", "dac~").replace("demo/singer~", "adc~ 1")
    (tmp_path / "example.pd").write_text(text)
    folders = [LIBRARY, LIBRARY / "examples"]
    result = pd.run_patch(tmp_path / "example.pd", sound, messages=messages, path=folders)
    assert result.errors == []
    return result.signals[0]


def test_hard_tuning_flattens_a_vibrato(tmp_path):
    sound = s.tone(s.hz_of(64 + 0.3 * np.sin(2 * np.pi * 5 * s.times(1))), harmonics=[1])
    cycles = s.cycle_hz(s.during(example(tmp_path, "hard-tuning", sound), 0.3, 1))
    assert np.abs(s.cents(cycles, s.hz_of(64))).max() < 6


def test_the_midi_choir_sings_the_keys(tmp_path):
    out = example(tmp_path, "midi-choir", s.vowel(s.hz_of(60)), "; #notein 55 90 1, 64 90 1")
    assert all(abs(s.cents_off(s.during(out, 0.4, 1), pitch)) < 15 for pitch in (55, 64))


def test_the_synthesizer_follows_an_octave_below(tmp_path):
    out = example(tmp_path, "voice-to-synthesizer", np.r_[0.4 * s.sine(440), s.silence(0.5)])
    assert s.cents_off(s.during(out, 0.3, 1), 57) == pytest.approx(0, abs=2)
    assert 0.03 < s.rms(s.during(out, 0.3, 1)) < 0.4
    assert s.rms(s.during(out, 1.3, 1.5)) < 1e-4


def test_the_arpeggios_go_on_after_the_singer(tmp_path):
    out = example(tmp_path, "feedback-arpeggios", np.r_[s.vowel(262, 0.3), s.silence(1.5)])
    assert s.rms(s.during(out, 1.3, 1.8)) > 0.003


def test_the_own_table_sings_organum(tmp_path):
    out = example(tmp_path, "own-chord-table", s.tone(s.hz_of(62)))
    assert all(abs(s.cents_off(s.during(out, 0.4, 1), pitch)) < 3 for pitch in (50, 57, 69))


def test_the_cue_list_plays_the_instrument(tmp_path):
    (tmp_path / "listener.pd").write_text(listener("descant-live"))
    others = ["-open", LIBRARY / "descant-live.pd", "-open", tmp_path / "listener.pd"]
    pedal = [(time, "; #ctlin 67 127 1, 67 0 1") for time in (0, 0.2, 0.4, 4.6, 4.8)]
    patch = LIBRARY / "examples/cue-list.pd"
    result = pd.run_patch(patch, messages=pedal, seconds=5, path=[LIBRARY], options=others)
    cues = [("input", 4), ("preset", 2), ("preset", 4), ("freeze", 1), ("dry", 0.2), ("preset", 6)]
    shown = iter(states(result.console))
    assert all(cue in shown for cue in [*cues, ("input", 0)])
    assert result.errors == []


def test_the_first_cue_lets_go_of_a_later_cues_freeze(tmp_path):
    first = (LIBRARY / "examples/cues.txt").read_text().split(";")[0]
    live = Panel("descant-live.pd", "descant-live", tmp_path)
    shown = states(live(messages=["freeze 1", f"; {first}"], seconds=0.1).console)
    assert [state[1] for state in shown if state[0] == "freeze"] == [0, 1, 0]


def test_pitchscope_draws_the_waveform_spectrum_and_lag_curve(tmp_path):
    # The views have local names, so this copy gives them plain ones.
    (tmp_path / "scope.pd").write_text((LIBRARY / "pitchscope.pd").read_text().replace("\\$0", "x"))
    (tmp_path / "listener.pd").write_text(listener("x").replace("x-state", "x-roll"))
    views = ("wave", "spectrum", "curve")
    messages = [(0.9, f"; x-{view} write {tmp_path}/{view}.txt") for view in views]
    result = pd.run_patch(
        tmp_path / "scope.pd",
        s.sine(s.hz_of(69.2)),
        messages=["; descant-scope input 1", *messages],
        path=[LIBRARY],
        options=["-open", tmp_path / "listener.pd"],
    )
    wave, spectrum, curve = (np.loadtxt(tmp_path / f"{view}.txt") for view in views)
    assert wave == pytest.approx(0.5 * np.cos(2 * np.pi * 445.1 * s.times(800 / RATE)), abs=0.02)
    assert spectrum.argmax() == round(445.1 / RATE * 2048)
    assert 10 + curve[10:40].argmin() == round(199 * 60 / 445.1)
    assert states(result.console)[-1] == pytest.approx((69.2, 0), abs=0.01)
    assert result.errors == []


@pytest.mark.parametrize("reference", ["notes", "sound"])
@pytest.mark.parametrize(
    ("sung", "controls", "score"),
    [
        ([60, 64], "tolerance 50", 100),
        ([60, 63.3], "tolerance 50", 50),
        ([60, 63.3], "tolerance 80", 100),
        ([48, 52], "octaves 0", 0),
        ([48, 52], "octaves 1", 100),
    ],
)
def test_practice_scores_the_singer(tmp_path, reference, sung, controls, score):
    file = tmp_path / {"notes": "tune.txt", "sound": "tune.wav"}[reference]
    (tmp_path / "tune.txt").write_text("C4 1\nE4 1")
    soundfile.write(tmp_path / "tune.wav", s.melody([60, 64], 1), RATE)
    singing = np.r_[s.silence(2.03), s.melody(sung, 1), s.silence(0.3)]
    practice = Panel("practice.pd", "descant-practice", tmp_path)
    result = practice(singing, messages=[[reference, file], controls, "start"])
    shown = states(result.console)
    assert [state[1] for state in shown if state[0] == "score"][-1] == pytest.approx(score, abs=4)
    assert (shown[-1], result.errors) == (("running", 0), [])
    assert s.cents_off(s.during(result.signals[0], 3.2, 3.9), 64) == pytest.approx(0, abs=2)
