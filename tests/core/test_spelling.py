"""Notes and chords, as the instrument's staves show them."""

import itertools

import pytest

from classes import BY_NAME
from descant import Key
from descant.core.arrangement import Arrangement
from descant.core.binding import lib, text
from descant.core.notes import ChordChange
from descant.editing.harmony import symbol_of
from descant.io.musicxml import KINDS
from descant.views.notation import Notation


@pytest.mark.parametrize(
    ("key", "pitches", "names", "chord"),
    [
        ("C", "67 55 59 62 65", "G4 G3 B3 D4 F4", ("G", "7")),
        ("C", "68 52 59 64 0", "G#4 E3 B3 E4", ("E", "major")),
        ("C", "68 56 60 63 0", "Ab4 Ab3 C4 Eb4", ("Ab", "major")),
        ("B", "63 54 58 61 0", "D#4 F#3 A#3 C#4", ("F#", "6")),
        ("Db", "66 54 59 63 0", "Gb4 Gb3 Cb4 Eb4", ("Cb", "major")),
        ("F# min", "65 49 56 61 0", "E#4 C#3 G#3 C#4", ("C#", "major")),
        ("C", "60 45 52 55 0", "C4 A2 E3 G3", ("A", "m7")),
        ("C", "64 48 0 0 0", "E4 C3", ("C", "major")),
        ("C", "60 61 62 63 0", "C4 C#4 D4 Eb4", None),
        ("C", "60 48 72 0 0", "C4 C3 C5", None),
    ],
)
def test_notes_are_spelt_to_suit_the_chord_and_the_key(play, key, pitches, names, chord):
    lead, voices = pitches.split(" ", 1)
    result = play(f"descant_spell {key}", outlets="m", messages=[f"lead {lead}, chord {voices}"])
    notes = result.sent("note")[1:]
    assert " ".join(f"{name}{octave:g}" for _, name, octave, *_ in notes) == names
    assert result.sent("name") == ([chord] if chord else [])
    assert len(result.sent("rest")) == 5 - len(notes)
    for _, name, octave, step, accidental, _ in notes:
        assert step == 7 * (octave - 4) + "CDEFGAB".index(name[0])
        assert accidental == {"": 0, "#": 1, "b": -1}[name[1:]]


def test_every_other_head_of_a_cluster_stands_aside(play):
    result = play("descant_spell", outlets="m", messages=["chord 60 62 64 69"])
    assert [note[-1] for note in result.sent("note")] == [0, 1, 0, 0]


def test_every_name_is_its_pitch_in_every_key(play):
    keys = [f"key {key}, quality {quality}" for key in range(12) for quality in ("maj", "min")]
    shapes = [(0, 4, 7, 10), (0, 3, 6, 9), (0, 4, 8, 12), (0, 1, 2, 3)]
    chords = [[root + step for step in shape] for root in range(54, 66) for shape in shapes]
    texts = [f"chord {' '.join(map(str, chord))}" for chord in chords]
    result = play("descant_spell", outlets="m", messages=[m for key in keys for m in (key, *texts)])
    pitches = [
        12 * (octave + 1) + "C D EF G A B".index(name[0]) + accidental
        for _, name, octave, _, accidental, _ in result.sent("note")
    ]
    assert pitches == [pitch for chord in chords for pitch in chord] * len(keys)


@pytest.mark.parametrize("quality", ["maj", "min", "7", "dim", "sus4"])
def test_a_score_spells_a_chord_s_root_as_the_instrument_does(quality):
    steps = {"maj": (4, 7), "min": (3, 7), "7": (4, 10), "dim": (3, 6), "sus4": (5, 7)}[quality]
    for key, root in itertools.product(range(12), repeat=2):
        speller = BY_NAME["descant_spell"](key=key)
        name = speller._ask("chord", 48 + root, *(60 + root + step for step in (0, *steps)))[0]
        notation = Notation([], Key.of(key, "major"), 120, 4)
        letter, sharps = notation.spell_root(root, quality)
        # The instrument's staff has no double sharps or flats.
        assert abs(sharps) > 1 or letter + "#" * sharps + "b" * -sharps == name


@pytest.mark.parametrize("quality", ["", "unheard-of", "x" * 99])
def test_a_root_under_an_unknown_quality_is_spelt_as_a_major_chord_s(quality):
    assert Notation([], None, 120, 4).spell_root(8, quality) == ("A", -1)


def test_the_editor_s_symbol_for_every_quality_reads_back():
    qualities = (lib.dsc_quality_name(12 * n) for n in range(len(KINDS)))
    assert set(map(text, qualities)) == set(KINDS)
    for quality in KINDS:
        chord, arrangement = ChordChange(0, 10, quality, 5), Arrangement()
        arrangement.add(0, symbol_of(chord))
        assert arrangement.chords == [chord]
