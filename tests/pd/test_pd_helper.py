"""`descant.pd`, on Pd's own objects."""

import numpy as np
import pytest

import sounds as s
from descant import pd
from sounds import RATE


def test_signals_go_in_and_come_back_exactly():
    a, b = s.noise(0.1, 2.0), s.noise(0.05, seed=1)
    assert np.array_equal(pd.run("-~", a, b).signals[0], a - np.pad(b, (0, len(a) - len(b))))


def test_an_object_without_input_runs_for_the_time_and_at_the_rate_given():
    [out] = pd.run("osc~ 1000", seconds=0.5, sample_rate=96000).signals
    assert len(out) == 48000
    assert s.peaks(out, 1, 96000) == pytest.approx(1000, abs=0.1)


def test_messages_keep_their_times_inlets_and_outlets():
    messages = [(0.3, "7"), "1, 9", (0.2, "8", 1)]
    result = pd.run("moses 5", outlets="mm", messages=messages, seconds=0.5)
    assert result.messages == [(0, 0, (1,)), (0, 1, (9,)), (pytest.approx(0.3), 0, (7,))]


def test_atoms_survive_spaces_and_semicolons():
    atoms = ("set", "two wörds; and, $1", 0.5)
    result = pd.run("trigger a", outlets="m", messages=[(0, atoms), "bang"])
    assert [message.atoms for message in result.messages] == [atoms, ()]
    assert result.sent("set") == [atoms[1:]]


def test_a_message_can_name_its_receiver():
    assert pd.run("receive here", outlets="m", messages=["; here 3"]).messages[0].atoms == (3,)


def test_errors_are_picked_out_of_the_console():
    result = pd.run("osc~", messages=["nonsense"])
    assert result.errors == ["osc~: no method for 'nonsense'"]
    printed = pd.run("print said", outlets="", messages=["hello"])
    assert (printed.errors, printed.console.strip()) == ([], "said: hello")


@pytest.mark.parametrize(("box", "outlets"), [("no-such-object 1", ""), ("osc~", "~~")])
def test_a_missing_object_or_outlet_raises(box, outlets):
    with pytest.raises(pd.PdError, match="could not be created and connected"):
        pd.run(box, outlets=outlets)


def test_a_hang_an_early_end_and_a_missing_pd_raise(monkeypatch):
    with pytest.raises(pd.PdError, match="did not finish"):
        pd.run("until", outlets="", messages=["bang"], timeout=0.5)
    with pytest.raises(pd.PdError, match="quit before the end"):
        pd.run("osc~", messages=["; pd quit"])
    monkeypatch.setenv("PD", "/no/such/pd")
    with pytest.raises(pd.PdError, match="not a program"):
        pd.run("osc~")


def test_a_whole_patch_is_heard_through_its_converters(tmp_path):
    patch = tmp_path / "my pätch.pd"
    patch.write_text(
        "#N canvas 0 0 400 300 12;\n#X obj 10 10 adc~;\n#X obj 10 50 *~ 1;\n"
        "#X obj 10 90 dac~ 3 1;\n#X obj 90 10 r gain;\n#X obj 200 10 missing;\n"
        "#X connect 0 0 1 0;\n#X connect 1 0 2 0;\n#X connect 0 1 2 1;\n#X connect 3 0 1 1;\n"
    )
    a, b = s.noise(0.2), s.noise(0.2, seed=1)
    result = pd.run_patch(patch, a, b, messages=[(6400 / RATE + 1e-4, "; gain 2")])
    assert np.array_equal(result.signals, [b, 0 * a, np.r_[a[:6400], 2 * a[6400:]]])
    assert result.errors == ["missing: couldn't create"]
