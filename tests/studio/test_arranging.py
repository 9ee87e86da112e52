"""Styles, whole-song harmony, typed chords, and the scores that come of them."""

import itertools
import shutil
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import attempt, read, refusal, run, write_tune
from descant import SungNote
from descant.views.notation import Notation
from descant.views.sheet import music_xml
from sounds import RATE, ROOT

pytestmark = pytest.mark.usefixtures("command")

BIRTHDAY = [
    55,
    55,
    57,
    55,
    60,
    59,
    55,
    55,
    57,
    55,
    62,
    60,
    55,
    55,
    67,
    64,
    60,
    59,
    57,
    65,
    65,
    64,
    60,
    62,
    60,
]
LINE = [0.75, 0.25, 1, 1, 1, 2]
BIRTHDAY_BEATS = [*LINE, *LINE, 0.75, 0.25, 1, 1, 1, 1, 1, *LINE]


def write_song(pitches=BIRTHDAY, beats=BIRTHDAY_BEATS):
    notes = (
        np.r_[s.tone(s.hz_of(p), b / 2 - 0.05), s.silence(0.05)]
        for p, b in zip(pitches, beats, strict=True)
    )
    soundfile.write("in.wav", np.concatenate(list(notes)), RATE)


def arranged(options=""):
    """The voices' notes at a time, and the score."""
    run(f"harmonize in.wav out.wav --parts out.mid --sheet out.musicxml {options}")
    now, began, spans = 0, {}, []
    for message in mido.MidiFile("out.mid"):
        now += message.time
        if message.type == "note_on":
            began[message.channel] = now
        elif message.type == "note_off" and message.channel > 0:
            spans.append((began[message.channel], now, message.note))
    return lambda time: sorted(p for a, b, p in spans if a <= time < b), ElementTree.parse(
        "out.musicxml"
    )


def symbols(score):
    return [
        each.findtext("root/root-step") + each.find("kind").get("text")
        for each in score.iter("harmony")
    ]


def classes(notes):
    return {note % 12 for note in notes}


def test_a_song_in_three_gets_its_pick_up_its_cadence_and_a_root_in_the_bass():
    write_song()
    voices_at, score = arranged()
    first = score.find("part/measure")
    assert (score.findtext(".//time/beats"), first.get("implicit")) == ("3", "yes")
    assert len(first.findall("note")) == 2
    assert 4 <= len(symbols(score)) <= 10
    assert symbols(score)[-2:] == ["G", "C"]
    assert voices_at(11.5)[0] % 12 == 0
    for note in voices_at(11.5):
        assert abs(s.cents_off(s.during(read("out.wav").sum(axis=1), 11.2, 11.8), note)) < 10


@pytest.mark.parametrize("style", ["pop", "hymn", "jazz"])
def test_a_low_voice_gets_no_mud_and_a_long_note_no_semitone(style):
    write_song(np.subtract(BIRTHDAY, 10), np.multiply(BIRTHDAY_BEATS, 1.6))
    voices_at, _ = arranged(f"--style {style}")
    for note in descant.find_notes("in.wav"):
        parts = sorted({round(note.pitch), *voices_at((note.start + note.end) / 2)})
        assert len(parts) >= 4
        assert all(high - low >= 5 for low, high in itertools.pairwise(parts) if low < 48)
        if note.end - note.start > 0.7:
            assert not classes(np.subtract(parts, round(note.pitch))) & {1, 11}


@pytest.mark.parametrize("mode", ["auto", "major"])
@pytest.mark.parametrize("voices", [1, 2])
def test_fewer_voices_take_the_notes_that_matter(mode, voices):
    harmonizer = descant.Harmonizer(mode=mode, voices=voices)
    harmonizer.process(s.tone(s.hz_of(60), 0.3))
    notes = harmonizer.chords[-1].notes
    assert not any(notes[voices:])
    assert classes(notes[:voices]) == [{4}, {4, 7}][voices - 1]


def test_live_a_chord_holds_through_passing_notes_and_gives_way_to_a_long_one():
    harmonizer = descant.Harmonizer(mode="auto")
    harmonizer.process(
        np.r_[s.melody([60], 0.25), s.melody([62, 64, 65, 67], 0.14), s.melody([69], 1.5)]
    )
    *passing, last = (chord for chord in harmonizer.chords if chord.lead)
    assert all(classes(chord.notes) <= {0, 4, 7} for chord in passing if chord.lead != 69)
    assert classes([*last.notes, 69]) in ({5, 9, 0}, {9, 0, 4}, {2, 5, 9})


def test_taps_and_midi_clock_set_the_tempo(play):
    taps = [(0.5 * k, "tap") for k in range(3)]
    clocks = [(2 + k / 60, "realtime 248") for k in range(50)]
    result = play("harmonizer~", outlets="--m", messages=taps + clocks, seconds=3)
    assert [result.sent("tempo")[k][0] for k in (0, -1)] == pytest.approx([120, 150], abs=1)


@pytest.mark.parametrize("chords", ["'| C | Am F | G7/B |' --tempo 120", "chart.txt", "song.lab"])
def test_typed_chords_are_sung(chords):
    write_song([60, 64, 69, 65, 67, 62], [2] * 6)
    Path("chart.txt").write_text("tempo 120 # a comment\n|C / / /|Am . F .|\n| G7/B ||\n", "utf-16")
    Path("song.lab").write_text("0 2 C:maj\n2.0\t3.0\tA:min\n3 4 F\n4 6 G:7/3\n")
    voices_at, score = arranged(f"--chords {chords}")
    assert symbols(score) == ["C", "Am", "F", "G7"]
    assert classes([*voices_at(2.5), 69]) == {9, 0, 4}
    assert voices_at(4.5)[0] % 12 == 11


def test_what_descant_chords_prints_can_be_fed_back():
    soundfile.write("guitar.wav", s.guitar_chord(3), RATE)
    Path("guitar.lab").write_text(run("chords guitar.wav").out)
    voices_at, _ = arranged("--chords guitar.lab")
    assert classes([*voices_at(0.6), 67]) == {3, 7, 10}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("| C |\n| J7 |", "line 2: a chord must be"),
        ("0 1 C\n3 2 G", "line 2"),
        ("| % |", "no chord before"),
    ],
)
def test_a_mistake_in_typed_chords_is_named(text, cause):
    Path("bad.txt").write_text(text)
    assert cause in refusal("harmonize in.wav out.wav --chords bad.txt")


def test_a_chart_is_stepped_by_the_pedal(play):
    steps = [
        "chord Am7",
        "chart |: C | F :| G |",
        "sustain 127",
        "sustain 0, next",
        "next",
        "next",
        "rewind",
    ]
    messages = [(0.2 * k, step) for k, step in enumerate(steps)]
    result = play(
        "harmonizer~ -mode chord", s.tone(s.hz_of(67), 1.4), outlets="--m", messages=messages
    )
    said = [(m.time, classes(m.atoms[1:])) for m in result.messages if m.atoms[0] == "chord"]
    heard = [[notes for time, notes in said if time < 0.2 * k + 0.19][-1] for k in range(7)]
    c, f = {0, 4, 7}, {5, 9, 0, 7}
    assert [notes | {7} for notes in heard] == [{9, 0, 4, 7}, c, f, c, f, {7, 11, 2}, c]


def test_a_style_is_learnt_from_midi_and_musicxml():
    Path("songs").mkdir()
    write_song([60, 64, 65, 62, 70, 65, 64, 60], [2] * 8)
    arranged("--key C --tempo 120 --chords '| C | Bb | Bb | C |'")
    shutil.copy("out.mid", "songs")
    shutil.copy("out.musicxml", "songs")
    write_tune("songs/alone.mid", [(60, 1)])
    done = attempt("learn songs mine.txt")
    assert (done.out, "alone.mid has neither" in done.err) == (
        "Counted 2 songs\nWrote mine.txt\n",
        True,
    )
    write_song([60, 64, 62, 65, 62, 65, 64, 60], [2] * 8)
    assert set(symbols(arranged("--key C --style mine.txt")[1])) == {"C", "B"}
    Path("cut.txt").write_text(Path("mine.txt").read_text().replace("\nend", ""))
    assert "cut short" in refusal("harmonize in.wav out.wav --style cut.txt")


def test_the_released_style_of_version_2_opens():
    leader = descant.VoiceLead(source="auto")
    leader.read(ROOT / "tests/released/style-2.txt")
    assert classes([*leader.lead(60), 60]) == {0, 4, 7}


def test_the_three_commands_name_one_key_and_say_when_they_are_unsure():
    write_song([69, 72, 76, 67, 72, 69, 64, 67, 69], [1] * 9)
    key = run("key in.wav").out.splitlines()
    assert key[-1].startswith("unsure: it may be ")
    for line in ("harmonize in.wav out.wav", "transcribe in.wav out.mid"):
        assert f"{key[0]} ({key[-1]})" in run(line).out


def score_of(beats, seconds):
    edges = np.r_[0, np.cumsum(beats)] * seconds
    notes = [
        SungNote(k, *span, 60 + k % 3 * 2, 90) for k, span in enumerate(itertools.pairwise(edges))
    ]
    return ElementTree.fromstring(
        music_xml({"Voice": notes}, Notation(notes, None, None, None), "")
    )


def test_a_jig_is_in_six_eight():
    score = score_of([1, 1, 1, 2, 1, 1, 1, 1, 3] * 4, 0.22)
    assert [each.text for each in score.find(".//time")] == ["6", "8"]


def test_triplets_are_written():
    score = score_of([1, 0.5, 0.5, 1 / 3, 1 / 3, 1 / 3, 1, 2, 2] * 3, 0.6)
    assert [each.get("type") for each in score.iter("tuplet")] == ["start", "stop"] * 3


def test_a_score_as_pdf():
    pytest.importorskip("verovio")
    run("harmonize in.wav out.wav --sheet out.pdf")
    assert Path("out.pdf").read_bytes().startswith(b"%PDF")
