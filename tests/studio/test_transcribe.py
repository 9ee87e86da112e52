"""MIDI files, scores and stems."""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import read, refusal, run, write_sung
from descant import SungNote
from descant.io.midi import read_notes
from descant.processors.harmony import Key
from descant.views import engraving, sheet
from descant.views.notation import Notation
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")

TUNE = (62, 62, 64, 66, 67, 69, 0, 74, 73, 71, 69, 66, 62)
BEATS = (1, 1, 1.5, 0.5, 1, 2, 1, 1, 0.5, 0.5, 1, 1, 4)


def write_the_tune(shift=0, bpm=100):
    pitches = [pitch and pitch + shift for pitch in TUNE]
    write_sung("in.wav", pitches, tuple(beats * 60 / bpm for beats in BEATS))


def written(part):
    """A MusicXML part as (MIDI pitch or 0, sixteenths), with tied notes and rests joined."""
    notes = []
    for note in part.iter("note"):
        pitch = 0
        if letter := note.findtext("pitch/step"):
            octave, sharps = int(note.findtext("pitch/octave")), int(note.findtext("pitch/alter"))
            pitch = 12 * (octave + 1) + "C D EF G A B".index(letter) + sharps
        goes_on = note.find("tie[@type='stop']") is not None or (
            notes and notes[-1][0] == pitch == 0
        )
        notes.append(
            (pitch, int(note.findtext("duration")) / 3 + (notes.pop()[1] if goes_on else 0))
        )
    return notes


@pytest.mark.parametrize(("shift", "key", "fifths"), [(0, "D", 2), (-11, "Eb", -3)])
def test_a_sung_melody_comes_back_with_its_notes_rhythm_and_key(shift, key, fifths):
    write_the_tune(shift)
    said = run("transcribe in.wav out.mid --sheet out.musicxml").out
    assert re.match("12 notes, (99|100|101) beats", said)
    assert f"{key} major" in said

    notes, starts = read_notes("out.mid"), 0.6 * np.cumsum([0, *BEATS[:-1]])
    assert [note.pitch for note in notes] == [pitch + shift for pitch in TUNE if pitch]
    assert [note.start for note in notes] == pytest.approx(np.delete(starts, 6), abs=0.08)
    assert mido.MidiFile("out.mid").tracks[0][2].key == key

    score = ElementTree.parse("out.musicxml")
    assert written(score) == [(p and p + shift, 4 * b) for p, b in zip(TUNE, BEATS, strict=True)]
    assert (score.findtext(".//fifths"), score.findall(".//accidental")) == (str(fifths), [])
    assert score.findtext(".//clef/sign") == ("F" if shift else "G")


@pytest.mark.parametrize("seconds", [0.125, 0.4])
def test_plain_tones_come_back_however_they_step(seconds):
    tune = [45, 46, 58, 57, 72, 84, 83, 60, 61, 62, 40]
    soundfile.write("in.wav", s.melody(tune, seconds), RATE)
    assert [note.pitch for note in descant.transcribe_file("in.wav", "out.mid").notes] == tune


def test_a_singer_between_the_keys_is_rounded_one_way():
    tune = np.array([60, 62, 64, 65, 67, 65])
    soundfile.write("in.wav", s.melody(tune - 0.42 + np.resize([0.13, -0.13], 6)), RATE)
    assert "sung 42 cents flat overall" in run("transcribe in.wav out.mid").out
    assert [note.pitch for note in read_notes("out.mid")] == list(tune)


def test_a_given_tempo_key_and_metre_are_written_and_move_no_note():
    write_the_tune()
    run("transcribe in.wav found.mid")
    run("transcribe in.wav out.mid --tempo 50 --key 'b minor' --beats 3")
    tempo, metre, key = mido.MidiFile("out.mid").tracks[0][:3]
    assert (tempo.tempo, metre.numerator, key.key) == (1_200_000, 3, "Bm")
    assert np.allclose(read_notes("out.mid"), read_notes("found.mid"), atol=0.002)


def test_bends_follow_the_voice():
    soundfile.write("in.wav", s.wavering(64.2, 50), RATE)
    run("transcribe in.wav out.mid --bends")
    messages = list(mido.MidiFile("out.mid"))
    times = np.cumsum([message.time for message in messages])
    bends = [
        (t, m.pitch / 4096) for t, m in zip(times, messages, strict=True) if m.type == "pitchwheel"
    ]
    when, semitones = np.transpose(bends[5:-5])
    assert np.abs(semitones - 0.2 - 0.5 * np.sin(2 * np.pi * 5.5 * when)).max() < 0.06
    assert ([note.pitch for note in read_notes("out.mid")], bends[-1][1]) == ([64], 0)


@pytest.mark.parametrize("beats", [3, 4, 5])
def test_any_rhythm_is_written_in_full_bars_and_follows_a_drifting_beat(beats):
    random = np.random.default_rng(beats)
    figures = [[4], [2, 2], [3, 1], [1, 1, 2], [6, 2], [8], [2, 4, 2], [12]]
    steps = np.concatenate([figures[k] for k in random.integers(0, len(figures), 100)])
    seconds = steps * 0.15 * np.linspace(1.05, 0.95, len(steps))
    edges = np.r_[0, np.cumsum(seconds)] + random.normal(0, 0.01, len(steps) + 1)
    pitches = random.integers(55, 80, len(steps))
    notes = [SungNote(k, edges[k], edges[k + 1], int(p), 90) for k, p in enumerate(pitches)]
    notation = Notation(notes, Key(6, "min", 1, "minor"), None, beats)
    score = ElementTree.fromstring(sheet.music_xml({"Voice": notes}, notation, ""))
    assert notation.tempo == pytest.approx(100, abs=2)
    assert [note for note in written(score) if note[0]][:-1] == list(
        zip(pitches, steps, strict=True)
    )[:-1]
    for bar in score.iterfind(".//measure[@number!='0']"):
        assert sum(int(length.text) for length in bar.iter("duration")) == 12 * beats


def test_accidentals_last_for_their_bar():
    notes = [SungNote(k, k / 2, k / 2 + 0.5, p, 90) for k, p in enumerate([66, 66, 65, 70, 66])]
    xml = sheet.music_xml({"Voice": notes}, Notation(notes, None, 120, 4), "")
    signs = [note.findtext("accidental") for note in ElementTree.fromstring(xml).iter("note")]
    assert signs[:5] == ["sharp", None, "natural", "flat", "sharp"]


def test_the_engraving_has_the_notes_the_signature_and_the_name_as_text():
    pytest.importorskip("verovio")
    write_the_tune()
    Path("in.wav").rename("<b>Ré & co\x01.wav")
    run("transcribe '<b>Ré & co\x01.wav' out.mid --sheet out.svg")
    page = ElementTree.parse("out.svg")
    kinds = [element.get("class") for element in page.iter()]
    assert (kinds.count("note"), kinds.count("keyAccid")) == (12, 2)
    assert page.findtext(".//{*}text") == "<b>Ré & co?"


def test_a_score_longer_than_a_page_goes_on_below_it(monkeypatch):
    monkeypatch.setitem(engraving._ENGRAVING, "pageHeight", 500)
    notes = [SungNote(k, k / 2, k / 2 + 0.5, 60 + k % 5, 90) for k in range(200)]
    xml = sheet.music_xml({"Voice": notes}, Notation(notes, None, 120, 4), "")
    score = ElementTree.fromstring(engraving.engrave(xml))
    pages = score.findall("{*}g/{*}svg")
    assert len(pages) > 1
    assert int(score.get("height")) > sum(int(page.get("height")[:-2]) for page in pages)
    assert [element.get("class") for element in score.iter()].count("note") == 200


def test_harmonize_writes_the_parts_that_it_sang():
    write_sung("in.wav", [67, 67, 64, 60])
    run("harmonize in.wav out.wav --key C --mode major --parts out.mid --sheet out.musicxml")
    chords = [descant.ChordTable(mode="major").chord(degree) for degree in (7, 7, 4, 0)]
    voices = (np.transpose(chords) + np.array([67, 67, 64, 60])).tolist()
    expected = {"Lead": [67, 67, 64, 60], **{f"Voice {n}": v for n, v in enumerate(voices, 1)}}
    tracks = mido.MidiFile("out.mid").tracks[1:]
    assert {t.name: [m.note for m in t if m.type == "note_on"] for t in tracks} == expected
    score = ElementTree.parse("out.musicxml")
    for name, part in zip(score.iter("part-name"), score.iter("part"), strict=True):
        assert written(part) == [(pitch, 4) for pitch in expected[name.text]]


def test_each_stem_is_one_voice_and_they_add_up_to_the_mix():
    soundfile.write("in.wav", 1.9 * s.tone(s.hz_of(67)), RATE, "FLOAT")
    options = "--key C --mode major --dry 1 --wet 1 --delay2 30 --humanize 0"
    assert "turned down" in run(f"harmonize in.wav mix.wav --stems stems {options}").out
    names = ["lead", "voice1", "voice2", "voice3", "voice4"]
    stems = [read(f"stems/mix-{name}.wav") for name in names]
    assert np.allclose(sum(stems), read("mix.wav"), atol=1e-5)
    for stem, pitch in zip(stems, [67, 62, 65, 67, 71], strict=True):
        assert s.off_pitch_db(s.during(stem.sum(axis=1), 0.25, 0.9), s.hz_of(pitch)) < -30
    assert len(list(Path("stems").iterdir())) == len(names)


@pytest.mark.parametrize("rate", [RATE, 4000])
def test_the_reverb_is_a_stem_of_its_own_and_rings_out(rate):
    soundfile.write("in.wav", s.tone(220, rate=rate), rate, "FLOAT")
    options = "--preset doubler --key A"
    run(f"harmonize in.wav mix.wav --stems stems {options}")
    run(f"harmonize in.wav plain.wav {options}")
    stems = {path.stem: read(path) for path in Path("stems").iterdir()}
    assert set(stems) == {"mix-lead", "mix-voice1", "mix-voice2", "mix-reverb"}
    assert np.allclose(sum(stems.values()), read("mix.wav"), atol=1e-5)
    assert np.allclose(read("plain.wav"), read("mix.wav"), atol=1e-5)
    late = {name: s.rms(s.during(stem, 1.15, 1.3, rate)) for name, stem in stems.items()}
    assert late.pop("mix-reverb") > 1e-3 > 10 * max(late.values())
    assert s.rms(read("mix.wav")[-rate // 20 :]) < 1e-4


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("transcribe quiet.wav out.mid", "quiet.wav has no notes"),
        ("transcribe in.wav out.wav", "must end in .mid"),
        ("transcribe in.wav out.mid --sheet out.doc", "must end in .svg"),
        ("transcribe in.wav out.mid --sheet in.wav/out.xml", "cannot write in.wav/out.xml"),
        ("transcribe in.wav out.mid --tempo 0", "tempo must be 20 to 300"),
        ("transcribe in.wav out.mid --beats 13", "beats must be 1 to 12"),
        ("transcribe in.wav out.mid --key H", "key must be"),
        ("transcribe in.wav out.mid --sheet out.svg", "pip install '.[sheet]'"),
        ("harmonize in.wav out.wav --sheet out.svg", "pip install '.[sheet]'"),
        ("harmonize in.wav out.wav --midi out.mid --parts out.mid", "out.mid is the input"),
    ],
)
def test_a_mistake_gets_one_line(line, cause, monkeypatch):
    monkeypatch.setitem(sys.modules, "verovio", None)
    soundfile.write("quiet.wav", s.silence(1), RATE)
    Path("out.mid").write_text("an earlier one")
    assert cause in refusal(line)
