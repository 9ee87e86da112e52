"""descant-live.pd, played by message and by MIDI in a real Pd."""

import functools
import re

import numpy as np
import pytest
import soundfile

import descant
import patchfile
import sounds as s
from classes import BY_NAME
from panels import Panel, listener, states
from sounds import LIBRARY, RATE

CONTROLS = BY_NAME["descant-live"].parameters
PLAIN = "descant-presets 1\npreset 1 Plain\nkey C\nend\n"
OWN = {"input", "gain", "volume", "correct", "retune", "amount", "footswitch", "midi_channel"}
OWN |= {"outputs", "lowcut", "singer_channel", "guitar_channel"}
OWN |= {name for name in CONTROLS if name.startswith(("reverb", "angle"))}
G4 = s.tone(s.hz_of(67), 0.8)
# Scoops, a leap, a gap and a semitone outside the key give every control something to do.
PITCHES = np.r_[np.linspace(58.5, 60, 6000), np.repeat([60, 67, 70.3, 65], 7500)]
VOICE = np.r_[s.silence(0.02), s.vowel(s.hz_of(PITCHES)), s.silence(0.08), s.vowel(294, 0.25)]
VOICE += s.noise(len(VOICE) / RATE, 0.02) * (VOICE != 0)
CHORDS = s.guitar_chord(2, "min7", seconds=0.55), s.guitar_chord(3, "sus4")
GUITAR = np.r_[s.silence(0.02), *CHORDS][: len(VOICE)]

# A value for each control, and what else must be set for it to matter.
CHANGES = {
    "key": "F#",
    "mode": "minor",
    "scale": ("phrygian", {"mode": "scale"}),
    "min": 300,
    "max": 300,
    "threshold": 0.3,
    "tuning": 466,
    "freeze": 1,
    "method": "yin",
    "engine": "pv",
    "voicing": ("below", {"mode": "auto"}),
    "delay_mode": ("fixed", {"delay1": 40}),
    **{f"delay{k}": 40 for k in range(1, 5)},
    **{f"feedback{k}": (0.6, {f"delay{k}": 40}) for k in range(1, 5)},
    **{f"level{k}": 0.1 for k in range(1, 5)},
    **{f"pan{k}": 1 for k in range(1, 5)},
    "vibrato_rate": (9, {"vibrato_depth": 50}),
    "vibrato_depth": 50,
    "micropitch": 30,
    "humanize": 1,
    "glide": 200,
    "natural": 0,
    "intervals": [3.5, -7],
    "notes": [55.5, 62],
    "drone": [0, 48],
    "delay_beats": ([0.25], {"tempo": 200}),
    "formant": 4,
    "dry": 0.2,
    "wet": 0.2,
    "align": 1,
    "seed": (5, {"humanize": 1}),
    "preserve": 0,
    "marks": "peaks",
    "window": (20, {"engine": "dl"}),
    "splice": (0, {"engine": "dl"}),
    "range": ([45, 64], {"mode": "auto"}),
    "steps": ([6], {"mode": "scale"}),
    "motion": ("backing", {"mode": "auto"}),
    "variety": (1, {"mode": "auto", "seed": 4}),
    "chord_method": ("sacf", {"mode": "chord", "natural": 0}),
    "sevenths": (1, {"mode": "chord"}),
    "bias": 2,
    "median": 21,
    "patience": 20,
    "release": 10,
    "gate": -6,
    "style": ("hymn", {"mode": "auto"}),
    "voices": 2,
    "harmony": 0,
    "division": ("sixteenth", {"tempo": 200}),
    "tune": 1,
    "temperament": "just",
    "choir": 3,
    "double": 1,
    "consonants": 1,
    "lookahead": 8,
    "vibrato_rates": ([3, 8], {"vibrato_depth": 50}),
    "vibrato_phases": (0.5, {"vibrato_depth": 50}),
    "vibrato_delays": (200, {"vibrato_depth": 50}),
    "qualities": ("all", {"mode": "chord"}),
}


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    return Panel("descant-live.pd", "descant-live", tmp_path_factory.mktemp("live"))


@pytest.fixture(scope="module")
def live(fresh):
    """The instrument with its microphone on, at full volume, in C and otherwise at its defaults."""
    plain = fresh.listener.with_name("plain.txt")
    plain.write_text(PLAIN)

    def run(*inputs, messages=(), **options):
        first = [["read", plain], "preset 1, volume 0, input microphone"]
        return fresh(*inputs, messages=[*first, *messages], **options)

    return run


def stereo(result):
    assert result.errors == []
    return np.array(result.signals[:2]).T


def converter(stand_in):
    return stand_in[0].removeprefix("descant-").replace("-", " ")


def as_messages(settings):
    return [[name, *np.atleast_1d(value).tolist()] for name, value in settings.items()]


def test_it_fits_a_small_screen():
    window = patchfile.read(LIBRARY / "descant-live.pd")[-1]
    assert window.width <= 1280 - 40
    assert window.height <= 720 - 80, "a title bar and a menu need the rest"


def test_it_opens_silent_whatever_the_microphone_hears(fresh):
    assert not stereo(fresh(G4, G4)).any()


def test_one_message_makes_it_sing_in_harmony(fresh):
    result = fresh(G4, messages=["input microphone"])
    *_, chord = (state[1:] for state in states(result.console) if state[0] == "chord")
    assert len({note % 12 for note in (67, *chord)}) >= 3
    assert 0.1 < np.abs(stereo(result)).max() < 0.6


def test_every_control_is_tested():
    assert set(CONTROLS) == set(CHANGES) | OWN | {"sustain", "tempo", "breath", "hold_cues"}
    assert set(CONTROLS) - OWN == set(descant.Harmonizer.parameters) - OWN - {
        "report_key",
        "separate",
        "longest_delay",
    }


@functools.cache
def twin(settings):
    harmonizer = descant.Harmonizer(**dict(settings))
    return harmonizer.process(0.5 * VOICE, GUITAR)


@pytest.mark.parametrize("name", CHANGES)
def test_a_control_has_the_effect_that_it_has_in_python(live, name):
    value, context = CHANGES[name] if isinstance(CHANGES[name], tuple) else (CHANGES[name], {})
    settings = {**context, name: tuple(value) if isinstance(value, list) else value}
    heard = stereo(live(0.5 * VOICE, GUITAR, messages=as_messages(settings)))
    without, wanted = twin(tuple(context.items())), twin(tuple(settings.items()))
    assert s.rms(heard - wanted) < 0.1 * s.rms(heard - without)


@pytest.mark.parametrize("control", ["gain", "volume"])
def test_gain_and_volume_are_in_decibels(live, control):
    quiet = stereo(live(G4, messages=["dry 1, wet 0", f"{control} -12"]))
    assert s.db(s.rms(quiet) / s.rms(G4)) == pytest.approx(-12, abs=0.1)
    assert not stereo(live(G4, messages=[f"{control} -60"])).any()


def test_the_output_never_clips(live):
    loud = ["gain 24, volume 24, wet 1, delay_mode fixed, delay1 20, feedback1 0.95"]
    assert 0.9 < np.abs(stereo(live(G4, messages=loud))).max() <= 0.951


@pytest.mark.parametrize(
    ("controls", "pitch"),
    [
        ("correct 0", 63.6),
        ("correct 1", 64),
        ("correct 1, amount 0.5", 63.8),
        ("correct 1, mode minor", 63),
        ("correct 1, mode scale, scale phrygian", 63),
        ("correct 1, mode parallel, key Db", 64),
    ],
)
def test_correction_follows_the_key_and_the_mode(live, controls, pitch):
    out = stereo(live(s.sine(s.hz_of(63.6)), messages=["wet 0", controls]))
    assert s.cents_off(s.during(out[:, 0], 0.4, 1), pitch) == pytest.approx(0, abs=3)


def test_retune_slows_the_correction(live):
    out = stereo(live(s.sine(s.hz_of(63.6)), messages=["wet 0, correct 1, retune 1000"]))
    assert -38 < s.cents_off(s.during(out[:, 0], 0.1, 0.4), 64) < -25


def test_the_demo_sings_with_no_input(fresh):
    result = fresh(messages=["input demo"], seconds=1.7)
    assert [state[1] for state in states(result.console) if state[0] == "lead"] == [60, 64, 67]
    assert s.rms(stereo(result)) > 0.02


@pytest.mark.parametrize(
    "keys",
    [
        ["play 57", (0.6, "play 0")],
        ["; #notein 50 90 1, 57 90 1, 50 0 1", (0.6, "; #notein 57 0 1")],
    ],
)
def test_keys_play_the_oscillator(live, keys):
    out = stereo(live(G4, messages=["input oscillator, wet 0", *keys]))[:, 0]
    assert s.peaks(s.during(out, 0.1, 0.6), 1) == pytest.approx([220], rel=0.002)
    assert not s.during(out, 0.65, 0.8).any()


@pytest.mark.parametrize(("rate", "channels"), [(44100, [1]), (48000, [1, -1]), (22050, [0, 1])])
def test_a_sound_file_loops_at_its_own_pitch(live, tmp_path, rate, channels):
    file = tmp_path / "my sông.wav"
    soundfile.write(file, np.outer(s.sine(330, 0.5, rate), channels), rate)
    (tmp_path / "bad.wav").write_text("not a sound")
    messages = ["dry 1, wet 0", ["open", file], (0.2, ["open", tmp_path / "bad.wav"])]
    result = live(messages=messages, seconds=1)
    [error] = result.errors
    assert "bad.wav" in error
    for start in (0.05, 0.55):
        out = s.during(result.signals[0], start, start + 0.4)
        assert s.peaks(out, 1) == pytest.approx([330], rel=0.001)
        assert s.off_pitch_db(out, 330) < -60
        assert out.max() == pytest.approx(0.5, abs=0.01)


def test_the_pedal_holds_the_choir(live):
    keys = ["mode midi, dry 0", "; #notein 62 90 1", (0.3, "; #notein 62 0 1")]
    let_go = stereo(live(G4, messages=keys))[:, 0]
    held = stereo(live(G4, messages=["; #ctlin 64 127 1", *keys]))[:, 0]
    assert not s.during(let_go, 0.5, 0.8).any()
    assert s.cents_off(s.during(held, 0.5, 0.8), 62) == pytest.approx(0, abs=3)


def test_controllers_and_program_changes(fresh):
    numbers = [1, 7, 11, *range(20, 32), 64, 66]
    moves = [f"; #ctlin {number} {value} 1" for value in (0, 127) for number in [*numbers, 99]]
    result = fresh(messages=[*moves, "; #pgmin 4 1"])
    shown = states(result.console)
    tops = {"vibrato_depth": 127, "volume": 0, "wet": 1, "dry": 1, "delay1": 1016, "key": 11}
    tops |= {"micropitch": 50, "mode": 10, "feedback1": 0.95, "level4": 1, "freeze": 1}
    assert set(tops.items()) <= set(shown)
    assert ([state for state in shown if state[0] == "preset"][-1], result.errors) == (
        ("preset", 4),
        [],
    )


@pytest.mark.parametrize("panic", ["panic", "; #ctlin 120 0 1"])
def test_panic_silences_the_echoes_and_one_click_brings_the_sound_back(live, panic):
    echoes = "delay_mode fixed, delay1 50, feedback1 0.95, feedback4 0.95"
    out = stereo(live(G4, messages=[echoes, (0.3, panic), (0.6, "input microphone")]))
    assert not s.during(out, 0.315, 0.59).any()
    assert s.rms(s.during(out, 0.7, 0.8)) > 0.1


def test_it_records_what_is_heard(live, tmp_path):
    file = tmp_path / "take 1.wav"
    result = live(G4, messages=[["record", file], (5, "stop")], seconds=40)
    recorded, rate = soundfile.read(file)
    assert (rate, len(recorded)) == (RATE, pytest.approx(5 * RATE, abs=64))
    assert recorded == pytest.approx(stereo(result)[: len(recorded)], abs=1e-6)


def test_a_recording_that_cannot_be_written_is_not_shown_as_running(live, tmp_path):
    result = live(G4, messages=[["record", tmp_path / "missing/take.wav"]])
    [error] = result.errors
    assert "take.wav: No such file or directory" in error
    assert ("recording", 1) not in states(result.console)


def test_a_score_can_name_chords_and_tables(live):
    table = ["table", LIBRARY / "examples/my-chords.txt"]
    result = live(G4, messages=[table, (0.4, "mode chord, chord Eb maj")])
    first, *_, last = (state[1:] for state in states(result.console) if state[0] == "chord")
    assert (first, {note % 12 for note in (67, *last)}) == ((55, 62, 0, 74), {3, 7, 10})


def test_a_bad_value_gets_one_error_and_changes_nothing(live):
    result = live(G4, messages=["wet 2", "min 2000", "preset 99", "play x", "record", "open 5"])
    assert [error.split(": ")[0] for error in result.errors] == ["descant-live"] * 6
    assert np.array_equal(result.signals, live(G4).signals)


def test_a_saved_preset_gives_the_same_sound(fresh, tmp_path):
    file = tmp_path / "my présets.txt"
    settings = {"key": "Eb", "mode": "scale", "steps": [3, "-", -6], "formant": [1.23456789, -2]}
    settings |= {"delay2": 33.3, "feedback2": 0.95, "correct": 1, "pan3": -1e-5, "engine": "harm"}
    first = [*as_messages(settings), "store 12 Chœur F#, input microphone", ["write", file]]
    again = ["preset 6", ["read", file], "preset 12, input microphone"]
    saved, recalled = fresh(VOICE, messages=first), fresh(VOICE, messages=again)
    assert np.array_equal(stereo(saved), stereo(recalled))
    assert ("name", 12, "Chœur F#") in states(recalled.console)
    supplied = (LIBRARY / "tables/descant-presets.txt").read_text()
    assert file.read_text(encoding="utf-8").startswith(supplied)


def test_a_copy_that_pd_has_saved_plays_the_same_and_reads_the_presets_beside_it(fresh, tmp_path):
    saving = f"; pd-descant-subject.pd savetofile mine.pd {tmp_path}"
    assert fresh(messages=["input demo", (0.5, saving)], seconds=0.6).errors == []
    copy = Panel(tmp_path / "mine.pd", "descant-live", tmp_path)
    # The rig's own stand-ins for the converters were saved too.
    text = re.sub(r"descant-(adc~|dac~)\S*?(?=[,;])", converter, copy.file.read_text())
    copy.file.write_text(text)
    options = {"messages": ["input demo"], "seconds": 1}
    assert np.array_equal(stereo(copy(path=[LIBRARY], **options)), stereo(fresh(**options)))
    (tmp_path / "descant-presets.txt").write_text(PLAIN)
    assert ("name", 1, "Plain") in states(copy(path=[LIBRARY]).console)


def test_a_damaged_preset_file_changes_nothing(fresh, tmp_path):
    file = tmp_path / "damaged.txt"
    file.write_text("descant-presets 1\npreset 2 Good\nwet 0\nend\npreset 3 Cut\nwet 0.")
    after = ["preset 2, input microphone"]
    result = fresh(VOICE, messages=[["read", file], *after])
    assert result.errors == [
        "descant-live: damaged.txt, line 6: the preset above has no 'end' on a line of its own"
    ]
    assert np.array_equal(result.signals, fresh(VOICE, messages=after).signals)


@pytest.mark.parametrize("number", range(1, 12))
def test_a_supplied_preset_harmonizes_at_a_safe_level(fresh, number):
    messages = [f"key D, preset {number}, input demo", "; #notein 55 90 1, 64 90 1"]
    result = fresh(messages=[*messages, (2, "dry 0")], seconds=3)
    out = stereo(result)
    assert np.abs(out).max() < 0.5
    assert s.rms(s.during(out, 2.1, 3)) > 0.01, "the voices alone"
    assert [state for state in states(result.console) if state[0] == "key"][-1] == ("key", 2)


def test_the_demo_holds_the_keys_until_the_player_does(fresh):
    result = fresh(messages=["input demo, preset 8", (0.9, "; #notein 57 90 1")], seconds=1.6)
    chords = [{*state[1:]} - {0} for state in states(result.console) if state[0] == "chord"]
    assert {48, 55, 60, 64} in chords
    assert chords[-1] == {57}


@pytest.mark.parametrize(
    ("name", "found"),
    [("Robot", 5), ("barbershop", 3), ("large CHOIR", 11), ("duet", 2), ("choir", 0), ("x", 0)],
)
@pytest.mark.parametrize("box", ["descant_live~", "descant_presets descant-live"])
def test_a_preset_is_recalled_by_its_name(play, box, name, found):
    outlets = "-" * (8 if box.endswith("~") else 1) + "m"
    result = play(box, outlets=outlets, messages=["read descant-presets.txt", f"preset {name}"])
    assert result.sent("preset") == [(found,)] * bool(found)
    assert [f"preset '{name}'" in error for error in result.errors] == [True] * (not found)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("humanise 1", "humanize"),
        ("decay 2", "reverb_decay"),
        ("newsogn", "newsong"),
        ("Wet 1", "wet"),
    ],
)
def test_a_misspelt_name_gets_the_nearest_few(fresh, typed, meant):
    [error] = fresh(messages=[typed], seconds=0.01).errors
    nearest = error.partition("the nearest: ")[2].split(", ")
    assert (meant in nearest, len(nearest)) == (True, 3)


def labels(tmp_path, name, *inputs, **options):
    """What one of the panel's labels shows in turn. This copy gives it a name that can be heard."""
    text = (LIBRARY / "descant-live.pd").read_text().replace(f"\\$0-{name}", "label-state")
    (tmp_path / "live.pd").write_text(text)
    panel = Panel(tmp_path / "live.pd", "descant-live", tmp_path)
    panel.listener.write_text(listener("label"))
    result = panel(*inputs, path=[LIBRARY], **options)
    return [" ".join(map(str, state[1:])).strip() for state in states(result.console)]


def test_the_panel_shows_the_singers_a_only_while_there_is_one(tmp_path):
    sound = np.r_[s.melody([60, 64, 67], 0.4), s.silence(0.6)]
    shown = labels(tmp_path, "tuning", sound, messages=["input microphone", (1.2, "input off")])
    assert shown[-2:] == ["Singer's A: 440 Hz", ""]


def test_the_play_page_names_any_preset(tmp_path):
    messages = ["store 12 Last song, preset 2, preset 12"]
    shown = labels(tmp_path, "playing", messages=messages, seconds=0.5)
    assert shown[-2:] == ["2  Duet in thirds", "12  Last song"]


def test_the_panel_says_what_to_do_while_nothing_is_sung(tmp_path):
    messages = ["input microphone, preset 8", (1.5, "; #notein 60 90 1")]
    shown = labels(tmp_path, "remedy", s.vowel(392, 2), messages=messages)
    assert shown == ["Play a chord or hold MIDI keys.", ""]


def test_each_slider_has_the_curve_of_its_row():
    rows = BY_NAME["descant-live"].parameters
    windows = patchfile.read(patchfile.PATCHES / "descant-live.pd")
    sliders = [box.words for w in windows for box in w.boxes if box.words[0] == "panel/slider"]
    curves = {words[-5]: float(words[-1]) for words in sliders if words[-5] in rows}
    assert len(curves) > 20
    assert curves == {name: rows[name].curve for name in curves}
