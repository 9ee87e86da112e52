"""Chord symbols, charts and .lab files, as people write them."""

from pathlib import Path

import pytest

from descant import DescantError, read_song
from descant.core.errors import DescantWarning
from descant.core.symbols import read_symbol
from descant.editing.harmony import symbol_of

pytestmark = pytest.mark.usefixtures("command")

SYMBOLS = {
    "C": "CM Cmajor C:maj Cdur Cadd4 Cadd11 H# C:(3,5) Dbb:maj",
    "Cm": "Cmi C- CMIN cm Cmoll Cminor C:(b3,5) Dom C:min(*5)",
    "C7": "C9 C11 C13 C7b9 C7#9 C7+9 C7#11 C7b13 Cdom7 C7(b9,#11) C7/9 C:maj(b7) C:7(#9) C:13",
    "Cmaj7": "CM7 CMaj7 Cma7 Cmaj9 CΔ C△7 C^7 C^ C7M Cj7 C:maj(7) Cmaj7#11 C:maj13",
    "Cm7": "Cmi7 C-7 C-9 Cm11 Cmin13 Cm(7) C:min(b7) C:min9",
    "C5": "C1 C:1 C:5 C(no3) C:maj(*3) C:(1,5)",
    "Csus2": "C2 C7sus2 Cmaj7sus2 C:sus2",
    "Csus4": "Csus C4 C:sus4 C:(1,4,5)",
    "C7sus4": "C7sus C9sus4 C13sus Csus7 C:sus4(b7) C:sus4(b7,9)",
    "Cdim": "Co C° Cº Cm(b5)",
    "Cdim7": "Co7 C°7 C:dim7 C:dim(bb7)",
    "Cm7b5": "C-7b5 Cø Cø7 Ch7 Cm7-5 Cm7(♭5) C:hdim7",
    "Caug": "C+ C7#5 C+7 Caug7 C+5 C:(3,#5)",
    "C7b5": "C7-5 C7alt C9b5",
    "C6": "C69 C6/9 C6add9 C:maj6 C:maj(6)",
    "Cm6": "C-6 Cm6/9 C:min6",
    "Cadd9": "Cadd2 C(add9) C:maj(9)",
    "Cmadd9": "Cmadd2 Cm(add9) C:min(9)",
    "CmM7": "CmMaj7 Cm(maj7) C-Δ7 C:minmaj7",
    "Bm": "Hm Sim bm",
    "Bb": "bb B♭ Bes Ais Sib Hes",
    "Absus4": "Assus4 Gissus",
    "Esus4": "Esus",
    "F#m7": "Fism7 Fa#m7 Gesm7",
    "G/B": "G/H G:maj/3 G/3 Sol/Si",
    "Am/G": "A:min/b7",
    "C/D": "C:maj/9 C:maj/2",
    "N.C.": "N NC n.c. X N/C",
}


@pytest.mark.parametrize("usual", SYMBOLS)
def test_a_chord_is_read_in_all_its_spellings(usual):
    words = SYMBOLS[usual].split()
    assert [word for word in words if read_symbol(0, word) != read_symbol(0, usual)] == []
    assert symbol_of(read_symbol(0, usual)).rstrip(".C") in (usual.rstrip(".C"), "N")


@pytest.mark.parametrize(
    "word", ["", "J", "C8", "Cmm", "C77", "C7(", "C/", "C/J", "Cx", "Chorus", "5"]
)
def test_what_is_no_chord_is_refused(word):
    with pytest.raises(DescantError, match="a chord must be"):
        read_symbol(0, word)


def song_of(text):
    Path("song.txt").write_text(text, encoding="utf-8")
    return read_song("song.txt")


def changes(text):
    """Such as "C 4:G": each chord after the first, with its beat unless that is a bar later."""
    words, last = [], -4
    for chord in song_of(text).chords:
        words.append(f"{chord.time:g}:" * (chord.time != last + 4) + symbol_of(chord))
        last = chord.time
    return " ".join(words)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C G G C", "C G 12:C"),
        ("C | G\nAm | F", "C G Am F"),
        ("| C /// | G// Am | F. . (G) | C! |", "C G 7:Am 8:F 11:G 12:C"),
        ("| C | G | %% | Am |", "C G C G Am"),
        ("| C7(b9, #11) | F | # a comment", "C7 F"),
        ("|: C | G :| x3 F", "C G C G C G F"),
        ("||: C | G :||\n(3x)\n| F |]", "C G C G C G F"),
        ("| F |\n| C | G | \u00d72", "F C G C G"),
        ("|: C |1. F :|2. G |", "C F C G"),
        ("|: C | D\n|1,2. F :|\n[3 G |: A |1 B :|2 E |", "C D F C D F C D G A B A E"),
        ("|: C |1. F :|2. G :|3. A |", "C F C G C A"),
        ("| C | G Fine | Am | D.C. al Fine", "C G Am C G"),
        ("| C | Segno D | To Coda E | D.S. al Coda\nCoda\n| F |", "C D E D F"),
        ("[Verse 1]\n| C |\nChorus: | F | G |\n[Verse 2]\n(Repeat chorus) x2", "C F G C F G F G"),
        ("[A]\n| C |\n[B] | G |\n[A]", "C G C"),
        ("Intro C G (let ring)\nVerse 1\nAm", "C G Am"),
        ("My Song\nby Anon\nTuning: E A D G B E\nG 320003\ne|--0--2--|\n| G | C |", "G C"),
        ("Capo on 2nd fret\n| G | C/E |", "A D/F#"),
        ("Standard tuning, capo III\nG", "Bb"),
        ("4/4 | C | 2/4 F | 4/4 G | C |", "C F 6:G C"),
        ("| C | Hm | B | Fis7/Ais |", "C Bm Bb F#7/Bb"),
        ("| Bes | B | Fis |", "Bb B F#"),
        ("| Do | Lam | Re7/Fa# | Sol |", "C Am D7/F# G"),
        ("| C | Do |", "C Ddim"),
        ("Key: G\n1 4 5/7 6m\n2-7_57 b7 (1 #4dim)", "G C D/F# Em Am7 18:D7 20:F G 26:C#dim"),
        ("key of A minor capo 2\n| 1m | b6 | 5 |", "Am F E"),
        ("key Am\n| 6m | 4 | 3 |", "Am F E"),
        ("key C\n|: I | vi |1. ii7 :|2. bVII |\nkey D\n| I |", "C Am Dm7 C Am Bb D"),
        ("{title: A}\n{capo: 1}\n[C]Twin[G]kle [*soft]star\n{sot}\n[F] e|-0-\n{eot}", "C# Ab"),
        ("{soc}\n[F]la [G]la\n{eoc}\n[C]oh\n{chorus}\n[Am]end", "F G C F G Am"),
        ("{start_of_grid}\n| C . G . | F |\n{end_of_grid}", "C 2:G 4:F"),
        ("[Verse]\nC      G\nAm I a dream\nF\nGo go go\nLa la la", "C G F"),
    ],
)
def test_a_chart_is_played_out(text, expected):
    assert changes(text) == expected


def test_a_chart_has_its_key_metre_tempo_and_sections():
    song = song_of("Key: F# minor  Time: 6/8  60 bpm\n[Intro]\n| F#m |\nVerse 1:\n| D | E |")
    assert (song.keys[0].number, song.bars[0][2:], song.seconds(3)) == (18, (6, 8), 2)
    assert song.sections == [(0, "Intro"), (3, "Verse 1")]
    with pytest.raises(DescantError, match="chords, but no notes"):
        assert song.tune


@pytest.mark.parametrize(
    ("text", "expected", "said"),
    [
        ("| a | d7 | E | h |", "Am Dm7 E Bm", "read as minor"),
        ("| c | f | g |", "C F G", "read as major"),
        ("| a | Dm | E |", "A Dm E", "read as major"),
        ("0 4 a\n4 8 E", "A E", "line 1: the small letter"),
        ("tempo 90 | C | tempo 100 | G |", "C G", "more than one tempo"),
    ],
)
def test_what_could_be_read_two_ways_gets_a_message(text, expected, said):
    with pytest.warns(DescantWarning, match=said):
        assert changes(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("| C |\n| G | Fx |", "line 2: a chord must be .* not 'Fx'"),
        ("C    G\nsome words\nAm   F#q\nmore words", "line 3: .* not 'F#q'"),
        ("[C]some\n[G]more [Amm]words", "line 2: .* not 'Amm'"),
        ("C G\n\nC foo", "line 3: .* not 'foo'"),
        ("| H | Bb |\n| B |", "line 2: .* write H or Bb"),
        ("| Fis | B |", "write H or Bb"),
        ("| 1 | 4 |", "numbers need a key"),
        ("tempo fast\n| C |", "'tempo' needs its value"),
        ("| C | D.S.", "no Segno"),
        ("|1. C |", "no repeat before it"),
        ("|: C | G :| x99\n" * 6, "limit of 1024 chords"),
        ("[Verse]\n| C |\n" * 65, "limit of 64 sections"),
        ("0 1 C\n1 2 C:jazz", "line 2: a chord must be"),
        ("| C |\n" + "la la\n" * 22000, "limit of 131072 bytes"),
        ("only words", "has no chords"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_named_with_its_line(text, cause):
    with pytest.raises(DescantError, match=cause):
        song_of(text)


@pytest.mark.parametrize(
    "text",
    [
        "0 4 A min\n4 8 G 7\n8 12 C:maj/3",
        "0.0\t4.0\tA:min\t0.93\n4e0\t8\tG:(3,5,b7)\t1\n8\t12\tC/E # the end",
        'start,end,chord\n0,4,Am\n4,8,"G7"\n8,12,C/E',
        "0,0\t4,0\tAm\n4,0\t8,0\tG7\n8,0\t12,0\tC/E",
    ],
)
def test_a_lab_file_is_read_in_every_form(text):
    assert changes(text) == "Am G7 C/E"
