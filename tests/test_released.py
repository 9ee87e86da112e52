"""Files as a release saved them. They must open whole for ever: add to them, and never edit one."""

import pytest

import descant
from descant.pd.patchtext import read_atoms
from sounds import RATE, ROOT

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
