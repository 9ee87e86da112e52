"""What a show asks of the instrument: pedals, controllers, outputs, and settings that last."""

import shutil

import numpy as np
import pytest

import sounds as s
from panels import Panel, states
from sounds import RATE, ROOT

G4 = s.vowel(s.hz_of(67), 1.2)


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("DESCANT_HOME", str(tmp_path / "höme"))
    return tmp_path / "höme"


@pytest.fixture
def live(tmp_path):
    panel = Panel("descant-live.pd", "descant-live", tmp_path)

    def run(*messages, sounds=(G4,), errors=0, **options):
        result = panel(*sounds, messages=["input microphone", *messages], **options)
        assert len(result.errors) == errors, result.errors
        return result

    return run


def cc(seconds, number, value, channel=1):
    return seconds, f"; #ctlin {number} {value} {channel}"


def key(seconds, pitch, velocity, channel=1):
    return seconds, f"; #notein {pitch} {velocity} {channel}"


def history(result, name):
    return [
        state[1:] if state[2:] else state[-1]
        for state in states(result.console)
        if state[0] == name
    ]


def level(result, start, end, output=0):
    return s.rms(s.during(result.signals[output], start, end))


@pytest.mark.parametrize(
    ("moves", "sings"),
    [
        ([], True),
        ([cc(0.4, 123, 0)], False),
        ([cc(0.4, 123, 0, channel=2)], True),
        ([key(0.2, 62, 90, channel=2), key(0.4, 62, 0)], True),
        ([cc(0.2, 64, 127), cc(0.4, 123, 0)], True),
        ([cc(0.2, 64, 127), key(0.3, 62, 0), cc(0.4, 121, 0)], False),
        ([cc(0.2, 64, 127), cc(0.4, 120, 0), (0.5, "input microphone")], False),
        ([cc(0.2, 64, 1), key(0.4, 62, 0)], False),
        ([(0.2, "input oscillator"), key(0.3, 62, 0), (0.4, "input microphone")], False),
        ([(0.2, "midi_channel 5"), key(0.3, 62, 0)], False),
    ],
)
def test_a_key_ends_when_midi_says_so(live, moves, sings):
    result = live("preset 8, dry 0", key(0, 62, 90), *moves)
    assert level(result, 0.1, 0.2) > 0.005
    assert (level(result, 0.8, 1.2) > 1e-5) == sings


def test_other_channels_can_be_filtered_out(live):
    moves = cc(0, 20, 0, channel=1), cc(0, 20, 127, channel=3), "; #pgmin 4 1", key(0, 62, 90)
    result = live("mode midi, midi_channel 3", *moves)
    assert (history(result, "dry"), history(result, "preset")) == ([0.7, 1], [1])
    assert not any(map(any, history(result, "chord")))


def test_the_expression_pedal_rules_through_a_program_change_until_it_is_reset(live):
    result = live(cc(0, 11, 0), (0.2, "; #pgmin 2 1"), (0.2, "dry 0"), cc(0.6, 121, 0))
    assert level(result, 0.3, 0.59) == 0 < level(result, 0.7, 1)
    assert history(result, "wet") == [0.7, 0, 0.8]


@pytest.mark.parametrize(
    ("footswitch", "seen"), [("momentary", [1, 0, 1, 0]), ("latching", [1, 0, 1])]
)
def test_a_footswitch(live, footswitch, seen):
    presses = [cc(k / 10, 80, value) for k, value in enumerate([127, 0, 127, 0])]
    assert history(live(f"footswitch {footswitch}", *presses), "harmony") == seen


def test_the_harmony_switch_leaves_the_lead_and_the_echoes(live):
    result = live("outputs desk, mode major, delay1 300, delay2 0", (0.4, "harmony 0"))
    lead, echo, voice = (level(result, 0.5, 0.65, output) for output in (2, 3, 4))
    assert min(lead, echo) > 0.01
    assert voice == 0
    assert level(result, 0.8, 1.2, 3) == 0


def test_a_controller_is_learnt_from_a_touch_or_by_name(live):
    touch = "learn 1, humanize 0.5", cc(0.1, 40, 3), cc(0.2, 40, 127)
    named = (0.3, "learn tap"), cc(0.3, 41, 0), cc(0.4, 41, 127), cc(0.9, 41, 127)
    result = live(*touch, *named)
    assert history(result, "mapped") == [(40, "humanize"), (41, "tap")]
    assert history(result, "humanize")[-2:] == [0.5, 1]
    assert history(result, "tempo")[-1] == pytest.approx(120, abs=0.5)


@pytest.mark.parametrize(
    "beats",
    [[(0, "tap"), (0.4, "tap")], [(k / 60, "; #midirealtimein 1 248") for k in range(26)]],
)
def test_taps_and_midi_clock_time_the_delays(live, beats):
    sound = np.r_[s.silence(0.6), G4]
    result = live("preset 6, natural 0, outputs desk", *beats, sounds=[sound])
    entries = np.array([np.flatnonzero(voice)[0] for voice in result.signals[3:7]]) / RATE
    assert -np.diff(entries) == pytest.approx([0.1] * 3, abs=0.002)


def test_the_song_position_reaches_the_instrument_between_clocks(tmp_path):
    text = (ROOT / "patches/descant-live.pd").read_text().replace("\\$0-tell", "told-state")
    (tmp_path / "live.pd").write_text(text)
    panel = Panel(tmp_path / "live.pd", "told", tmp_path)
    sent = [f"; #midiin {byte} 1" for byte in (144, 60, 9, 242, 6, 248, 1, 176, 7, 7)]
    result = panel(messages=sent, path=[s.LIBRARY], seconds=0.01)
    assert [state for state in states(result.console) if state[0] == "realtime"] == [
        ("realtime", 242, 6, 1)
    ]
    assert result.errors == []


def test_it_shows_what_it_has_found(live):
    tune = s.melody(np.array([62, 66, 69, 67, 66, 64, 61, 62, 62]) - 0.3, 0.4)
    guitar = s.guitar_chord(11, "min", seconds=3.6)
    result = live("mode chord", sounds=[tune, guitar])
    assert history(result, "found_key")[-1] in [("D", "maj"), ("B", "min")]
    assert history(result, "found_tuning")[-1] == pytest.approx(432, abs=3)
    assert ("B", "min") in history(result, "found_chord")


def test_a_changed_preset_is_shown_until_it_is_stored_or_recalled(live):
    result = live("key D, volume -9", "wet 0.1", "preset 2", "glide 9", "store 20 Mine")
    assert history(result, "edited") == [1, 0, 1, 0]


def test_the_low_cut_takes_rumble_and_leaves_the_voice(live):
    result = live("wet 0, dry 1, volume 0, lowcut 120", sounds=[(s.sine(30) + s.sine(600)) / 2])
    hz, levels = s.spectrum(result.signals[0][RATE // 4 :])
    assert s.db(np.array([levels[hz < 60].max(), levels.max()]) / 0.25) == pytest.approx(
        [-24, 0], abs=1
    )


def test_the_inputs_can_be_any_channels(live):
    result = live("singer_channel 3", sounds=[0 * G4, 0 * G4, G4])
    assert history(result, "lead")[0] == 67


@pytest.mark.parametrize(("layout", "first", "used"), [("desk", 3, 7), ("quad", 0, 4)])
def test_each_voice_has_an_output_of_its_own(live, layout, first, used):
    sound = s.tone(s.hz_of(67))
    result = live(f"outputs {layout}, key C, mode major, humanize 0, dry 0", sounds=[sound])
    for voice, note in zip(result.signals[first:], (62, 65, 67, 71), strict=False):
        assert s.off_pitch_db(voice[RATE // 3 :], s.hz_of(note)) < -30
    assert not np.any(result.signals[used:])


def test_the_stage_is_kept_between_runs(live, home):
    live("gain 6, volume -12, gate -45, guitar_channel 1, map 40 glide 0 500, unmap 20, wet 0.1")
    result = live(cc(0, 40, 127), cc(0, 20, 0))
    names = "gain", "volume", "gate", "guitar_channel", "glide", "dry", "wet"
    assert [history(result, name)[-1] for name in names] == [6, -12, -45, 1, 500, 0.7, 0.7]
    assert (home / "stage.txt").read_text().startswith("descant-stage 1\n")


def test_a_released_stage_file_opens_whole(live, home):
    home.mkdir()
    released = ROOT / "tests/released/stage-1.txt"
    shutil.copy(released, home / "stage.txt")
    live("gain 4")
    wanted = released.read_text().replace("gain 3.5", "gain 4")
    assert sorted((home / "stage.txt").read_text().split("\n")) == sorted(wanted.split("\n"))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "descant-stage 2\nend\n",
        "descant-stage 1\ngain 9\nvol",
        "descant-stage 1\ngain 9\nmap 1 x\nend",
    ],
)
def test_a_damaged_stage_file_gets_one_error_and_is_left_alone(live, home, text):
    home.mkdir()
    (home / "stage.txt").write_text(text)
    result = live("volume -20", errors=1)
    assert "stage.txt" in result.errors[0]
    assert (history(result, "gain"), (home / "stage.txt").read_text()) == ([0], text)
