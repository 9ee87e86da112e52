"""Files as a release saved them. They must open whole for ever: add to them, and never edit one."""

import shutil

import numpy as np
import pytest

import descant
import sounds as s
from descant.pd.patchtext import read_atoms
from panels import Panel, states
from sounds import LIBRARY, RATE, ROOT

RELEASED = ROOT / "tests/released"


def test_presets_of_version_1(play, tmp_path):
    file = RELEASED / "presets-1.txt"
    recalled = play(
        "descant_presets descant-live", outlets="m", messages=[(0, ["read", file]), "preset 7"]
    )
    follow = [(0, ["list", *message.atoms], 1) for message in recalled.messages]
    messages = [*follow, "store 7 Chœur en Eb", (0, ["write", tmp_path / "again.txt"])]
    assert play("descant_presets descant-live", outlets="", messages=messages).errors == []
    old, new = (path.read_text("utf-8").splitlines() for path in (file, tmp_path / "again.txt"))
    assert [line for line in old if read_atoms(line) not in map(read_atoms, new)] == []


def test_edit_lists_of_version_1(singing):
    take = descant.Take(singing, RATE).apply(RELEASED / "edits-1.txt")
    assert take.edits == (RELEASED / "edits-1.txt").read_text().splitlines()[1:]
    assert [note.name for note in take.notes[:5]] == ["C4", "C4", "C4", "Eb4", "G4"]
    assert take.seconds == pytest.approx(9.84, abs=0.05)


@pytest.mark.parametrize("name", ["my-harmonizer~", "harmonizer~"])
@pytest.mark.parametrize(
    "flags", ["", "A intelli-min -align 1 -engine dl", "-mode scale -key F -delay1 90", "C auto"]
)
def test_a_saved_copy_of_the_harmonizer_patch_sings_like_the_object(play, tmp_path, name, flags):
    shutil.copy(RELEASED / "harmonizer-0.2.0~.pd", tmp_path / f"{name}.pd")
    sound = s.melody([60, 64, 69, 67], 0.3)
    options = {"outlets": "~~m", "messages": [(0.4, "wet 1"), (1.1, "panic")]}
    copy = descant.pd.run(f"{name} {flags}", sound, path=[tmp_path, LIBRARY], **options)
    original = play(f"harmonizer~ {flags}", sound, **options)
    assert copy.errors == []
    assert copy.sent("chord") == original.sent("chord") != []
    assert np.allclose(copy.signals, original.signals, atol=1e-4)


def test_a_saved_copy_of_the_instrument_plays_like_the_present_one(singing, tmp_path):
    shutil.copy(RELEASED / "descant-live-0.2.0.pd", tmp_path)
    messages = ["input microphone", (3, "preset 4"), (6, "key G")]
    copy, present = (
        Panel(file, "descant-live", tmp_path)(singing, messages=messages, path=[LIBRARY])
        for file in (tmp_path / "descant-live-0.2.0.pd", "descant-live.pd")
    )
    assert copy.errors == []
    assert s.rms(copy.signals[0]) > 0.03
    assert np.array_equal(copy.signals, present.signals)
    keys = [state for state in states(copy.console) if state[0] == "key"]
    assert keys == [("key", "auto"), ("key", 7)]
