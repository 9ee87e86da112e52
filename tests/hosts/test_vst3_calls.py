"""The plug-in under each of VST3's calls, in a host that also watches its audio thread."""

import itertools
import sys

import numpy as np
import pytest

import sounds as s
from classes import BY_NAME
from daw import HIDDEN, VALUES_CHANGED, Daw
from sounds import RATE, ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the watch is built on Linux")
LIVE = BY_NAME["descant-live"]
NOTE = s.vowel(s.hz_of(67), 1)
NOTHING = s.silence(0.01)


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


@pytest.mark.parametrize("way", ["parameter", "cc"])
def test_a_button_acts_once_each_time_that_it_goes_on(way):
    daw, beat = Daw(division="quarter", dry=0), s.silence(0.4)
    for _ in range(4):
        for text, value, part in (("on", 100, 0.1), ("on", 100, 0.1), ("off", 0, 0.2)):
            daw.cc(81, value) if way == "cc" else daw.set(tap=text)
            daw.play(s.silence(part))
    heard = daw.play(np.r_[NOTE[: RATE // 4], beat])[0]
    assert np.flatnonzero(abs(heard) > 0.005)[0] / RATE == pytest.approx(0.4, abs=0.07)


@pytest.mark.parametrize("way", ["parameter", "cc"])
def test_newsong_forgets_the_key_as_it_does_in_the_instrument(way):
    first = s.melody([66, 70, 73, 71, 68, 66, 65, 66], 0.25).astype(np.float32)
    second = s.melody([60, 64, 67, 65], 0.25).astype(np.float32)
    daw, kept, live = Daw(), Daw(), LIVE(volume=0)
    live._act("preset", 1)
    live.set(align=1)
    for each in (daw, kept):
        each.play(first)
    live._process([first, 0 * first])
    live._act("newsong")
    daw.cc(82, 127) if way == "cc" else daw.set(newsong="on")
    heard = daw.play(second)
    assert heard == pytest.approx(live._process([second, 0 * second])[0][:2], abs=1e-4)
    assert s.rms(heard - kept.play(second)) > 0.01


@pytest.mark.parametrize("way", ["set", "automate", "state"])
@pytest.mark.parametrize(
    "changes",
    [
        "mode minor, preset 3",
        "scale minor, preset 3",
        "preset 3, scale minor, preset 5, preset 3",
        "scale minor, preset 3, scale major, preset 2, preset 3",
        "scale minor, preset 3, mode intelli-maj, preset 2",
    ],
)
def test_programs_keep_the_songs_key_as_the_instruments_presets_do(way, changes):
    daw, live = Daw(key="A"), LIVE(key="A")
    live._act("preset", 1)
    for name, text in map(str.split, changes.split(", ")):
        live._act(name, int(text)) if name == "preset" else live.set(**{name: text})
        value = daw.text(name, (int(text) - 1) / 10) if name == "preset" else text
        daw.automate(name, value) if way == "automate" else daw.set(**{name: value})
        daw.play(NOTHING)
    if way == "state":
        assert daw.load(daw.save())
    daw.automate("preset", "Robot")
    daw.automate("preset", "Barbershop", frame=1)
    live._act("preset", 3)
    daw.play(NOTHING)
    song = ["A", "major", "intelli-maj"] if "maj" in changes else ["A", "minor", "intelli-min"]
    assert [daw.get(name) for name in ("key", "scale", "mode")] == song
    assert [live.settings[name] for name in ("key", "scale", "mode")] == song


def test_a_state_is_the_same_whichever_thread_has_changed_the_program():
    for tenth in range(1, 11):
        heard = Daw()
        name = heard.text("preset", tenth / 10)
        heard.automate("preset", name)
        heard.play(NOTHING)
        assert heard.save() == Daw(preset=name).save()


def after_a_key(daw, channel=0):
    """Leaves a D held under the singer's G, with only the voices to hear."""
    assert s.rms(daw.play(NOTE[: RATE // 2], [(0, channel, 62, 0.7)])) > 0.01
    return daw


@pytest.mark.parametrize("number", [120, 123, 126])
@pytest.mark.parametrize("channel", [0, 9])
def test_all_notes_off_ends_the_voices_and_the_tuners_note(number, channel):
    voices, tuner = (
        after_a_key(Daw(mode="midi", dry=0), channel),
        after_a_key(Daw("tuner"), channel),
    )
    assert abs(s.cents_off(tuner.play(NOTE)[0], 62)) < 5
    assert all(daw.cc(number, 0) for daw in (voices, tuner))
    assert s.rms(voices.play(NOTE)[:, RATE // 4 :]) < 1e-5
    assert abs(s.cents_off(tuner.play(NOTE)[0, RATE // 4 :], 67)) < 5


def test_the_pedal_holds_through_all_notes_off_until_the_controllers_are_reset():
    daw = Daw(mode="midi", dry=0)
    daw.cc(64, 127)
    after_a_key(daw).cc(123, 0)
    assert s.rms(daw.play(NOTE)[:, RATE // 4 :]) > 0.01
    daw.cc(121, 0)
    assert s.rms(daw.play(NOTE)[:, RATE // 4 :]) < 1e-5
    assert daw.get("sustain") == "off"


STOPS = {
    "all sound off": lambda daw: daw.cc(120, 0),
    "processing": lambda daw: [daw.set_processing(on) for on in (False, True)],
    "activation": lambda daw: [daw.activate(on) for on in (False, True)],
}


@pytest.mark.parametrize("stop", STOPS)
def test_a_stop_leaves_no_tail_key_or_pedal(stop):
    daw = Daw(mode="midi", dry=0, reverb=1, delay1=300, feedback1=0.9, sustain="on")
    after_a_key(daw).set(freeze="on")
    daw.play(NOTE)
    STOPS[stop](daw)
    assert not daw.play(NOTE).any()
    assert (daw.get("sustain"), daw.get("freeze")) == ("off", "off")
    assert VALUES_CHANGED in daw.restarts
    after_a_key(daw)


@pytest.mark.parametrize(("effect", "bypass"), [("tuner", "off"), ("harmonizer", "on")])
def test_processing_off_and_on_empties_the_latency(effect, bypass):
    daw = Daw(effect, bypass=bypass)
    daw.play(NOTE)
    STOPS["processing"](daw)
    assert not daw.play(s.silence(0.1)).any()


@pytest.mark.parametrize(
    "sides", [(1, 0.3), (0, 1), (1, -0.5)], ids=["panned", "right alone", "wide"]
)
def test_the_tuner_tunes_both_sides_and_keeps_the_image(sides):
    heard = Daw("tuner").play(np.outer(sides, s.vowel(s.hz_of(57.3))))
    loud = heard[np.argmax(sides)]
    assert abs(s.cents_off(loud[RATE // 2 :], 57)) < 3
    assert heard == pytest.approx(np.outer(sides, loud), abs=1e-5)


def test_the_tuner_keeps_a_stereo_room_as_it_is():
    room, daw = np.array([s.noise(0.3, seed=seed) for seed in (1, 2)]), Daw("tuner", amount=0)
    assert daw.play(room)[:, daw.latency :] == pytest.approx(room[:, : -daw.latency], abs=1e-5)


def test_one_point_of_automation_is_a_ramp_from_the_last_block():
    daw, tone = Daw(wet=0, dry=0.2), s.sine(441, 0.2)[:8000]
    before = float(daw.play(tone)[0, -100:].max())
    daw.automate("dry", 1, frame=7999)
    peaks = daw.play(tone, block=8192)[0].reshape(-1, 100).max(axis=1)
    line = before * np.linspace(1, 5, len(peaks))
    assert peaks == pytest.approx(line, abs=0.3 * before)
    assert (np.diff(peaks) > 0).all()


def test_a_switch_waits_for_its_point():
    daw, plain = Daw(), Daw().play(NOTE[:8192])
    daw.automate("harmony", "off", frame=7000)
    heard = daw.play(NOTE[:8192], block=8192)
    assert np.array_equal(heard[:, :7000], plain[:, :7000])
    assert not np.array_equal(heard, plain)


@pytest.mark.parametrize("effect", ["harmonizer", "tuner"])
def test_a_bus_that_is_not_in_use_may_have_no_buffers(effect):
    daw, (left, right) = Daw(effect), np.ones((2, 256), np.float32)
    for inputs, outputs in itertools.product([None, [None, None], [left, None]], repeat=2):
        daw.process(256, inputs, outputs)
    daw.process(256, [right, right], [None, right])
    assert (right != 1).any()
    assert s.rms(daw.play(NOTE)) > 0.01


@pytest.mark.parametrize("rate", [384000, 4000])
def test_a_rate_out_of_range_is_refused_and_the_sound_passes_through(rate, capfd):
    daw = Daw(rate=rate)
    assert 0 not in daw.started
    assert f"8000 to 192000 Hz, not {rate}" in capfd.readouterr().err
    assert daw.play(NOTE)[0, daw.latency :] == pytest.approx(NOTE[: -daw.latency], abs=1e-6)
    assert (daw.set_up(RATE), daw.activate(True)) == (0, 0)
    assert np.array_equal(daw.play(NOTE), Daw().play(NOTE))


def test_an_earlier_setup_stands_when_a_later_one_is_refused():
    """Steinberg's validator fails a plug-in that cannot be activated then."""
    daw = Daw()
    daw.activate(False)
    assert daw.set_up(1234567.8) != 0
    assert daw.activate(True) == 0


def signed(text):
    """A state's text, with a true checksum in place of its last line."""
    text, checksum = text[: text.rindex(b"end ")], 2166136261
    for byte in text:
        checksum = (checksum ^ byte) * 16777619 % 2**32
    return text + b"end %08x\n" % checksum


def released(effect):
    return (ROOT / f"tests/released/plugin-1-{effect}.txt").read_bytes()


@pytest.mark.parametrize(("effect", "other"), [("harmonizer", "tuner"), ("tuner", "harmonizer")])
def test_a_damaged_state_is_refused_and_changes_nothing(effect, other, capfd):
    daw, whole = Daw(effect), released(effect)
    kept, changed = daw.save(), whole.replace(b"key Eb", b"key Ab")
    wrong = [whole.replace(b"key ", b"kez "), whole.replace(b"plugin 1", b"plugin 3")]
    cut = [whole[:-5], whole[:200], whole[:200] + b"\0" + whole[200:], b"\0" * 99, b""]
    for state in [changed, *map(signed, wrong), *cut, released(other)]:
        assert not daw.load(state)
        assert "the saved state is damaged" in capfd.readouterr().err
        assert daw.save() == kept
    assert daw.load(signed(changed))
    assert daw.get("key") == "Ab"


@pytest.mark.parametrize("padding", [b"\0", b"\0" * 7, b"\0left over"])
def test_a_state_may_be_padded(padding):
    daw = Daw()
    assert daw.load(released("harmonizer") + padding)
    assert daw.get("key") == "Eb"


def test_no_state_keeps_a_pedal_down():
    daw = Daw(harmony="off")
    kept = daw.save()
    daw.set(sustain="on", freeze="on")
    daw.play(NOTHING)
    assert (daw.save(), daw.get("freeze")) == (kept, "on")
    down = released("harmonizer").replace(b"freeze 0\nsustain 0", b"freeze 1\nsustain 1")
    assert daw.load(signed(down))
    assert (daw.get("sustain"), daw.get("freeze")) == ("off", "off")


@pytest.mark.parametrize(
    ("engine", "delay", "lookahead"),
    [("psola", 6, 17), ("dl", 6, 17), ("harm", 6, 28), ("pv", 6, 36), ("pv", 0, 40)],
)
def test_a_state_of_version_1_gets_the_lookahead_that_its_shifter_needs(engine, delay, lookahead):
    old = released("harmonizer").replace(b"psola", engine.encode())
    daw = Daw()
    assert daw.load(signed(old.replace(b"delay3 6", b"delay3 %d" % delay)))
    assert daw.value("lookahead") == lookahead
    daw.set(lookahead=10)
    assert daw.load(daw.save())
    assert daw.value("lookahead") == 10


def test_glide_has_a_switch_for_auto_and_keeps_its_range():
    def heard(*changes):
        daw = Daw()
        for name, value in changes:
            daw.automate(name, value, frame=0)
            daw.play(s.silence(0.01))
        return daw.play(s.melody([60, 64], 0.3))

    usual, timed = heard(("dry", 0)), heard(("dry", 0), ("glide", 200))
    assert s.rms(timed - usual) > 0.3 * s.rms(usual)
    back = heard(("dry", 0), ("glide", 200), ("glide_auto", "on"))
    same_length = heard(("dry", 0), ("dry", 0), ("dry", 0))
    assert back == pytest.approx(same_length, abs=1e-4)
