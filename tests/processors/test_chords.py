"""The chord tables, `chordtable` and `inoctave`."""

import re
from pathlib import Path

import pytest

from descant import ChordTable, DescantError, InOctave
from sounds import LIBRARY, ROOT

TABLES = ROOT / "patches/tables"
CHORDS = (TABLES / "chords.txt").read_text()
CYCLONE = Path("/usr/lib/pd/extra/cyclone")
ALL_DEGREES = [str(degree) for degree in range(12)]
QUALITIES = {
    "": (0, 4, 7),
    "m": (0, 3, 7),
    "6": (0, 4, 7, 9),
    "7": (0, 4, 7, 10),
    "m7": (0, 3, 7, 10),
    "m7b5": (0, 3, 6, 10),
    "dim7": (0, 3, 6, 9),
    "add9": (0, 2, 4, 7),
    "sus2": (0, 2, 7),
    "sus4": (0, 5, 7),
}


def pitch_class(name):
    return ("C D EF G A B".index(name[0]) + name.count("#") - name.count("b")) % 12


def tones_of(chord):
    root, quality = re.fullmatch(r"([A-G][#b]?)(.*)", chord).groups()
    return {(pitch_class(root) + step) % 12 for step in QUALITIES[quality]}


def documented(heading):
    """The table under a heading of the manual, as {(row, column): cell}."""
    section = (ROOT / "docs/chords.md").read_text().split(f"# {heading}\n")[1].split("\n#")[0]
    header, _, *rows = (re.findall(r"\| ([^|]+?) (?=\|)", r) for r in re.findall(r"\|.*", section))
    return {(row[0], header[i]): row[i] for row in rows for i in range(1, len(header))}


def assert_voices(intervals, degree, chord):
    if chord == "-":
        assert intervals == (None,) * 4
    else:
        assert {(degree + i) % 12 for i in intervals} == tones_of(chord), (degree, chord)
        assert list(intervals) == sorted(set(intervals))
        assert intervals[2] == 0


def test_the_five_modes_are_the_harmonies_that_the_manual_names():
    cells = documented("The five modes")
    assert len(cells) == 60
    for (note, mode), chord in cells.items():
        assert_voices(ChordTable(mode=mode).chord(pitch_class(note)), pitch_class(note), chord)


@pytest.mark.parametrize("mode", ["intelli-maj", "intelli-min"])
def test_the_transitions_are_the_harmonies_that_the_manual_names(mode):
    cells, table = documented(mode), ChordTable(mode=mode)
    assert len(cells) == 49
    for (previous, present), chord in cells.items():
        table.chord(pitch_class(previous))
        assert_voices(table.chord(pitch_class(present)), pitch_class(present), chord)


def sent(result):
    return [message.atoms for message in result.messages]


def test_chordtable_in_pd(play):
    messages = ["7", "nth 7 1", "nth 7 4", "mode blues", "1", "mode intelli-maj", "2", "7", "bang"]
    result = play("chordtable", outlets="m", messages=[*messages, "5", "7"])
    g7, second, fourth, silent, _, after_two, again, _, after_four = sent(result)
    assert (g7, second, fourth, silent) == ((-5, -2, 0, 4), (2,), (11,), ("-",) * 4)
    assert after_two == again != after_four


@pytest.mark.parametrize(("mode", "plain"), [("intelli-maj", "major"), ("intelli-min", "minor")])
def test_a_note_outside_the_scale_falls_back_and_is_not_remembered(mode, plain):
    table = ChordTable(mode=mode)
    table.chord(2)
    direct = table.chord(7)
    table.chord(2)
    assert table.chord(6) == ChordTable(mode=plain).chord(6)
    assert table.chord(7) == direct


@pytest.mark.skipif(not CYCLONE.is_dir(), reason="cyclone is not installed")
@pytest.mark.parametrize(
    ("file", "mode", "rows", "columns"),
    [
        ("chords.txt", "major", range(12), 20),
        ("intelli-maj.txt", "intelli-maj", range(1, 8), 28),
        ("intelli-min.txt", "intelli-min", range(1, 8), 28),
    ],
)
def test_cyclone_reads_the_same_values(play, file, mode, rows, columns):
    questions = [(0.05, f"nth {row} {column + 1}") for row in rows for column in range(columns)]
    ours = play(f"chordtable {mode}", outlets="m", messages=[f"read {file}", *questions])
    theirs = play(
        "coll",
        outlets="m",
        messages=["threaded 0", (0, ["read", TABLES / file]), *questions],
        path=[CYCLONE],
    )
    assert len(ours.messages) == len(questions)
    assert sent(ours) == sent(theirs)


def every_chord(table):
    return [table.chord(degree) for degree in range(12)]


OWN = CHORDS.replace("7, 2 5 7 11", "7, -1 - 7.5 14")


def test_read_replaces_the_table(play, tmp_path):
    (tmp_path / "my chörds.txt").write_text(OWN)
    messages = [(0, ["read", "my chörds.txt"]), "7"]
    result = play("chordtable", outlets="m", messages=messages, path=[LIBRARY, tmp_path])
    assert (sent(result), result.errors) == ([(-8, "-", 0.5, 7)], [])


@pytest.mark.parametrize(
    "saved",
    [
        OWN.replace("\n", " ").encode(),
        "".join(reversed(OWN.splitlines(keepends=True))).encode(),
        OWN.replace("-", "\N{MINUS SIGN}").encode(),
    ],
    ids=lambda saved: str(len(saved)),
)
def test_a_table_reads_the_same_however_it_was_typed(tmp_path, saved):
    (tmp_path / "own.txt").write_bytes(saved)
    table, wanted = ChordTable(), every_chord(ChordTable())
    table.read(tmp_path / "own.txt")
    wanted[7] = (-8, None, 0.5, 7)
    assert every_chord(table) == wanted


MALFORMED = {
    "the file has no rows": "\n",
    "line 8: expected a number, or - for a silent voice, not 'x'": OWN.replace("7.5", "x"),
    "line 8: row 7 has 19 values, not 20": OWN.replace("7.5", ""),
    "line 8: 75 is outside -36 to 36": OWN.replace("7.5", "75"),
    "line 1: a second comma in row 0": OWN.replace(";", "", 1),
    "line 8: expected a comma after the row number": OWN.replace("7,", "7"),
    "line 8: row 6 appears twice": OWN.replace("7,", "6,"),
    "line 8: rows are numbered 0 to 11, not 12": OWN.replace("7,", "12,"),
    "35 in row 7 is more than 24 semitones from the sung note": OWN.replace("7.5", "35"),
    "row 11 is missing": OWN[: OWN.index("11,")],
    "line 1: row 0 has 3 values, not 20 or 28": "0, 1 2 3;",
    "line 1: expected a row number, not 'RIFF": "RIFF\0\1\2",
    "larger than the limit": OWN + " " * 2**20,
    "intelli-maj or intelli-min?": (TABLES / "intelli-min.txt").read_text(),
    "such file": None,
}


@pytest.mark.parametrize("cause", MALFORMED)
def test_a_bad_table_gets_one_error_and_the_old_one_stays(play, tmp_path, cause):
    file = tmp_path / "bad.txt"
    if MALFORMED[cause]:
        file.write_text(MALFORMED[cause])
    result = play("chordtable", outlets="m", messages=[(0, ["read", file]), *ALL_DEGREES])
    [error] = result.errors
    assert re.match(rf"chordtable: .*bad\.txt.*{re.escape(cause)}", error)
    assert sent(result) == every_chord(ChordTable())

    table = ChordTable()
    with pytest.raises(DescantError, match=re.escape(cause)):
        table.read(file)
    assert every_chord(table) == sent(result)


@pytest.mark.parametrize(
    ("name", "mode"), [("mine.txt", "intelli-min"), ("my-intelli-min.txt", "intelli-maj")]
)
def test_transitions_go_to_the_mode_in_the_name_or_else_the_present_one(tmp_path, name, mode):
    (tmp_path / name).write_text("".join(f"{row}, {'3 ' * 28};" for row in range(1, 8)))
    table = ChordTable(mode=mode)
    table.read(tmp_path / name)
    table.set(mode="intelli-min")
    assert table.chord(0) == (3, 3, 3, 3)
    table.set(mode="intelli-maj")
    assert table.nth(1, 1) == -8


@pytest.mark.parametrize("message", ["12", "-1", "2.5", "nth 12 1", "nth 0 0", "nth 0", "read"])
def test_a_bad_question_gets_one_error_and_no_answer(play, message):
    result = play("chordtable", outlets="m", messages=[message])
    assert (len(result.errors), result.messages) == (1, [])


@pytest.mark.parametrize(
    ("key", "root"), [("C", 0), ("f#", 6), ("Bb", 10), ("bb", 10), ("b", 11), ("Cb", 11), (3, 3)]
)
def test_inoctave_in_pd_and_python(play, key, root):
    pitches = [0, 21, 59.5, 60.49, 67, 127, -3]
    wanted = [(nearest - root) % 12 for nearest in [0, 21, 60, 60, 67, 127, -3]]
    assert [InOctave(key=key).degree(pitch) for pitch in pitches] == wanted
    for box, first in [(f"inoctave {key}", []), ("inoctave", [(0, str(key), 1)])]:
        result = play(box, outlets="m", messages=[*first, *map(str, pitches)])
        assert sent(result) == [(degree,) for degree in wanted]
