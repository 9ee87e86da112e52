"""`descant.pd`, on Pd's own objects."""

import shlex

import mido
import numpy as np
import pytest

import sounds as s
from descant import DescantWarning, pd
from descant.pd.patchtext import Canvas
from sounds import BUILD, RATE

ODD_SAMPLES = [np.nan, np.inf, -np.inf, 1e30, 1e-30, 1e-42, -0.0, 0.1]
ODD_WORDS = [
    "12",
    "-1e3",
    "nan",
    "a b",
    "a;b",
    ";",
    ",",
    "$1",
    "$0-x",
    "\\",
    "a\nb\t",
    '"é♭{',
    "%s",
]


def abstraction(folder, *chains):
    """Each chain is boxes, one after another."""
    canvas = Canvas()
    for chain in chains:
        box = None
        for text in chain:
            box = canvas.add(text.lstrip("!"), box, kind="msg" if text[0] == "!" else "obj")
    (folder / "mine.pd").write_text(canvas.text())
    return folder / "mine.pd"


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


def test_signals_come_back_bit_for_bit(tmp_path):
    bits = np.random.default_rng(0).integers(2**32, size=5000, dtype=np.uint32)
    sound = np.r_[np.float32(ODD_SAMPLES), bits.view(np.float32)]
    [out] = pd.run(abstraction(tmp_path, ["inlet~", "outlet~"]), sound).signals
    assert out.tobytes() == sound.tobytes()


def test_numbers_come_back_exactly():
    typed = [1234568, 0.1, 0.1234567, 2**31, 1e30, 1e-30, -np.inf, 1e11]
    drawn = np.random.default_rng(0).standard_normal(200, np.float32) ** 9
    result = pd.run("trigger a", outlets="m", messages=[typed, drawn, np.nan, "16777215"])
    assert result.sent("list")[0] == tuple(typed)
    assert np.array_equal(np.float32(result.sent("list")[1]), drawn)
    assert str(result.sent("float")) == "[(nan,), (16777215.0,)]"


def test_messages_keep_their_selectors():
    texts = ["bang", "5", "list 5", "symbol a", "list a", "a", "1 b", "list", "a 1"]
    result = pd.run("trigger a", outlets="m", messages=texts)
    assert [(m.selector, *m.arguments) for m in result.messages] == [
        ("bang",),
        ("float", 5),
        ("list", 5),
        ("symbol", "a"),
        ("list", "a"),
        ("a",),
        ("list", 1, "b"),
        ("list",),
        ("a", 1),
    ]
    assert (result.sent("bang"), result.sent("float")) == ([()], [(5,)])
    assert (result.sent("symbol"), result.sent("symbol", outlet=1)) == ([("a",)], [])


def test_messages_keep_their_order_and_their_time_to_the_sample():
    result = pd.run("t b f", outlets="mm", messages=[(100 + 1 / RATE, 7)], seconds=101)
    assert [(m.outlet, m.selector) for m in result.messages] == [(1, "float"), (0, "bang")]
    assert result.messages[0].time * RATE == pytest.approx(100 * RATE + 1, abs=1e-3)


def test_strings_stay_data_whatever_they_hold(tmp_path):
    words = [*ODD_WORDS, "", "x" * 3000, "; pd quit", tmp_path]
    messages = [["set", *words], *([word] for word in ODD_WORDS), tmp_path]
    first, *selectors, last = pd.run("trigger a", outlets="m", messages=messages).messages
    assert first.arguments == tuple(map(str, words))
    assert [message.selector for message in selectors] == ODD_WORDS
    assert (last.selector, last.arguments) == ("symbol", (str(tmp_path),))


def test_the_arguments_in_a_list_stay_data_too():
    box = ["list", "append", *ODD_WORDS, 1234568]
    assert pd.run(box, outlets="m", messages="bang").sent("list") == [(*ODD_WORDS, 1234568)]


def test_text_is_read_as_a_message_box_reads_it():
    text = r"1, a\ b \2 +3; here 4, 5;;there"
    result = pd.run("trigger a", outlets="m", messages=[text, [0, "6", 0]], receive="here")
    assert [m[1:] for m in result.messages] == [
        (0, (1,)),
        (0, ("a b", "2", "+3")),
        ("here", (4,)),
        ("here", (5,)),
        (0, (6,)),
    ]
    assert pd.run("float", outlets="", messages=["; nobody 1"]).errors == ["nobody: no such object"]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"messages": [["set", None]]}, "numbers, strings and paths, not of None"),
        ({"messages": [b"bang"]}, "numbers, strings and paths, not of b'bang'"),
        ({"messages": [["a\0b"]]}, "zero character"),
        ({"messages": [(np.nan, "bang")]}, "number of seconds"),
        ({"messages": [(0, "bang", -1)]}, "inlet's number or to a name, not to -1"),
        ({"midi": [(0, [0x90, 60])]}, "whole MIDI messages"),
        ({"midi": [(0, [0x90, 60, 300])]}, "whole MIDI messages"),
        ({"arrays": {"a": []}}, "array a needs a size"),
        ({"arrays": {"a": None}}, "there is no array a"),
        ({"seconds": -1}, "seconds must be"),
        ({"sample_rate": 0}, "sample_rate must be"),
        ({"options": "-lib x"}, "list of words"),
    ],
)
def test_a_mistake_is_named(keywords, cause):
    with pytest.raises((ValueError, TypeError, pd.PdError), match=cause):
        pd.run("osc~", **keywords)


def test_paths_may_be_strings(tmp_path):
    (folder := tmp_path / "my földer; 2").mkdir()
    file = abstraction(folder, ["inlet~", "*~ 2", "outlet~"])
    for box, path in [(str(file), ()), ("mine", str(folder)), ([str(file), 1], ())]:
        assert pd.run(box, [3], path=path).signals[0].tolist() == [6]


def test_an_object_says_what_inlets_outlets_and_methods_it_has(tmp_path):
    found = pd.describe("vcf~")
    assert (found.inlets, found.outlets, found.folder) == ("~~m", "~~", None)
    assert pd.describe("tabread").methods == {"set": "s"}
    file = abstraction(tmp_path, ["inlet", "outlet"], ["sig~ 2", "outlet~"])
    (tmp_path / "mine-help.pd").touch()
    wanted = pd.Description(
        "mine", "m", "m~", {}, True, tmp_path, "mine-help.pd", tmp_path / "mine-help.pd"
    )
    assert pd.describe(file) == wanted
    result = pd.run(file, outlets=None, messages=[3])
    assert (result.sent("float"), result.signals[0][0]) == ([(3,)], 2)


def test_arrays_go_in_and_come_out(tmp_path):
    odd = np.float32(ODD_SAMPLES)
    result = pd.run("tabplay~ in", messages="bang", arrays={"in": odd, "a b": 3})
    assert result.signals[0][: len(odd)].tobytes() == result.arrays["in"].tobytes() == odd.tobytes()
    assert result.arrays["a b"].tolist() == [0, 0, 0]
    result = pd.run("tabwrite~ out", [1, 2], outlets="", messages="bang", arrays={"out": 3})
    assert result.arrays["out"].tolist() == [1, 2, 0]
    file = abstraction(
        tmp_path, ["table own 2"], ["table kept 1"], ["inlet", "tabread own", "outlet"]
    )
    result = pd.run(file, outlets="m", messages=[2], arrays={"own": [5, 6, 7], "kept": None})
    assert (result.sent("float"), result.arrays["kept"].tolist()) == ([(7,)], [0])
    assert result.console == ""


def test_what_is_sent_to_a_name_is_heard_from_the_start(tmp_path):
    file = abstraction(tmp_path, ["loadbang", "!; ready yes"], ["receive in", "send out"])
    result = pd.run_patch(file, messages=[(0.05, ["a;b"], "in")], receive=["ready", "out"])
    assert result.messages == [(0, "ready", ("yes",)), (0.05, "out", ("a;b",))]
    assert result.received("out") == result.messages[1:]


def test_midi_goes_in_and_comes_out(tmp_path):
    notes = [(0.01, mido.Message("note_on", channel=2, note=60)), (0.02, b"\x80\x3c\x40")]
    result = pd.run("notein", outlets="mmm", midi=notes)
    assert [m.atoms[0] for m in result.messages] == [3, 64, 60, 1, 0, 60]
    assert result.messages[-1].time == 0.02
    stream = [(0, (0xF0, 1, 2, 0xF7)), (0.01, (0xE1, 5, 6)), (0.02, (0xC0, 9)), (0.03, (0xF8,))]
    thru = abstraction(tmp_path, ["midiin", "midiout"], ["midirealtimein", "midiout"])
    assert pd.run_patch(thru, midi=stream).midi == stream
    many = [(k / 100, [k % 128, 100]) for k in range(1500)]
    sent = pd.run("noteout 2", outlets="", messages=many, seconds=15).midi
    assert [each.data for each in sent] == [(0x91, *note) for _, note in many]
    assert [each.time for each in sent] == pytest.approx([time for time, _ in many])


@pytest.mark.parametrize(
    ("name", "data", "wanted"),
    [
        ("ctlin", [0xB0, 7, 99], [1, 7, 99]),
        ("pgmin", [0xC1, 4], [2, 5]),
        ("bendin", [0xE0, 1, 64], [1, 8193]),
        ("touchin", [0xD0, 30], [1, 30]),
        ("polytouchin", [0xA0, 60, 30], [1, 60, 30]),
        ("sysexin", [0xF0, 1, 0xF7], [1, 0xF0, 1, 1, 1, 0xF7]),
    ],
)
def test_each_kind_of_midi_reaches_its_object(name, data, wanted):
    result = pd.run(name, outlets=None, midi=[(0, data)])
    assert [message.atoms[0] for message in result.messages] == wanted


def test_what_is_printed_is_kept_apart_from_errors():
    result = pd.run("print", outlets="", messages=["one", "; nobody 1", "two 2"])
    assert result.printed == ["print: one", "print: two 2"]


@pytest.mark.skipif(not (BUILD / "pds/libpd.a").exists(), reason="needs Debian's Pd 0.55")
def test_a_double_precision_pd_gives_doubles(monkeypatch):
    monkeypatch.setenv("PD", str(BUILD / "pds/Linux-amd64-64"))
    assert pd.run("*~ 1", [np.pi, 1e300]).signals[0].tolist() == [np.pi, 1e300]
    assert pd.run("float", outlets="m", messages=[np.pi]).sent("float") == [(np.pi,)]


def test_a_pd_that_cannot_load_the_probe_still_runs_and_says_what_is_lost(tmp_path, monkeypatch):
    (foreign := tmp_path / "pd").write_text(
        '#!/bin/sh\nfor word; do shift; case "$word" in *descant_probe) word=$word-no;; esac\n'
        f'set -- "$@" "$word"; done\nexec {shlex.quote(pd.process.find_pd())} "$@"\n'
    )
    foreign.chmod(0o755)
    monkeypatch.setenv("PD", str(foreign))
    with pytest.warns(DescantWarning, match="NaN comes back as 0"):
        assert pd.run("*~ 0", [1, 2], messages=[(0, 3, 1)]).signals[0].tolist() == [3, 6]
    with pytest.warns(DescantWarning):
        assert pd.run("t a", outlets="m", messages=["a 1, 2"]).sent("a") == [(1,)]
    with pytest.raises(pd.PdError, match="which midi, arrays and receive need"):
        pd.run("osc~", receive="name")
