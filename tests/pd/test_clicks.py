"""The panels under a real mouse."""

import shutil

import pytest
import soundfile

import sounds as s
from screen import opened, until
from sounds import LIBRARY

TOOLS = ["Xvfb", "xdotool", "wish"]
pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, TOOLS)), reason="needs xvfb, xdotool and puredata-gui"
)


def shows(screen, *state):
    until(lambda: state in screen.states)


@pytest.fixture
def live(tmp_path):
    with opened(LIBRARY / "descant-live.pd", "descant-live", tmp_path) as screen:
        # The first clicks may come before the window is drawn.
        until(lambda: screen.click("Demo") or ("input", 4) in screen.states)
        yield screen
        assert screen.errors == []


def test_buttons_sliders_and_keys(live):
    shows(live, "lead", 64)
    for words, state in [
        (["F#"], ("key", 6)),
        (["Am"], ("scale", 1)),
        (["Eb"], ("key", 3)),
        (["blues"], ("mode", 2)),
        (["vocoder"], ("engine", 2)),
        (["Fixed"], ("delay_mode", 1)),
        (["Correct"], ("correct", 1)),
        (["panel/preset", "4"], ("preset", 4)),
    ]:
        live.click(*words)
        shows(live, *state)
    assert [state[1] for state in live.states if state[0] == "scale"] == [0, 1, 0]
    live.click("wet", across=0.25)
    until(lambda: any(0.2 < state[1] < 0.3 for state in live.states if state[0] == "wet"))
    for across, down, pitch in [(0.39, 0.9, 57), (0.56, 0.2, 61)]:
        live.click("panel/keyboard", across=across, down=down)
        shows(live, "lead", pitch)
    live.click("bng")
    until(lambda: [state for state in live.states if state[0] == "input"][-1] == ("input", 0))


def test_new_song_forgets_the_tuning(live):
    until(lambda: any(state[0] == "found_tuning" for state in live.states))
    live.click("Off")
    live.click("newsong")
    shows(live, "found_tuning")


def test_recording(live, tmp_path):
    live.click("blues")
    shows(live, "edited", 1)
    live.click("recording")
    live.answer("Save As", tmp_path / "take.wav")
    until(lambda: (tmp_path / "take.wav").exists() and (tmp_path / "take.wav").stat().st_size > 3e5)
    live.click("recording")
    until(lambda: soundfile.info(tmp_path / "take.wav").duration > 1)
    assert s.rms(soundfile.read(tmp_path / "take.wav")[0]) > 0.01


def test_naming_and_saving_a_preset(live, tmp_path):
    live.click("blues")
    live.turn_to("Presets")
    live.click("\\$0-name")
    live.xdotool("type", "Last song")
    live.xdotool("key", "Return")
    live.click("saving")
    shows(live, "saving", 1)
    live.click("panel/preset", "20")
    until((bank := tmp_path / "descant-presets.txt").exists)
    assert "preset 20 Last song\n  key auto\n  mode blues\n" in bank.read_text()


def test_formants_move_together_or_one_by_one(live):
    live.click("panel/preset", "4")
    live.click("formant", across=0.75)

    def formants():
        return [state[1:] for state in live.states if state[0] == "formant"][-1]

    until(lambda: formants() and formants()[0] > 2)
    before = formants()
    assert [value - before[0] for value in before] == pytest.approx([0, 1, 2, 2.5], abs=1e-4)
    live.turn_to("Voices")
    live.click("formant", "2", across=0.1)
    until(lambda: formants()[1] < -4)
    assert formants()[::2] == before[::2]


def test_a_link_of_the_overview_opens_its_patch(tmp_path):
    with opened(LIBRARY / "descant-overview.pd", "unused", tmp_path) as screen:
        search = "search", "--name", "^hard-tuning.pd"
        until(lambda: screen.click("hard-tuning") or screen.xdotool(*search))
        assert screen.errors == []
