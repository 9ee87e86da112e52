"""`descant practice`."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import refusal, run, write_sung, write_tune
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")

SCALE = np.array([60, 62, 64, 65, 67, 69])


@pytest.fixture(autouse=True)
def references(command):
    Path("tune.txt").write_text("".join(f"{name}4 0.5\n" for name in "CDEFGA"))
    write_tune("tune.mid", [(int(pitch), 1) for pitch in SCALE])
    soundfile.write("tune.wav", s.melody(SCALE, 0.5), RATE)


def sing(pitches, late=0.0, seconds=0.5):
    soundfile.write("in.wav", np.r_[s.silence(late), s.melody(pitches, seconds)], RATE)


@pytest.mark.parametrize("reference", ["tune.txt", "tune.mid", "tune.wav"])
def test_a_late_take_loses_only_its_wrong_notes(reference):
    sing(SCALE + np.array([0, 0, -0.8, 0, 1.2, 0]), late=2.35)
    result = descant.score_take(reference, "in.wav")
    assert result.percent == pytest.approx(100 * 4 / 6, abs=2.5)
    assert result.late == pytest.approx(2.35, abs=0.015)
    worst = sorted((each.note.number, each.note.name, each.remark) for each in result.worst())
    assert worst == [(2, "E4", "80 cents flat"), (4, "G4", "120 cents sharp")]
    assert descant.score_take(reference, "in.wav", tolerance=100).percent > 80


def test_another_octave_is_forgiven_only_on_request():
    sing(SCALE - 12)
    assert descant.score_take("tune.txt", "in.wav").percent == 0
    assert descant.score_take("tune.txt", "in.wav", octaves=True).percent > 95


@pytest.mark.parametrize("semitones", [-2, 2])
def test_a_scale_in_the_wrong_key_is_not_taken_for_a_late_one(semitones):
    sing(SCALE + semitones)
    result = descant.score_take("tune.txt", "in.wav")
    assert (result.percent < 2, result.late) == (True, pytest.approx(0, abs=0.015))


def test_the_reference_can_be_transposed_and_slowed():
    sing(SCALE - 3, seconds=0.625)
    assert descant.score_take("tune.mid", "in.wav", transpose=-3, speed=0.8).percent > 95


def test_a_missed_opening_counts_as_not_sung():
    sing(SCALE[1:])
    result = descant.score_take("tune.txt", "in.wav")
    assert result.late == pytest.approx(-0.5, abs=0.015)
    assert [(each.note.number, each.remark) for each in result.worst()] == [(0, "not sung")]


def test_the_command_reports_and_draws_a_singer():
    write_sung("in.wav", [0, 48, 50, 52, 54, 55, 57])
    lines = run("practice tune.txt in.wav --octaves --plot out.svg").out.splitlines()
    assert 70 < float(lines[0].removesuffix("% within 50 cents")) < 84
    assert lines[1].startswith("The take starts 0.")
    assert (lines[2], lines[4]) == ("Worst notes:", "Wrote out.svg")
    assert lines[3].startswith("  note 3, F4 at ")
    assert "cents sharp" in lines[3]
    assert "tune.txt, moved -12 semitones" in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("none.txt in.wav", "none.txt: No such file"),
        ("bad.txt in.wav", "bad.txt, line 2"),
        ("endless.txt in.wav", "limit of 3 hours"),
        ("quiet.wav in.wav", "quiet.wav has no notes"),
        ("tune.txt quiet.wav", "quiet.wav has no singing"),
        ("tune.txt in.wav --tolerance 0", "tolerance must be 1 to 1200"),
        ("tune.txt in.wav --speed 0", "speed must be 0.25 to 4"),
    ],
)
def test_a_mistake_gets_one_line(line, cause):
    Path("bad.txt").write_text("C4 1\nH4 1\n")
    Path("endless.txt").write_text("tempo 1\nC4 1000\n")
    soundfile.write("quiet.wav", s.silence(1), RATE)
    assert cause in refusal(f"practice {line}")


@pytest.mark.parametrize(("tempo", "remark"), [(0.97, "3% slow"), (1.25, "25% fast")])
def test_tempo_is_reported_apart_from_pitch(singing, tempo, remark):
    soundfile.write("in.wav", singing, RATE)
    run(f"stretch in.wav take.wav --tempo {tempo}")
    assert descant.score_take("in.wav", "take.wav").percent > 98
    assert f"It is {remark}." in run("practice in.wav take.wav").out


def test_a_long_breath_is_forgiven(singing):
    soundfile.write("in.wav", singing, RATE)
    soundfile.write("take.wav", np.insert(singing, round(3.9 * RATE), s.silence(3)), RATE)
    assert descant.score_take("in.wav", "take.wav").percent > 98
