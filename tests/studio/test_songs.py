"""The commands, given songs in each format; and the songs that they write."""

import itertools
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import pytest
import soundfile

import sounds as s
from commands import attempt, refusal, run
from descant import SungNote, read_song, score_take
from descant.editing.harmony import symbol_of
from descant.views.notation import Notation
from descant.views.sequence import midi_file
from songfiles import control, harmony, meta, named, note, notes, played, write_midi, write_score
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")

TUNE = [(64, 1), (62, 1), (60, 2), (65, 1), (69, 1), (65, 2), (67, 2), (59, 2), (60, 4)]
BLOCKS = [((48, 52, 55), 4), ((53, 57, 60), 4), ((55, 59, 62), 4), ((48, 52, 55), 4)]
BARS = [notes("E4 D4") + note("C4", 2), notes("F4 A4") + note("F4", 2), notes("G4 B3", 2)]
BARS += [note("C4", 4)]
SHEET = [harmony(root, "major") + bar for root, bar in zip("CFGC", BARS, strict=True)]


def sing(tune, beat=0.25, up=0):
    pieces = [
        np.r_[s.tone(s.hz_of(pitch + up), beats * beat - 0.05), s.silence(0.05)]
        if pitch
        else s.silence(beats * beat)
        for pitch, beats in tune
    ]
    soundfile.write("in.wav", np.concatenate(pieces), RATE)


def write_karaoke():
    words = [meta(4 + beat, "lyrics", text="la") for beat in (0, 1, 2, 4, 5, 6, 8, 10, 12)]
    piano = played([(tuple(p + 24 for p in chord), beats) for chord, beats in BLOCKS], 1, 4)
    write_midi("song.kar", words, named("Piano", piano), played(TUNE, 2, 4))


def sung_chords(options):
    """Each chord that was sung to, with its time, as the MIDI file of the parts has it."""
    done = attempt(f"harmonize in.wav out.wav --engine dl --parts out.mid {options}")
    assert done.status == 0, done
    song = read_song("out.mid")
    return done, [(symbol_of(c), round(4 * song.seconds(c.time))) for c in song.chords]


@pytest.mark.parametrize(
    "chords",
    [
        "'C F G C' --tempo 240",
        "'| 1 | 4 | 5 | 1 |' --key C --tempo 240",
        "pro.cho",
        "over.txt",
        "sheet.musicxml",
        "changes.musicxml --tempo 240",
        "track.mid",
        "both.mid",
        "band.mid --track keys",
        "song.kar",
    ],
)
def test_chords_come_from_any_format(chords):
    sing(TUNE)
    Path("pro.cho").write_text("{capo: 5}\n[G]One two three, [C]four five six, [D]ten men [G]sing")
    Path("over.txt").write_text(
        "C             F             G       C\nOne two three four five six ten men sing"
    )
    write_score("sheet.musicxml", {"Voice": [harmony("A", "minor") + note("-", 4), *SHEET]})
    write_score(
        "changes.musicxml", {"": [harmony(root, "major") + note("-", 4) for root in "CFGC"]}
    )
    fast = [meta(0, "set_tempo", tempo=250_000)]
    write_midi("track.mid", fast, played(BLOCKS))
    write_midi("both.mid", named("Chords", played(BLOCKS)), played(TUNE))
    write_midi("band.mid", fast, named("Keys", played(BLOCKS)), played([(70, 16)]))
    write_karaoke()
    done, found = sung_chords(f"--chords {chords}")
    assert (found, done.err) == ([("C", 0), ("F", 4), ("G", 8), ("C", 12)], "")
    assert ("Melody: track 2 of 2, found by its lyrics" in done.out) == (chords == "song.kar")


def test_a_lead_sheet_follows_another_key_and_a_second_verse():
    sing(TUNE[3:] + TUNE, up=2)
    write_score("sheet.musicxml", {"Voice": SHEET})
    done, found = sung_chords("--chords sheet.musicxml")
    assert found == [("G", 0), ("A", 4), ("D", 8), ("G", 16), ("A", 20), ("D", 24)]
    assert "sung +2 semitones from sheet.musicxml" in done.err
    sing([(pitch, 1) for pitch in (60, 66, 61, 70, 63, 68, 58, 71, 62, 66, 73, 57)])
    assert "not much like the melody" in sung_chords("--chords sheet.musicxml")[0].err


def test_midi_sings_a_score_or_one_track_and_says_which():
    write_score("two.musicxml", {"Alto": [note("E4", 4)], "Tenor": [note("C4", 4)]})
    for option, said, pitches in (("", "all 2 tracks", {60, 64}), ("--track 2", "Tenor", {60})):
        out = run(f"harmonize in.wav out.wav --midi two.musicxml --parts out.mid {option}").out
        assert said in out
        assert {n.pitch for part in read_song("out.mid").parts[1:] for n in part.notes} == pitches
    assert "--track chooses a track of" in refusal("harmonize in.wav out.wav --track 1")
    assert "give it as --chords" in refusal(f"harmonize in.wav out.wav --midi {chart()}")


def chart():
    Path("chart.txt").write_text("| C |")
    return "chart.txt"


def test_practice_takes_the_melody_of_a_band_or_a_score():
    sing(TUNE, 0.4)
    write_karaoke()
    write_score("song.musicxml", {"Lead Guitar": [notes("E5 F5 G5 F5")] * 4, "Voice": BARS})
    for name, said in (
        ("song.kar", "by its lyrics"),
        ("song.musicxml", "Voice, found by its name"),
    ):
        score, melody, *_, verdict = run(f"practice {name} in.wav").out.splitlines()
        assert (float(score.split("%")[0]) > 85, verdict) == (True, "No note stands out as wrong.")
        assert melody.startswith("The melody is track 2 of 2")
        assert said in melody
    assert score_take("song.kar", "in.wav", track="piano").percent < 10
    assert "has chords, but no notes" in refusal(f"practice {chart()} in.wav")


@pytest.mark.parametrize(("written", "taken"), [(32, 2), (240, 0), (32, 32), (2, 12)])
def test_practice_forgives_a_rest_of_any_length(written, taken):
    write_midi("song.mid", played([*TUNE[:3], (None, written), *TUNE[3:6]]))
    sing([*TUNE[:3], (None, taken), *TUNE[3:6]], 0.5)
    result = score_take("song.mid", "in.wav")
    assert (result.percent > 90, result.worst()) == (True, [])
    assert result.tempo == pytest.approx(1, abs=0.05)


def test_learn_hears_what_the_pedal_holds_and_counts_each_key_by_itself():
    def rows(folder):
        run(f"learn {folder} style.txt")
        lines = Path("style.txt").read_text().splitlines()
        return {line.split()[1]: int(line.split()[2]) for line in lines if line.startswith("chord")}

    Path("pedal").mkdir()
    Path("keys").mkdir()
    short = [each for chord, _ in BLOCKS for each in ((chord, 0.1), (None, 3.9))]
    pedal = [control(4 * bar + at, 64, v, 1) for bar in range(4) for at, v in ((0, 127), (3.99, 0))]
    write_midi("pedal/a.mid", named("Melody", played(TUNE)), played(short, 1) + pedal)
    assert rows("pedal") == {"I": 8, "IV": 4, "V": 4}
    sharper = "<attributes><key><fifths>2</fifths><mode>major</mode></key></attributes>"
    write_score("keys/a.xml", {"": [*SHEET, sharper + harmony("D", "major") + note("D4", 4)]})
    assert rows("keys") == {"I": 12, "IV": 4, "V": 4}


@pytest.mark.parametrize("silence", [0, 0.02, 0.1, 0.85, 2.4, 7.3])
@pytest.mark.parametrize(("metre", "first"), [("4/4", 0), ("3/4", 2), ("6/8", 2.5)])
@pytest.mark.parametrize("drift", [0, 0.004])
def test_written_notes_keep_their_times_and_lie_on_the_file_s_beats(silence, metre, first, drift):
    bar = {"4/4": [2, 1, 0.5, 0.5], "3/4": [2, 1], "6/8": [1.5, 1, 0.5]}[metre]
    beats = np.cumsum([0, *[sum(bar) - first] * bool(first), *bar * 6])
    times = silence + 0.6 * beats + drift * beats**2
    sung = [
        SungNote(k, a, b - 0.05, 60 + k % 5, 90)
        for k, (a, b) in enumerate(itertools.pairwise(times))
    ]
    notation = Notation(sung, None, 100 / (1.5 if metre == "6/8" else 1), metre)
    Path("out.mid").write_bytes(midi_file({"Voice": sung}, notation))
    song = read_song("out.mid")
    assert np.allclose(song.in_seconds(song.tune), sung, atol=0.002)
    unit, count = int(metre[2]) / 4, int(metre[0])
    places = np.array([song.position(each.start)[1] - 1 for each in song.tune])

    off = (places - unit * notation.steps / 12 + count / 2) % count - count / 2
    assert np.abs(off).max() < 0.13 * unit
    first_tempo, *rest = mido.MidiFile("out.mid").tracks[0]
    assert (first_tempo.tempo, song.bars[-1][2:]) == (600_000, (count, 4 * unit))
    clicks = {each.clocks_per_click for each in rest if each.type == "time_signature"}
    assert clicks == {36 if metre == "6/8" else 24}


def test_the_parts_and_the_sheet_read_back_as_one_song():
    sing([(None, 3), (59, 1), *TUNE], 0.3)
    symbols = ["B7sus4", "Eadd9/G#", "G7b5", "Cmadd9"]
    Path("chart.txt").write_text(f"tempo 200 beats 4 start 1.2 | {' | '.join(symbols)}")
    sung_chords("--sheet out.musicxml --key C --chords chart.txt")
    midi, sheet = read_song("out.mid"), read_song("out.musicxml")
    for song in (midi, sheet):
        assert [symbol_of(c).replace("Ab", "G#") for c in song.chords] == symbols
        assert (song.parts[song.melody].name, song.keys[0].number) == ("Lead", 0)
    assert [part.name for part in midi.parts] == [part.name for part in sheet.parts]
    for ours, theirs in zip(midi.tune, sheet.tune, strict=True):
        assert ours.pitch == theirs.pitch
        assert midi.position(ours.start + 0.2)[1] == pytest.approx(
            sheet.position(theirs.start)[1] + 0.2, abs=0.1
        )
    tags = [
        [child.tag for child in each] for each in ElementTree.parse("out.musicxml").iter("harmony")
    ]
    assert tags[1][:4] == ["root", "kind", "bass", "degree"]
