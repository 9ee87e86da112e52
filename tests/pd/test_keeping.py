"""Nothing that a player has made is overwritten, dropped, or called saved when it is not."""

import shutil

import pytest
import soundfile

from panels import Panel, states
from sounds import LIBRARY, ROOT

RELEASED = ROOT / "tests/released"
SUPPLIED = (LIBRARY / "tables/descant-presets.txt").read_text()
TWO = """#N canvas 0 0 400 200 12;
#X obj 0 0 r a;
#X obj 0 40 descant_live~;
#X obj 200 0 r b;
#X obj 200 40 descant_live~;
#X connect 0 0 1 0;
#X connect 2 0 3 0;
"""


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("DESCANT_HOME", str(tmp_path / "höme"))
    (tmp_path / "höme").mkdir()
    return tmp_path / "höme"


@pytest.fixture
def live(tmp_path):
    """One run of the instrument, from its start to its end. Returns what it reported."""

    def run(*messages, patch="descant-live.pd", errors=0, seconds=0.1):
        panel = Panel(patch, "descant-live", tmp_path)
        result = panel(messages=messages, seconds=seconds, path=[LIBRARY])
        assert errors is None or len(result.errors) == errors, result.errors
        return states(result.console) + result.errors

    return run


@pytest.fixture
def two(live, tmp_path):
    (tmp_path / "two.pd").write_text(TWO)
    return lambda *sent: live("; a keep", "; b keep", *sent, patch=tmp_path / "two.pd", seconds=3)


@pytest.fixture
def small_disk(tmp_path, monkeypatch):
    """A limit on the size of files makes writing fail as a full disk does."""

    def limit(kilobytes):
        wrapper = tmp_path / "pd"
        wrapper.write_text(f'#!/bin/sh\ntrap "" XFSZ\nulimit -f {2 * kilobytes}\nexec pd "$@"\n')
        wrapper.chmod(0o755)
        monkeypatch.setenv("PD", str(wrapper))

    return limit


def own(file):
    lines = file.read_text().splitlines()
    return sorted(n[7:] for n in lines if n.startswith("preset ") and n not in SUPPLIED)


@pytest.mark.parametrize("patch", ["descant-live.pd", RELEASED / "descant-live-0.3.0.pd"])
@pytest.mark.parametrize("name", ["my take.wav", "take", "take.AIFF", "take.Wav", "1.2 take"])
def test_recording_twice_under_one_name_keeps_both(live, tmp_path, patch, name):
    (folder := tmp_path / "takes").mkdir()
    record = ["record", folder / name]
    # Each take outlasts writesf~'s buffer, so that Pd has to wait for its file to be opened.
    live("input demo", record, (2.2, record), (4.6, "stop"), patch=patch, seconds=12)
    live(record, (2.6, "stop"), patch=patch, seconds=10)
    lengths = sorted(soundfile.info(file).duration for file in folder.iterdir())
    assert lengths == pytest.approx([2.2, 2.4, 2.6], abs=0.01)


def test_it_says_which_name_a_recording_got_and_that_it_is_saved(live, tmp_path):
    (tmp_path / "take.wav").write_text("older")
    said = live(["record", tmp_path / "take.wav"], (3, "stop"), seconds=10)
    assert ("recording_file", str(tmp_path / "take-2.wav")) in said
    assert [state for state in said if state[0].startswith("recording")][-2:] == [
        ("recording", 0),
        ("recording_saved",),
    ]


def test_a_recording_that_is_never_stopped_can_be_read(live, tmp_path):
    live("input demo", ["record", tmp_path / "take.wav"], seconds=8)
    sound, rate = soundfile.read(tmp_path / "take.wav")
    # Pd runs ahead of the disk here, by as much as writesf~ can hold.
    assert len(sound) / rate > 5
    assert 0.05 < abs(sound).max() < 1


def test_a_recording_that_fills_the_disk_is_shown_as_failed(live, tmp_path, small_disk):
    small_disk(200)
    patch = tmp_path / "silent.pd"
    # With no dac~, the test's own record of the output needs no room.
    patch.write_text(
        (LIBRARY / "descant-live.pd").read_text().replace("dac~ 1 2 3 4 5 6 7", "writesf~ 7")
    )
    said = live(["record", tmp_path / "take.wav"], patch=patch, seconds=8, errors=None)
    assert {("recording_failed",), ("recording", 0)} <= set(said)
    assert ("recording_saved",) not in said


@pytest.mark.parametrize(
    "patch", ["descant-live.pd", *sorted(RELEASED.glob("descant-live-*.pd"))], ids=str
)
def test_stored_presets_open_at_the_next_start(live, home, patch):
    assert ("stored", str(home / "descant-presets.txt")) in live("wet 0.25, store 12 Last song")
    said = live("preset 12", patch=patch)
    assert {("name", 12, "Last song"), ("name", 5, "Robot"), ("wet", 0.25)} <= set(said)


@pytest.mark.parametrize(
    "patch", ["descant-live.pd", *sorted(RELEASED.glob("descant-live-*.pd"))], ids=str
)
def test_saving_keeps_the_presets_that_only_the_file_has(live, home, tmp_path, patch):
    write = ["write", tmp_path / "mine.txt"]
    live("store 3 Three, store 12 A, store 13 B", write, patch=patch)
    shutil.rmtree(home)
    assert ("name", 13, "B") in live("store 14 C", write, patch=patch)
    assert own(tmp_path / "mine.txt") == ["12 A", "13 B", "14 C", "3 Three"]


def test_two_instruments_keep_each_others_presets(live, two, home):
    live("store 12 Old")
    two("; a store 12 New", "; b store 13 B", "; a store 14 A", "; b store 14 B")
    assert own(home / "descant-presets.txt") == ["12 New", "13 B", "14 B"]
    assert "14 A" in own(home / "descant-presets-2.txt")


def test_storing_changes_no_bank_that_was_only_read_nor_a_preset_that_is_out_of_sight(
    live, home, tmp_path
):
    (other := tmp_path / "other.txt").write_text(SUPPLIED)
    said = live("store 12 Mine", ["read", other], "store 12 Other, store 13 Free")
    assert [state[0] for state in said if "descant-presets.txt" in str(state)] == [
        "stored",
        "unsaved",
        "stored",
    ]
    assert (own(home / "descant-presets.txt"), own(other)) == (["12 Mine", "13 Free"], [])


@pytest.mark.parametrize("old", [b"descant-presets 1\npreset 12 Cut\nwet", b"RIFF\0\0\0\0WAVE"])
def test_a_file_that_is_no_whole_bank_is_never_overwritten(live, home, old):
    (bank := home / "descant-presets.txt").write_bytes(old)
    said = live("store 13 New", ["write", bank], "preset Robot", errors=3)
    assert bank.read_bytes() == old
    assert ("preset", 5) in said
    assert "stored" not in [state[0] for state in said]


def test_a_preset_that_does_not_fit_on_the_disk_is_not_called_saved(live, home, small_disk):
    (bank := home / "descant-presets.txt").write_text(old := SUPPLIED + "#" * 300000)
    small_disk(200)
    said = live("store 12 New", errors=1)
    assert "File too large" in said[-1]
    assert ("stored" in [state[0] for state in said], bank.read_text() == old) == (False, True)


def test_a_bank_behind_a_link_is_saved_there_unless_it_is_read_only(live, home, tmp_path):
    (real := tmp_path / "real.txt").write_text(SUPPLIED)
    (home / "descant-presets.txt").symlink_to(real)
    live("store 12 A")
    real.chmod(0o444)
    assert "read-only" in live("store 13 B", errors=1)[-1]
    assert own(real) == ["12 A"]


def test_two_instruments_keep_each_others_stage_and_the_comments(two, home):
    (home / "stage.txt").write_text("descant-stage 1\n# The club.\ngain 1\nmap 20 dry\nend\n")
    two("; a gain 6, map 40 glide", (1, "; b volume -9, unmap 20, map 41 tap"), (2, "; a gate -40"))
    rows = (home / "stage.txt").read_text().splitlines()
    assert sorted(rows[1:-1]) == [
        "# The club.",
        "gain 6",
        "gate -40",
        "map 40 glide 0 5000 0",
        "map 41 tap",
        "volume -9",
    ]


@pytest.mark.parametrize(
    ("earlier", "forgets"), [("gain 1", 1), ("unmap 82", 0), ("map 82 wet", 0)]
)
def test_a_released_stage_file_gains_newsong_on_cc_82_until_it_is_taken_off(
    live, home, earlier, forgets
):
    shutil.copy(RELEASED / "stage-1.txt", home / "stage.txt")
    live(earlier, seconds=1.5)
    said = live("tap", (0.5, "tap"), (0.6, "; #ctlin 82 127 4"), seconds=0.7)
    assert ([state for state in said if state[0] == "tempo"][-1] == ("tempo", "off")) == forgets
