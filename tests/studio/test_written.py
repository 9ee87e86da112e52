"""A score, sung to a recording."""

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from descant import DescantError, DescantWarning
from pieces import INTERVALS, TUNE, perform, pitch_during, write_cues, write_piece
from songfiles import notes, write_score
from sounds import RATE

VOICE = np.add(TUNE, INTERVALS)


def voice_of(sound, score, **more):
    return descant.harmonize(sound, RATE, score=score, separate=1, **more)[:, 3]


def sung_at(voice, times):
    return [pitch_during(voice, time, time + 0.06) for time in times]


def test_hindsight_is_right_from_the_first_note_after_a_jump(tmp_path):
    order = [*range(11, 21), *range(2, 10)]
    sound, onsets = perform(np.take(TUNE, order) + 2.3)
    voice = voice_of(sound, write_piece(tmp_path / "a.mid"))
    assert sung_at(voice, onsets + 0.08) == pytest.approx(VOICE[order] + 2.3, abs=0.4)


def test_what_is_not_in_the_score_gets_no_voices_and_a_warning(tmp_path):
    stray = np.random.default_rng(1).integers(55, 76, 12).tolist()
    sound, onsets = perform([*TUNE[:12], *stray, *TUNE[12:]])
    with pytest.warns(DescantWarning, match=r"\d s of .* are not in .*a\.mid"):
        sung = sung_at(voice_of(sound, write_piece(tmp_path / "a.mid")), onsets + 0.2)
    assert sung[:11] + sung[-10:] == pytest.approx([*VOICE[:11], *VOICE[-10:]], abs=0.4)
    assert not any(sung[15:21])


def test_the_command_sings_musicxml_with_cues(command, tmp_path):
    parts = {"Alto": [notes("A3 C4 B3 F4")], "Lead": [notes("C4 E4 G4 D4")]}
    write_score(tmp_path / "a.musicxml", parts)
    write_cues(tmp_path / "c.txt", "start dry 0", "1 4 wet 0")
    sound, onsets = perform([60, 64, 67, 62])
    soundfile.write("take.wav", sound, RATE)
    done = command("harmonize take.wav out.wav --score a.musicxml --cues c.txt")
    assert (done.returncode, done.stderr) == (0, "")
    out = soundfile.read("out.wav")[0].sum(axis=1)
    assert sung_at(out, onsets + 0.2) == pytest.approx([57, 60, 59, 0], abs=0.4)


def test_the_parts_that_it_wrote_are_sung_back(tmp_path):
    take, parts = tmp_path / "take.wav", tmp_path / "parts.mid"
    sound, onsets = perform([60, 62, 64, 65, 67, 67, 69, 65, 64, 62, 60], 0.5)
    soundfile.write(take, sound, RATE)
    descant.harmonize_file(take, tmp_path / "1.wav", parts=parts, separate=1)
    descant.harmonize_file(take, tmp_path / "2.wav", score=parts, separate=1)
    first, second = (
        np.sort([sung_at(v, onsets + 0.3) for v in soundfile.read(tmp_path / name)[0].T[3:]], 0)
        for name in ("1.wav", "2.wav")
    )
    assert first.any()
    assert second == pytest.approx(first, abs=0.5)


def test_voices_that_outlast_the_take_are_not_cut_off(tmp_path):
    lead, voices = [(pitch, 1) for pitch in TUNE[:4]], [[(57, 6)]]
    score = write_piece(tmp_path / "a.mid", (0, "descant: preset 3"), lead=lead, voices=voices)
    sound = perform(TUNE[:4], 0.5).sound
    with pytest.warns(DescantWarning, match="only the instrument takes the cues preset"):
        voice = voice_of(sound, score)
    assert sung_at(voice, [len(sound) / RATE + 0.6]) == pytest.approx([57], abs=0.4)


def test_what_cannot_work_is_refused(tmp_path):
    score, sound = write_piece(tmp_path / "a.mid"), s.tone(220, 0.3)
    (tmp_path / "tune.txt").write_text("C4 1\nD4 1")
    for options, cause in [
        ({"mode": "score"}, "needs a score"),
        ({"cues": score}, "cues need their score"),
        ({"score": score, "mode": "major"}, "no other mode"),
        ({"score": score, "midi": score}, "has its own parts"),
        ({"score": tmp_path / "tune.txt"}, "only a melody"),
    ]:
        with pytest.raises(DescantError, match=cause):
            descant.harmonize(sound, RATE, **options)
    with pytest.raises(DescantError, match="does not follow the melody"):
        descant.harmonize(perform([60, 66] * 8, 0.25).sound, RATE, score=score)
