"""One engine: the same settings give the same sound and the same truth, wherever they are used."""

import subprocess

import numpy as np
import pytest

import descant
import sounds as s
from classes import BY_NAME, LISTENERS, run
from scenes import send
from sounds import BUILD, RATE

LIVE = BY_NAME["descant-live"]
# A detector's latency is only a typical one.
SOUNDING = [cls for cls in LISTENERS if not cls.pd_name.endswith(("detect~", "score~"))]
SINGING = s.real_take()[: 6 * RATE // 64 * 64]


def test_the_c_example_needs_no_module_layer_and_does_what_the_objects_do():
    program = BUILD / "tests/example"
    done = subprocess.run(program, input=SINGING.tobytes(), capture_output=True, check=True)
    notes = descant.PitchDetect().process(SINGING).notes
    assert list(map(int, done.stderr.split())) == [note.pitch for note in notes if note.velocity]
    choir = descant.Harmonizer(key="D", mode="scale", steps=3).process(SINGING)
    assert np.allclose(np.frombuffer(done.stdout, np.float32).reshape(-1, 2), choir, atol=1e-6)
    symbols = subprocess.check_output(["nm", program], text=True).split()
    assert not [name for name in symbols if name.endswith(("dsc_create", "dsc_param_at"))]


@pytest.mark.parametrize("cls", LISTENERS, ids=lambda cls: cls.pd_name)
def test_real_singing_comes_out_the_same_in_blocks_of_100_and_of_64(cls):
    def in_blocks(size):
        module = cls(**{"correct": 1} if "correct" in cls.parameters else {})
        starts = range(0, 4 * RATE, size)
        blocks = [run(module, SINGING[start : start + size])[0] for start in starts]
        return np.hstack(blocks)[:, : 4 * RATE]

    assert np.array_equal(in_blocks(100), in_blocks(64))


@pytest.mark.parametrize("lookahead", [3, 17, 40])
@pytest.mark.parametrize("engine", LIVE.parameters["engine"].choices)
@pytest.mark.parametrize("cls", [descant.Harmonizer, LIVE], ids=["object", "instrument"])
def test_a_corrected_and_aligned_lead_is_as_late_as_is_reported(cls, engine, lookahead):
    module = cls(engine=engine, lookahead=lookahead, correct=1, align=1, wet=0)
    click = np.r_[s.silence(0.1), 0.5, s.silence(0.2)]
    lead = run(module, click, 0 * click)[0][0]
    assert np.abs(lead).argmax() == click.argmax() + module.latency


@pytest.mark.parametrize("cls", SOUNDING, ids=lambda cls: cls.pd_name)
def test_a_row_says_if_it_moves_the_latency(cls):
    for start in [{}, {"engine": "dl"}] if "engine" in cls.parameters else [{}]:
        usual = cls(**start).latency
        for row in cls.parameters.values():
            module = cls(**start)
            if not row.moves_latency and not send(module, f"{row.name} {row.maximum:g}"):
                assert module.latency == usual, row.name


def test_the_doubles_are_heard_on_four_loudspeakers():
    def level(double):
        speakers = run(LIVE(outputs="quad", double=double, dry=0, wet=0), SINGING)[0]
        return [s.rms(speaker) for speaker in speakers[:4]]

    assert max(level(0)) == 0
    assert min(level(1)) > 0.1 * s.rms(SINGING)


@pytest.mark.parametrize("cls", [descant.Harmonizer, LIVE], ids=["object", "instrument"])
def test_a_flat_singer_is_corrected_in_their_own_tuning(cls):
    tune = [60, 62, 64, 67, 69, 67, 64, 62, 60, 64, 67, 65]
    sound = np.concatenate([np.r_[s.vowel(s.hz_of(n - 0.55), 0.5), s.silence(0.05)] for n in tune])
    module = cls(key="C", mode="scale", correct=1, retune=0, wet=0)
    lead = s.during(run(module, sound, 0 * sound)[0][0], 6.25, 6.5)
    assert s.cents_off(lead, 65 - 0.55) == pytest.approx(0, abs=15)


def test_the_rate_of_vibrato_acts_after_a_preset_that_gives_each_voice_its_own(play):
    result = play("descant_live~", outlets="~~~~~~~mm", messages=["preset 11", "vibrato_rate 7.5"])
    assert result.sent("vibrato_rates")[-1] == pytest.approx([6.7, 7.3, 7, 7.8])


def test_cc_7_is_the_instruments_volume():
    live = LIVE()
    send(live, "midi 176 7 0")
    assert live.settings["volume"] == -60
    send(live, "midi 176 7 127")
    assert (live.settings["volume"], live.settings["wet"]) == (0, 0.7)
