"""A written piece in Pd: scorefollow~, the instrument and the example."""

import re

import numpy as np
import pytest

import descant
import patchfile
import sounds as s
from descant import pd
from panels import Panel, states
from pieces import INTERVALS, TUNE, perform, pitch_during, write_cues, write_piece
from sounds import LIBRARY


def test_scorefollow_gives_notes_cues_and_the_place(play, tmp_path):
    cues = write_cues(tmp_path / "c.txt", "1 2 anything at all", "2 1 send nobody 1")
    files = [write_piece(tmp_path / "a.mid"), cues, tmp_path / "missing.mid"]
    messages = [(0, ["read", file]) for file in files]
    result = play("scorefollow~", perform(TUNE[:6]).sound, outlets="mmm", messages=messages)
    assert [m.atoms for m in result.messages if m.outlet == 0] == [(n,) for n in range(6)]
    assert [m.atoms for m in result.messages if m.outlet == 1] == [("anything", "at", "all")]
    assert result.sent("bar")[-3:] == [(1, 4), (2, 1), (2, 2)]
    missing, nobody = result.errors
    assert "no such file" in missing
    assert nobody == "scorefollow~: a cue is for 'nobody', but the patch has no such receiver"


def test_the_place_and_the_cues_outlast_a_change_of_rate(play, tmp_path):
    files = [write_piece(tmp_path / "a.mid"), write_cues(tmp_path / "c.txt", "4 1 go")]
    messages = [*((0, ["read", file]) for file in files), "goto 3"]
    messages += [(0.05, "; descant-block set 128 1 2")]
    result = play("scorefollow~", perform(TUNE[8:13]).sound, outlets="mm", messages=messages)
    assert [m.atoms for m in result.messages] == [(8,), (9,), (10,), (11,), (12,), ("go",)]


def test_a_cue_may_read_the_next_piece_while_others_wait(tmp_path):
    write_piece(tmp_path / "next.mid", (0, "descant: send said second"))
    markers = [(1, "descant: send self read next.mid"), *[(1, "descant: send said first")] * 80]
    write_piece(tmp_path / "a.mid", *markers)
    boxes = ["adc~ 1", "r self", "scorefollow~", "r said", "print said"]
    records = [f"#X obj 0 {30 * n} {box};" for n, box in enumerate(boxes)]
    cords = [f"#X connect {a} 0 {b} 0;" for a, b in [(0, 2), (1, 2), (3, 4)]]
    (tmp_path / "p.pd").write_text("\n".join(["#N canvas 0 0 200 200 12;", *records, *cords, ""]))
    sound = perform(TUNE[:2] + TUNE[:2]).sound
    result = pd.run_patch(tmp_path / "p.pd", sound, messages=["; self read a.mid"], path=[LIBRARY])
    assert (re.findall(r"said: (\w+)", result.console), result.errors) == (["second"], [])


def test_following_cues_ramps_and_a_restart_neither_allocate_nor_format(tmp_path):
    rows = [
        "start mode score",
        "1 2 preset 4 500",
        "1 2 mode score",
        "2 1 chord Am",
        "3 1 wet 0 99",
    ]
    files = [write_piece(tmp_path / "a.mid"), write_cues(tmp_path / "c.txt", *rows)]
    sound = perform([*TUNE[:12], 0, *TUNE[2:7]], [0.25] * 12 + [2] + [0.25] * 5).sound
    messages = [*((0, ["read", file]) for file in files), (len(sound) / s.RATE, "hold_cues 1")]
    assert pd.check(
        "descant_live~",
        only="realtime",
        sound=sound,
        messages=messages,
        strict=True,
        path=[LIBRARY],
    )


def test_the_instrument_sings_a_score_shows_the_bar_and_keeps_its_bank(tmp_path):
    score = write_piece(tmp_path / "a.mid")
    cues = write_cues(tmp_path / "c.txt", "start mode score", "start dry 0", "2 1 wet 0.5 300")
    sound, onsets = perform(TUNE[:7])
    messages = ["input microphone", "reverb 0", (0, ["read", score]), (0, ["read", cues])]
    result = Panel("descant-live.pd", "descant-live", tmp_path)(sound, messages=messages)
    shown = states(result.console)
    assert result.errors == []
    assert [state[1:] for state in shown if state[0] == "bar"][-2:] == [(2, 2), (2, 3)]
    assert [state[1] for state in shown if state[0] == "wet"][-1] == 0.5
    assert score.read_bytes().startswith(b"MThd")
    sung = [pitch_during(sum(result.signals[:2]), at + 0.2, at + 0.28) for at in onsets]
    assert sung == pytest.approx(np.add(TUNE, INTERVALS)[:7], abs=0.4)


def test_the_example_is_small_and_sung_as_written(tmp_path):
    file = LIBRARY / "examples/piece.pd"
    assert len(re.findall(r"^#X (?!text|connect|declare)", file.read_text(), re.M)) <= 15
    assert patchfile.read(file)[-1].overlapping() == []
    text = file.read_text().replace("demo/speakers~", "dac~")
    text += "#X obj 0 0 print told;\n#X connect 9 2 22 0;\n"
    (tmp_path / "piece.pd").write_text(text)
    result = pd.run_patch(
        tmp_path / "piece.pd",
        messages=["; descant-demo-performer 1"],
        seconds=74,
        path=[LIBRARY, LIBRARY / "examples"],
    )
    assert result.errors == []
    assert "lost" not in result.console
    song = descant.read_song(LIBRARY / "examples/piece.mid")
    chords = re.findall(r"told: chord (.*)", result.console)
    for voice, part in enumerate(song.parts[1:]):
        sung = np.array([float(chord.split()[voice]) for chord in chords])
        written = np.array([note.pitch - 1 for note in part.notes])
        changes = [
            line[np.diff(line, prepend=0) != 0].tolist() for line in (sung[sung > 0], written)
        ]
        assert changes[0] == changes[1], part.name
    assert s.rms(result.signals[0]) > 0.02
    assert np.abs(result.signals).max() < 1
