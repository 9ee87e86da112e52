"""MusicXML and .mxl files as songs."""

import contextlib
import os
import re
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from commands import attempt
from descant import DescantError, DescantWarning, read_song
from descant.core.notes import note_name
from descant.core.symbols import label_of
from descant.io.scorefile import song_of_score
from songfiles import attributes, harmony, note, notes, score, write_score

pytestmark = pytest.mark.usefixtures("command")

BACK = "<backup><duration>24</duration></backup>"
START, STOP = '<tie type="start"/>', '<tie type="stop"/>'


def song_of(*bars, **options):
    return read_song(write_score("song.musicxml", {"Voice": bars}, **options))


def tune(song):
    return [(n.start, n.end, note_name(n.pitch)) for n in song.tune]


def direction(mark, sound=""):
    return f"<direction><direction-type>{mark}</direction-type>{sound}</direction>"


def sung(name, *verses):
    words = (f'<lyric number="{n}"><text>{w}</text></lyric>' for n, w in enumerate(verses, 1))
    return note(name, 4, "".join(words))


def test_a_second_voice_leaves_the_tune_alone():
    song = song_of(
        notes("C5 E5", 2) + BACK + note("E4", 2, voice=2) + note("G4", 2, START, 2),
        notes("- G4", 2) + BACK + note("G4", 1, STOP, 2),
        note("D5", 2, START) + note("D5", 2, STOP),
    )
    assert tune(song) == [(0, 2, "C5"), (2, 4, "E5"), (6, 8, "G4"), (8, 12, "D5")]
    assert [part.name for part in song.parts] == ["Voice", "Voice (2)"]
    assert song.parts[1].notes[1][:2] == (2, 5)


def test_cue_and_grace_notes_are_not_sung_and_triplets_add_up():
    grace = "<note><grace/><pitch><step>B</step><octave>4</octave></pitch></note>"
    song = song_of(note("A5", 3, before="<cue/>") + grace + notes("C4 D4 E4", 1 / 3), note("F4", 4))
    assert [(round(3 * start), name) for start, _, name in tune(song)] == [
        (9, "C4"),
        (10, "D4"),
        (11, "E4"),
        (12, "F4"),
    ]


def test_a_pickup_keys_metres_tempos_sections_and_dynamics_are_kept():
    mark = "<metronome><beat-unit>quarter</beat-unit><beat-unit-dot/>"
    mark += "<per-minute>c. 40</per-minute></metronome>"
    song = song_of(
        attributes(-1, "minor", "3/4") + '<sound tempo="120"/>' + note("A4"),
        direction("<rehearsal>A</rehearsal>")
        + direction("<dynamics><p/></dynamics>")
        + note("D5", 3),
        attributes(2, metre="3+3/8")
        + direction(mark)
        + direction("<words>Chorus</words>")
        + note("F#5", 3),
        note("A5", 3),
        first=0,
    )
    assert [song.position(n.start) for n in song.tune] == [(0, 3), (1, 1), (2, 1), (3, 1)]
    assert [n.velocity for n in song.tune] == [90, 49, 49, 49]
    assert [(key.beat, key.number) for key in song.keys] == [(0, 14), (4, 2)]
    assert (song.bars[-1][2:], song.seconds(7)) == ((6, 8), 5)
    assert song.sections == [(1, "A"), (4, "Chorus")]


def barline(sign):
    if sign[0].isdigit():
        return f'<barline><ending number="{sign[:-1]}" type="start"/></barline>'
    if sign[0] == ":":
        return f'<barline><repeat direction="backward" times="{sign[2:]}"/></barline>'
    return {
        "|:": '<barline><repeat direction="forward"/></barline>',
        "]": '<barline><ending number="" type="stop"/></barline>',
        "D.C.": direction("<words>D.C. al Fine</words>"),
        "Fine": direction("<words>Fine</words>"),
    }.get(sign, f'<sound {sign}="x"/>')


@pytest.mark.parametrize(
    ("form", "order"),
    [
        ("C, |: D :|, E", "CDDE"),
        ("C :|, D :|3, E", "CCDDDE"),
        ("|: C, 1. D :|, 2. E ], F", "CDCEF"),
        ("|: C, 1. D, E :|, F", "CDECF"),
        ("|: C, 1,2. D :|, 3. E ], |: F, 1. G :|, 2. A ]", "CDCDCEFGFA"),
        ("|: C, 1. D :|, 2. E :|, 3. F ], G :|", "CDCECFGG"),
        ("|: C :|, D Fine, E D.C.", "CCDECD"),
        ("|: C, 1. D :|, 2. E ] fine, F dacapo", "CDCEFCE"),
        ("C, segno D tocoda, E dalsegno, coda F, |: G :|", "CDEDFGG"),
    ],
)
def test_repeats_endings_and_jumps_are_played_out(form, order):
    bars = [
        "".join(note(f"{w}4", 4) if w in "CDEFGA" else barline(w) for w in bar.split())
        for bar in form.split(", ")
    ]
    assert "".join(name[0] for *_, name in tune(song_of(*bars))) == order


def test_each_pass_has_its_verse_and_its_bars_keep_their_numbers():
    song = song_of(sung("C4", "one", "two"), sung("D4", "all") + barline(":|"), sung("E4", "end"))
    assert [words.text for words in song.lyrics] == ["one", "all", "two", "all", "end"]
    assert [song.position(n.start)[0] for n in song.tune] == [1, 2, 1, 2, 3]
    assert song.beat_at(3) == 16


@pytest.mark.parametrize("octaves", [0, -1])
def test_a_transposing_instrument_sounds_at_concert_pitch(octaves):
    transpose = "<diatonic>-1</diatonic><chromatic>-2</chromatic>"
    transpose = f"<transpose>{transpose}<octave-change>{octaves}</octave-change></transpose>"
    song = song_of(attributes(2, more=transpose) + harmony("D", "major") + note("F#5", 4))
    assert (song.tune[0].pitch, song.keys[0].number) == (76 + 12 * octaves, 0)
    assert label_of(song.chords[0]) == "C:maj/C"


def degree(value, alter, kind):
    parts = {"value": value, "alter": alter, "type": kind}.items()
    return f"<degree>{''.join(f'<degree-{k}>{v}</degree-{k}>' for k, v in parts)}</degree>"


def numeral(root, kind, more=""):
    root = f"<numeral><numeral-root>{root}</numeral-root></numeral>"
    return f"<harmony>{root}<kind>{kind}</kind>{more}</harmony>"


@pytest.mark.parametrize(
    ("written", "label"),
    [
        (harmony("B", "suspended-fourth", degree(7, 0, "add")), "B:7sus4/B"),
        (harmony("B", "dominant", degree(3, 0, "subtract") + degree(4, 0, "add")), "B:7sus4/B"),
        (harmony("E", "major", degree(9, 0, "add")), "E:add9/E"),
        (harmony("D", "minor-seventh", degree(5, -1, "alter")), "D:hdim7/D"),
        (harmony("G", "dominant-13th", "<bass><bass-step>B</bass-step></bass>"), "G:7/B"),
        (harmony("G", "other", degree(3, -1, "add")), "G:min/G"),
        (harmony("C", "none"), "N"),
        (numeral(5, "dominant", "<inversion>1</inversion>"), "E:7/Ab"),
        (numeral(6, "major"), "F:maj/F"),
        ("<harmony><function>iv</function><kind>minor</kind></harmony>", "D:min/D"),
    ],
)
def test_chord_symbols_are_read_whole(written, label):
    song = song_of(attributes(0, "minor") + note("A4", 2) + written + note("A4", 2))
    assert [(chord.time, label_of(chord)) for chord in song.chords] == [(2, label)]


def test_a_chord_that_cannot_be_read_is_named_with_its_bar():
    with pytest.warns(DescantWarning, match="song.musicxml, bar 2: .* not 'Gjazzy'"):
        song = song_of(harmony("C", "major") + note("C4", 4), harmony("G", "jazzy") + note("D4"))
    assert len(song.chords) == 1


BAND = {
    "Lead Guitar": [note("-", 4), notes("E5 F5 G5 F5")],
    "Voice": [harmony("C", "major") + notes("C4 D4", 2), harmony("G", "major") + note("B3", 4)],
}


def write_mxl(name, text, method=zipfile.ZIP_DEFLATED):
    container = '<container><rootfiles><rootfile full-path="z.xml"/></rootfiles></container>'
    with zipfile.ZipFile(name, "w", method) as archive:
        archive.writestr("a-part.xml", score({"Flute": [note("C6", 4)]}))
        archive.writestr("META-INF/container.xml", container)
        archive.writestr("z.xml", text)
    return Path(name)


def test_every_form_of_a_score_is_the_same_song():
    song = read_song(write_score("a.xml", BAND))
    assert (song.parts[song.melody].name, song.reason) == ("Voice", "name")
    Path("wide.xml").write_text(f'<?xml version="1.0" encoding="UTF-16"?>{score(BAND)}', "utf-16")
    Path("no-ending").write_text(f'\n<?xml version="1.0"?>{score(BAND)}', "utf-8-sig")
    forms = write_score("b.xml", BAND, timewise=True), write_mxl("c.mxl", score(BAND))
    for other in map(read_song, (*forms, "wide.xml", "no-ending")):
        assert (other.parts, other.chords, other.melody) == (song.parts, song.chords, 1)


def test_learn_names_each_bad_file_and_goes_on():
    Path("songs").mkdir()
    good = write_mxl("songs/good.mxl", score(BAND)).read_bytes()
    Path("songs/cut.mxl").write_bytes(good[:-40])
    at = good.index(b"z.xml") + 30
    Path("songs/damaged.mxl").write_bytes(good[:at] + bytes(40) + good[at + 40 :])
    Path("songs/locked.mxl").write_bytes(re.sub(rb"(?s)(PK\x01\x02....)\0", b"\\1\1", good))
    write_mxl("songs/huge.mxl", " " * (2**25 + 1))
    done = attempt("learn songs style.txt")
    assert done.out.startswith("Counted 1 song\n")
    assert re.findall(r"(\w+)\.mxl cannot", done.err) == ["cut", "damaged", "huge", "locked"]
    assert "locked with a password" in done.err
    assert "more than the limit" in done.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (score({"": [note("C4", 4) + barline(":|999999999")]}), "limit of 200000"),
        (score({"": [note("C4", 10**7)]}), "limit of 1000000 beats"),
        (score({"": ['<sound tempo="0.001"/>' + note("C4", 4)]}), "limit of 24 hours"),
        (score({"": [note("C4") + barline("dalsegno")]}), "segno that is not there"),
        (score({"": [note("C4"), note("C4").replace(">C<", ">J<")]}), "bar 2: a note's step"),
        (score({"": [note("-", 4)]}), "no notes or chords"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><score-partwise/>', "entities"),
        ("<html/>", "not a score"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_score_is_refused_with_its_cause(text, cause):
    Path("bad.xml").write_text(text)
    with pytest.raises(DescantError, match=f"bad.xml cannot be read as MusicXML: .*{cause}"):
        read_song("bad.xml")


PIECES = [
    *map(barline, ("|:", ":|", ":|3", "1.", "2.", "]", "D.C.", "Fine", "segno", "dalsegno")),
    *map(barline, ("coda", "tocoda")),
    *(note("C4", 2, START), note("C4", 1, STOP, 2), note("E4", before="<chord/>"), sung("G4", "a")),
    *(BACK, attributes(3, "minor", "7/8"), '<sound tempo="60"/>', numeral(2, "minor")),
    harmony("A", "minor", degree(9, 0, "add") + "<offset>-9</offset>"),
]
ODD = ["0", "-1", "", "nan", "1e308", "1e-308", "99999999999", "x", "0.5"]


@settings(
    max_examples=15 * int(os.environ.get("DESCANT_EXAMPLES", 4)), deadline=None, database=None
)
@given(
    st.lists(st.lists(st.sampled_from(PIECES), max_size=5).map("".join), min_size=1, max_size=6),
    st.dictionaries(st.integers(0, 60), st.sampled_from(ODD), max_size=2),
)
def test_any_score_is_a_sound_song_or_is_refused(bars, faults):
    numbers = iter(range(10**6))
    text = re.sub(
        r'(?<=[>"])-?\d+(?=[<"])',
        lambda found: faults.get(next(numbers), found[0]),
        score({"Voice": bars, "": bars[::-1]}),
    )
    with contextlib.suppress(DescantError, DescantWarning):
        song = song_of_score("any.xml", text.encode())
        for part in song.parts:
            assert all(0 <= n.start < n.end and 0 <= n.pitch < 128 for n in part.notes + part.line)
            assert all(song.position(n.start)[1] >= 1 for n in part.notes)
        for rows in (song.tempos, song.bars, song.keys, song.chords, song.lyrics):
            assert [row[0] for row in rows] == sorted(row[0] for row in rows)
