"""The preset file, through the object that keeps it."""

import pytest

BOX = "descant_presets descant-live"
GOOD = "descant-presets 1\npreset 1 Good\nwet 0.1\nend\n"


def with_bank(play, tmp_path, text, *messages):
    (tmp_path / "good.txt").write_text(GOOD)
    (tmp_path / "bank.txt").write_text(text, encoding="utf-8")
    reads = [(0, ["read", tmp_path / name]) for name in ("good.txt", "bank.txt")]
    return play(BOX, outlets="mm", messages=[*reads, *messages])


def changes(result):
    return [message.atoms for message in result.messages if message.outlet == 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "line 1: a preset file begins with 'descant-presets 1'"),
        ("0, 1 2 3;", "line 1: a preset file begins with"),
        ("descant-presets 2", "line 1: this descant reads version 1 of the format, not 2"),
        (GOOD + "wet 1", "line 5: expected 'preset NUMBER NAME', not 'wet'"),
        (GOOD + "preset 1 Again\nend", "line 5: preset 1 appears twice"),
        (GOOD + "preset 129\nend", "line 5: a preset's number must be a whole number from 1"),
        (GOOD + "preset 2\nwet 1\npreset 3\nend", "line 7: the preset above has no 'end'"),
        (GOOD + "preset 2\nwett 1\nend", "line 6: there is no control named 'wett'"),
        (GOOD + "preset 2\nwet 7\nend", "line 6: wet must be 0 to 1, not 7"),
        (GOOD + "preset 2\nwet 0,5\nend", "line 6: wet takes one value (0 to 1), but got 2"),
        (GOOD + "preset 2\nwet 1\nWET 0\nend", "line 7: wet appears twice in one preset"),
        (GOOD + "preset 2\ngain 24\nend", "line 6: gain belongs to the stage"),
        (GOOD + "preset 2\nrange 70 60\nend", "line 7: range"),
        (GOOD + "#" * 2**20, "larger than the limit"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_damaged_file_is_refused_and_the_bank_stays(play, tmp_path, text, cause):
    result = with_bank(play, tmp_path, text.replace("wet 0.1", "wet 0.9"), "preset 1")
    [error] = result.errors
    assert error.startswith("descant-live: bank.txt")
    assert cause in error
    assert changes(result) == [("wet", 0.1)]


def test_a_preset_resets_the_sound_but_not_the_song_or_the_stage(play, tmp_path):
    present = [(0, f"list {setting}", 1) for setting in ("dry 0", "key D", "gain 6", "steps 3")]
    result = with_bank(play, tmp_path, GOOD, *present, "preset 1")
    assert sorted(changes(result)) == [("dry", 0.7), ("steps",), ("wet", 0.1)]


def test_storing_changes_one_preset_and_keeps_the_rest_of_the_file(play, tmp_path):
    text = GOOD + "# Größe\npreset 2 Old name\nend # two\npreset 3 Last\nend"
    messages = [(0, "list wet 0.25", 1), "store 2", (0, ["write", tmp_path / "bank.txt"])]
    assert with_bank(play, tmp_path, text, *messages).errors == []
    saved = (tmp_path / "bank.txt").read_text(encoding="utf-8")
    assert saved.startswith(GOOD + "# Größe\npreset 2 Old name\n")
    assert saved.endswith("\nend\npreset 3 Last\nend")
    assert "\n  wet 0.25\n" in saved


@pytest.mark.parametrize("name", ["a;b", "a,b", "#1", "one\nend"])
def test_a_name_that_the_file_could_not_hold_is_refused(play, tmp_path, name):
    result = with_bank(play, tmp_path, GOOD, (0, ["store", 1, name]), "preset 1")
    assert "name cannot hold" in result.errors[0]
    assert changes(result) == [("wet", 0.1)]


def test_a_full_disk_leaves_the_old_file_whole(play, tmp_path, monkeypatch):
    # A limit on the size of files makes writing fail as a full disk does.
    wrapper = tmp_path / "pd"
    wrapper.write_text('#!/bin/sh\ntrap "" XFSZ\nulimit -f 64\nexec pd "$@"\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("PD", str(wrapper))
    text = GOOD + "#" * 100000
    result = with_bank(play, tmp_path, text, "store 2", (0, ["write", tmp_path / "bank.txt"]))
    assert result.errors == [f"descant-live: {tmp_path}/bank.txt: File too large"]
    assert (tmp_path / "bank.txt").read_text() == text
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bank.txt", "good.txt", "pd"]
