"""Changing the tempo."""

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import read, refusal, run
from descant.studio.stretching import stretched
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")


def stretch(sound, tempo, rate=RATE, block=10**9):
    blocks = (sound[at : at + block, None] for at in range(0, len(sound), block))
    return np.concatenate(list(stretched(blocks, np.ones(1), rate, tempo)))[:, 0]


@pytest.mark.parametrize("tempo", [0.1, 0.5, 0.97, 1.6, 4])
@pytest.mark.parametrize(("hz", "rate"), [(55, RATE), (196, 96000), (1047, RATE), (700, 8000)])
def test_the_length_changes_and_the_pitch_and_level_do_not(tempo, hz, rate):
    sound = s.tone(hz, 0.7 * tempo + 0.1, rate=rate)
    out = stretch(sound, tempo, rate)
    assert len(out) == pytest.approx(len(sound) / tempo, abs=0.5)
    middle = out[len(out) // 2 - rate // 4 :][: rate // 2]
    assert abs(s.cents(s.peaks(middle, 1, rate)[0], hz)) < 1
    assert s.off_pitch_db(middle, hz, rate) < -30
    assert abs(s.db(s.rms(middle) / s.rms(sound))) < 0.5


@pytest.mark.parametrize("tempo", [0.25, 2])
def test_every_note_keeps_its_pitch_and_its_place(tempo, singing):
    before, after = (descant.track(sound) for sound in (singing, stretch(singing, tempo)))
    for note in before.notes:
        pitch = after.pitch_between(note.start / tempo, note.end / tempo)
        assert pitch == pytest.approx(note.pitch, abs=0.05)


def test_slowed_noise_keeps_its_level_and_does_not_buzz():
    out = stretch(s.noise(0.5), 0.1)
    assert abs(s.db(s.rms(out) / 0.1)) < 1
    assert not descant.track(out).hz.any()


def test_the_result_does_not_depend_on_the_blocks_and_tempo_1_changes_nothing(singing):
    assert np.array_equal(stretch(singing, 0.7, block=997), stretch(singing, 0.7))
    assert np.allclose(stretch(singing, 1), singing, atol=1e-9)


def test_the_command_keeps_the_channels_in_step():
    soundfile.write("in.wav", np.outer(s.vowel(220), [1, -0.5]), 48000, "PCM_24")
    assert run("stretch in.wav out.flac --tempo 0.75").out == "Wrote out.flac (1.2 s)\n"
    info, out = soundfile.info("out.flac"), read("out.flac")
    assert (info.frames, info.samplerate, info.subtype) == (58800, 48000, "PCM_24")
    assert np.allclose(out[:, 0], -2 * out[:, 1], atol=1e-5)


@pytest.mark.parametrize("tempo", ["0", "4.1", "nan", "-1"])
def test_a_tempo_out_of_range_is_refused(tempo):
    assert "tempo must be 0.1 to 4" in refusal(f"stretch in.wav out.wav --tempo {tempo}")
