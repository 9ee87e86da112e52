"""The singer among other sounds: a guitar, hum and a quiet take, and sound that is switched off."""

import functools

import numpy as np
import pytest
import soundfile

import descant
import singers
import sounds as s
from commands import attempt, read, run
from judging import THIRD_ABOVE, Judge
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")
BREAK_SECONDS = 6


@functools.cache
def on_stage(seed):
    """A song, a guitar that plays on after it, and what the singer's microphone hears of both."""
    song = singers.sing(singers.SINGERS["plain"], seed, seconds=10)
    guitar = singers.strumming(song.key, len(song.sound) / RATE + BREAK_SECONDS)
    return song, guitar, singers.with_bleed(song.sound, guitar)


def ghost(voice):
    """The share of the break's last seconds in which a voice sounds."""
    rest = voice[-(BREAK_SECONDS - 1) * RATE :].reshape(-1, RATE // 100).std(axis=1)
    return np.mean(rest > 0.03 * voice[: -BREAK_SECONDS * RATE].std())


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("plugged_in", [False, True])
def test_the_voices_follow_the_singer_and_not_the_guitar(seed, plugged_in):
    song, guitar, microphone = on_stage(seed)
    harmonizer, judge = descant.Harmonizer(key=song.key, **THIRD_ABOVE), Judge(song)
    voice = harmonizer.process(microphone, guitar * plugged_in)[:, 0]
    assert judge.right(judge.intervals(voice, harmonizer.latency / RATE)).mean() > 0.91
    assert ghost(voice) < (0.03 if plugged_in else 0.15)


def test_a_file_has_no_notes_in_the_guitar_s_break():
    song, _, microphone = on_stage(0)
    notes = descant.track(microphone).notes
    assert (
        sum(note.end - note.start for note in notes if note.start > song.notes[-1, 1])
        < 0.15 * BREAK_SECONDS
    )
    assert sum(note.start < song.notes[-1, 1] for note in notes) == pytest.approx(
        len(song.notes), abs=2
    )


def test_a_soft_verse_after_a_loud_chorus_is_heard():
    song = singers.sing(singers.SINGERS["plain"], seconds=6)
    hz = descant.PitchDetect().process(np.r_[song.sound, 0.1 * song.sound]).hz
    loud, soft = (np.mean(half > 0) for half in np.split(hz, 2))
    assert soft > 0.95 * loud


def hum(seconds, db=-60):
    sound = s.tone(100, seconds)
    return sound * 10 ** (db / 20) / s.rms(sound)


@pytest.mark.parametrize("method", descant.PitchDetect.parameters["method"].choices)
def test_hum_has_no_pitch_and_the_singer_over_it_has(method):
    sound = hum(4) + np.r_[s.silence(2), 0.1 * s.tone(330), s.silence(1)]
    hz = descant.PitchDetect(method=method).process(sound).hz
    assert not s.during(hz, 1, 2).any()
    assert s.during(hz, 2.2, 3) == pytest.approx(330, abs=2)
    assert not s.during(hz, 3.2, 4).any()


def test_hum_adds_no_notes_to_a_file_and_leaves_its_key():
    tune = np.r_[s.silence(3), s.melody([62, 66, 69, 67, 66, 64, 61, 62]), s.silence(5)]
    soundfile.write("in.wav", tune + hum(len(tune) / RATE), RATE, "FLOAT")
    assert len(run("notes in.wav").rows) == 8
    assert run("key in.wav").out.startswith("D major")


@pytest.mark.parametrize("sound", [hum(3), s.noise(3), s.silence(3)], ids=["hum", "noise", "zeros"])
@pytest.mark.parametrize("line", ["notes", "harmonize out.wav", "shift out.wav --semitones 2"])
def test_a_command_warns_when_it_hears_no_singer(sound, line):
    soundfile.write("in.wav", sound, RATE, "FLOAT")
    name, _, rest = line.partition(" ")
    done = attempt(f"{name} in.wav {rest}")
    assert (done.status, done.err) == (0, "descant: in.wav: no singer was heard\n")


def test_a_gate_that_is_set_by_hand_is_all_that_counts():
    assert descant.PitchDetect(gate=-70).process(hum(2)).hz[-1] == pytest.approx(100, abs=1)
    sound = np.r_[s.tone(220), 0.05 * s.tone(330)]
    assert [note.name for note in descant.track(sound, gate=-25).notes] == ["A3"]
    assert not descant.PitchDetect(gate=-25).process(sound).hz[-RATE // 2 :].any()
    assert not descant.Harmonizer(gate=-25, dry=0).process(sound)[-RATE // 2 :].any()


def test_a_take_that_peaks_at_minus_50_db_is_shifted_like_a_loud_one(singing):
    def shifted(peak):
        soundfile.write("in.wav", singing * peak / np.abs(singing).max(), RATE, "PCM_24")
        run("shift in.wav out.wav --semitones 4")
        return descant.track(read("out.wav") / peak).midi

    loud, quiet = shifted(0.5), shifted(0.003)
    assert np.mean(np.abs(quiet - loud)[np.isfinite(loud)] < 0.2) > 0.97


def test_a_whistle_above_max_is_no_note_and_the_command_says_why():
    tune = [84, 86, 88, 93, 95, 96]
    sound = np.concatenate([np.r_[s.sine(s.hz_of(note), 0.35), s.silence(0.05)] for note in tune])
    live = descant.PitchDetect().process(sound).notes
    assert [note.pitch for note in live if note.velocity] == tune[:3]
    soundfile.write("in.wav", sound, RATE)
    done = attempt("notes in.wav")
    assert [row["name"] for row in done.rows] == ["C6", "D6", "E6"]
    assert "raise --max" in done.err
    assert len(run("notes in.wav --max 4000").rows) == 6


@pytest.mark.parametrize("glide", [0.001, 0.03])
def test_a_file_gives_every_note_of_a_fast_run(glide):
    scale = 60 + np.r_[singers.MAJOR, 12, singers.MAJOR[::-1]]
    pitch = singers.smoothed(np.repeat(scale, 80), glide)
    sound = s.vowel(s.hz_of(np.interp(s.times(1.2), np.arange(1200) / 1000, pitch)))
    notes = descant.track(np.r_[s.silence(0.1), sound, s.silence(0.1)]).notes
    assert [round(note.pitch) for note in notes] == scale.tolist()


@pytest.mark.parametrize("box", ["pitchdetect~", "harmonizer~", "psolashift~"])
def test_overlapping_blocks_get_one_error_and_silence(play, box):
    result = play(box, s.tone(220), block="1024 4")
    [error] = result.errors
    assert error.startswith(f"{box}: ")
    assert "overlap" in error
    assert not result.signals[0].any()


def switched(play, folder, box, outlets):
    """A note that ends while its subpatch is off, from 0.5 s to 1 s."""
    patch = descant.pd.patchtext.Canvas()
    subject = patch.add(box, patch.add("inlet~"))
    patch.add("switch~", patch.add("receive on"))
    patch.connect(subject, 0, patch.add("outlet~"), 0)
    patch.connect(subject, outlets, patch.add("outlet"), 0)
    (folder / "switched.pd").write_text(patch.text())
    messages = ["; on 1", (0.5, "; on 0"), (1, "; on 1")]
    sound = np.r_[s.tone(220, 0.75), s.silence(0.75)]
    return play(folder / "switched.pd", sound, outlets="~m", messages=messages)


def test_switching_off_ends_the_note(play, tmp_path):
    result = switched(play, tmp_path, "pitchdetect~", 3)
    _, off = result.messages
    assert off.atoms == ("note", 57, 0)
    assert off.time == pytest.approx(0.5, abs=0.05)


def test_switching_on_plays_no_old_sound(play, tmp_path):
    result = switched(play, tmp_path, "harmonizer~ -delay1 300 -feedback1 0.5", 2)
    assert s.rms(s.during(result.signals[0], 0.3, 0.5)) > 0.05
    assert not s.during(result.signals[0], 0.6, 1.5).any()
    assert result.sent("lead")[-1] == (0,)
