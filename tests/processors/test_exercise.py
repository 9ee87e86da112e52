"""Note tables, and scoring one line against another."""

import numpy as np
import pytest

import sounds as s
from descant import DescantError, Melody, Score

TUNE = [(60, 0, 1), (66, 1, 1.5), (58, 2, 3.5)]


def melody(tmp_path, text, **settings):
    (tmp_path / "notes.txt").write_text(text, encoding="utf-8")
    table = Melody(**settings)
    table.read(tmp_path / "notes.txt")
    return table


@pytest.mark.parametrize(
    "text",
    [
        "C4 1\nF#4 0.5\n- 0.5\nBb3 1.5\n",
        "60 1; 66 .5; 0 .5; 58 1.5;",
        "note,duration\nc4,1\ngb4,1/2\nREST,1/2\na#3,3/2",
        '"Pitch";"Beats"\n"B#3";1\n"F♯4";0.5\n"-";0.5\n"B♭3";1.5\n',
        "# a tune\ntempo 120\nC4 2 # slowly\nF#4 1\n\nTempo 30\n- 1/4\nBb3 3/4",
    ],
)
def test_ways_to_write_a_melody(tmp_path, text):
    assert melody(tmp_path, text).notes == TUNE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("C4 1\nD4\nE4 1", "line 2: expected a note and its duration, but got 1 value"),
        ("C4;1,5", "line 1: .* a point, not a comma"),
        ("C4 1\n\nC 1", "line 3: a note must be a name like C4"),
        ("440 1", "line 1: a note must be .* not 440"),
        ("C4 0", "line 1: a duration must be above 0"),
        ("C4 1/0", "line 1: a duration must be"),
        ("note,ms\nC4,500", "line 1: a note must be"),
        ("tempo 0", "line 1: the tempo must be"),
        ("# nothing", "the file has no notes"),
        ("C4 " + "1" * 99, "line 1: a word of more than 63 letters"),
        ("C4 1\n" * 20001, "line 20001: more than the limit of 20000 notes"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_table_is_refused_and_the_old_one_stays(tmp_path, text, cause):
    table = melody(tmp_path, "A4 2")
    (tmp_path / "bad.txt").write_text(text)
    with pytest.raises(DescantError, match=f"bad.txt.*{cause}"):
        table.read(tmp_path / "bad.txt")
    assert table.notes == [(69, 0, 2)]


def test_pd_plays_a_table_as_a_line_of_pitch(play, tmp_path):
    melody(tmp_path, "A4 0.4\n- 0.2\nA3 0.4")
    messages = ["play", (0, ["read", tmp_path / "notes.txt"]), "play"]
    box = "descant_melody~ -speed 2 -transpose 12"
    result = play(box, outlets="~m", messages=messages, seconds=0.6)
    hz = result.signals[0][[round(time * s.RATE) for time in (0.19, 0.21, 0.29, 0.31, 0.51)]]
    assert hz == pytest.approx([880, 0, 0, 440, 0])
    assert [(m.atoms, round(m.time, 2)) for m in result.messages][1:] == [(("done",), 0.5)]
    assert result.errors == ["descant_melody~: there are no notes yet: read a note table first"]


@pytest.mark.parametrize(
    ("settings", "percent"), [({}, 40), ({"tolerance": 10}, 20), ({"octaves": 1}, 60)]
)
def test_the_score_counts_the_frames_of_the_reference(settings, percent):
    score = Score(**settings)
    reference = np.r_[s.hz_of([60] * 5), 0]
    sung = np.r_[s.hz_of([60, 59.7, 61, 48.2]), 0, 440]
    cents, right = score.process(reference, sung)
    assert cents[[0, 1, 2, 4, 5]] == pytest.approx([0, -30, 100, 0, 0], abs=0.01)
    assert score.percent == percent == 20 * right.sum()
    score.reset()
    assert score.percent == 0
