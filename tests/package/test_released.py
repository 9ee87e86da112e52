"""Files as a release saved them. They must open whole for ever: add to them, and never edit one."""

import csv
import shutil

import numpy as np
import pytest

import descant
import singers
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


@pytest.mark.parametrize("version", [1, 2])
def test_edit_lists(singing, version):
    take = descant.Take(singing, RATE).apply(RELEASED / f"edits-{version}.txt")
    assert take.edits == (RELEASED / "edits-2.txt").read_text().splitlines()[1:]
    assert [note.name for note in take.notes[:5]] == ["C4", "C4", "C4", "Eb4", "G4"]
    assert take.seconds == pytest.approx(9.84, abs=0.05)


@pytest.mark.parametrize("name", ["demo", "scoops", "runs", "opera"])
def test_version_1_numbers_the_notes_that_it_always_has(singing, tmp_path, name):
    sound = singing if name == "demo" else singers.sing(singers.SINGERS[name], seconds=8).sound
    with (RELEASED / "notes-1.csv").open() as rows:
        wanted = [list(map(float, row[1:])) for row in csv.reader(rows) if row[0] == name]
    lines = "".join(f"copy note {number}\n" for number in range(len(wanted)))
    (tmp_path / "edits.txt").write_text(f"descant edits 1\n{lines}")
    take = descant.Take(sound, RATE).apply(tmp_path / "edits.txt")
    assert take.edits == [f"copy note {start:g}-{end:g}" for start, end, _ in wanted]
    assert [note.pitch for note in take.notes] == pytest.approx([n[2] for n in wanted], abs=0.01)


def test_a_list_of_version_1_sounds_the_same_when_saved_as_version_2(tmp_path):
    sound = singers.sing(singers.SINGERS["runs"], seconds=8).sound
    (tmp_path / "1.txt").write_text("descant edits 1\ntune all\nmove notes 3 5 semitones 2")
    old = descant.Take(sound, RATE).apply(tmp_path / "1.txt")
    old.save_edits(tmp_path / "2.txt")
    new = descant.Take(sound, RATE).apply(tmp_path / "2.txt")
    assert np.array_equal(old.samples, new.samples)


def test_version_1_counts_the_notes_through_earlier_edits(singing, tmp_path):
    (tmp_path / "edits.txt").write_text("descant edits 1\ndelete note 4")
    take = descant.Take(singing, RATE).move(3, -2).insert(0, s.tone(440, 0.5))
    names = [note.name for note in take.apply(tmp_path / "edits.txt").notes]
    assert names[:6] == ["A4", "C4", "E4", "G4", "G4", "A4"]


@pytest.mark.parametrize("name", ["my-harmonizer~", "harmonizer~"])
@pytest.mark.parametrize(
    "flags", ["", "A intelli-min -align 1 -engine dl", "-mode scale -key F -delay1 90", "C auto"]
)
def test_a_saved_copy_of_the_harmonizer_patch_sings_like_the_object(play, tmp_path, name, flags):
    shutil.copy(RELEASED / "harmonizer-0.2.0~.pd", tmp_path / f"{name}.pd")
    sound = s.melody([60, 64, 69, 67], 0.3)
    options = {"outlets": "~~m", "messages": [(0.4, "wet 1"), (1.1, "panic")]}
    copy = descant.pd.run(f"{name} {flags}", sound, path=[tmp_path, LIBRARY], **options)
    original = play(f"harmonizer~ {flags} -natural 0", sound, **options)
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
    faded_in = np.s_[:, 500:]
    assert np.allclose(
        np.array(copy.signals)[faded_in], np.array(present.signals[:2])[faded_in], atol=1e-4
    )
    keys = [state for state in states(copy.console) if state[0] == "key"]
    assert keys == [("key", "auto"), ("key", 7)]


def test_a_chord_table():
    table = descant.ChordTable(mode="blues")
    table.read(RELEASED / "chord-table.txt")
    rows = [
        line.rstrip(";").split()[1:]
        for line in (RELEASED / "chord-table.txt").read_text().splitlines()
    ]
    cells = [[table.nth(row, column + 1) for column in range(20)] for row in range(12)]
    assert cells == [[None if cell == "-" else int(cell) for cell in row] for row in rows]


def test_a_style_table():
    voices = descant.VoiceLead(source="auto", key="C")
    voices.read(RELEASED / "style-table.txt")
    chords = [{note % 12 for note in (lead, *voices.lead(lead))} for lead in (64, 65, 62, 60)]
    assert chords == [{0, 4, 7}, {5, 9, 0}, {7, 11, 2}, {0, 4, 7}]


def test_a_note_table():
    melody = descant.Melody()
    melody.read(RELEASED / "note-table.txt")
    assert (len(melody.notes), melody.notes[0], melody.notes[-1]) == (
        12,
        (60, 0, 0.625),
        (60, 7.5, 8.75),
    )


def test_a_chart():
    voices, chords = descant.VoiceLead(source="chord", voices=8), []
    voices.read(RELEASED / "chart.txt")
    for _ in range(11):
        chords.append({note % 12 for note in voices.lead(72)} - {0})
        voices._act("next")
    assert chords == ([{4, 7}] * 3 + [{2, 7, 11}, {4, 7, 9}]) * 2 + [{5, 9}]
