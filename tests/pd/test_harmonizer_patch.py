"""harmonizer-patch~, which is Paterna's system as a plain patch."""

import shutil
import sys

import numpy as np
import pytest

import patchfile
import sounds as s
from descant import pd
from sounds import LIBRARY, RATE

PATCH = "harmonizer-patch~"
G4 = s.tone(s.hz_of(67))


def test_it_fits_one_screen_with_its_parts_in_view():
    window = patchfile.read(LIBRARY / f"{PATCH}.pd")[-1]
    names = [box.words[0] for box in window.boxes]
    assert {"pitchdetect~", "inoctave", "chordtable", "vibrato~", "quaddelay~"} <= set(names)
    assert (names.count("psolashift~"), names.count("voicemixer~")) == (4, 1)
    assert window.width <= 1240
    assert max(box.y + box.height for box in window.boxes) <= window.height <= 640


@pytest.mark.parametrize(
    "message",
    [
        "key C",
        "key Eb, mode minor",
        "mode blues",
        "mode parallel",
        "key 7, mode intelli-maj",
        "key auto",
    ],
)
def test_it_sings_the_chords_that_the_object_sings(play, message):
    sound = np.r_[s.melody([60, 64, 62, 67], 0.3), s.silence(0.2), s.tone(s.hz_of(67), 0.6)]
    patch, external = (
        play(box, sound, outlets="~~m", messages=[message, "dry 0"])
        for box in (PATCH, "harmonizer~")
    )
    assert patch.errors == []
    assert patch.sent("lead") == external.sent("lead")
    assert patch.sent("chord") == external.sent("chord")
    ending = sum(patch.signals)[-RATE // 3 :]
    assert np.abs([s.cents_off(ending, note) for note in patch.sent("chord")[-1]]).max() < 5


@pytest.mark.parametrize(
    "message",
    [
        "dry 0.2, wet 1",
        "level1 0, level2 0.2, level3 1, level4 0.4, pan3 -1",
        "delay1 200, delay2 300, delay3 500, delay4 700, feedback1 0.7, feedback4 0.5",
        "delay_mode fixed, delay1 200, feedback2 0.6, feedback3 0.6",
    ],
)
def test_its_mix_and_delays_are_those_of_the_object(play, message):
    def levels(box, *messages):
        left = play(box, np.r_[G4[: RATE // 2], s.silence(1.5)], messages=messages).signals[0]
        return left.reshape(10, -1).std(axis=1)

    ours = levels(PATCH, "dry 0", message)
    assert ours == pytest.approx(levels("harmonizer~", "dry 0", message), abs=0.02)
    assert ours != pytest.approx(levels(PATCH, "dry 0"), abs=0.02)


def test_its_vibrato_moves_the_voices(play):
    message = "dry 0, level1 0, level2 0, level3 0, vibrato_depth 50, vibrato_rate 3"
    voice = play(PATCH, s.sine(s.hz_of(67)), messages=[message]).signals[0]
    bend = s.cents(s.cycle_hz(voice[RATE // 4 :]), s.hz_of(71))
    assert (bend.min(), bend.max()) == pytest.approx((-50, 50), abs=5)


def test_a_dash_is_a_silent_voice(play):
    assert not play(PATCH, s.tone(s.hz_of(62)), messages=["mode blues, dry 0"]).signals[0].any()


def test_panic_silences_it_and_empties_the_delays(play):
    messages = ["delay1 300, feedback1 0.9", (0.6, "panic"), (0.8, "wet 1, level1 1")]
    left = play(PATCH, np.r_[G4[: RATE // 2], s.silence(1)], messages=messages).signals[0]
    assert s.rms(s.during(left, 0.3, 0.5)) > 0.1
    assert not s.during(left, 0.62, 0.79).any()
    assert s.rms(s.during(left, 0.8, 1.5)) < 0.02


@pytest.mark.parametrize(("message", "cause"), [("key H", "key must be"), ("loud 1", "'loud'")])
def test_a_bad_message_gets_one_error(play, message, cause):
    [error] = play(PATCH, messages=[message]).errors
    assert cause in error


@pytest.mark.skipif(sys.platform != "linux", reason="installs where Pd looks on Linux")
def test_a_copy_in_the_users_own_folder_finds_the_installed_library(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    shutil.copytree(LIBRARY, tmp_path / ".local/lib/pd/extra/descant")
    shutil.copy(LIBRARY / f"{PATCH}.pd", tmp_path / "mine~.pd")
    result = pd.run("mine~", G4, outlets="--m", path=[tmp_path])
    assert (result.errors, result.sent("chord")) == ([], [(62, 65, 67, 71)])
