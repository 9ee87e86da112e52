"""The files that people really bring: from phones, from other programs, and through pipes."""

import subprocess
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import attempt, read, refusal, run
from descant.io import ffmpeg
from sounds import COMMAND, RATE

pytestmark = pytest.mark.usefixtures("command")


def convert(line):
    if not ffmpeg.program():
        pytest.skip("needs ffmpeg")
    subprocess.run([ffmpeg.program(), "-v", "error", "-y", *line.split()], check=True)


def seconds(name):
    return descant.Recording(name).length() / descant.Recording(name).file_rate


@pytest.mark.parametrize("ending", ["m4a", "aac", "mp4", "webm"])
def test_a_phone_recording_is_read_alone_and_in_a_folder(ending, monkeypatch):
    Path("takes").mkdir()
    convert(f"-i in.wav takes/é.{ending}")
    run(f"shift takes/é.{ending} out.wav --semitones 2")
    assert [note.name for note in descant.find_notes("out.wav")] == ["A4"]
    assert "G4" in subprocess.check_output([COMMAND, "notes", "takes"], text=True)
    monkeypatch.setattr(ffmpeg, "program", lambda: None)
    assert "install ffmpeg" in refusal(f"notes takes/é.{ending}")


def test_a_playlist_is_not_followed():
    convert("-i in.wav other.m4a")
    Path("list.m4a").write_text("ffconcat version 1.0\nfile other.m4a\n")
    assert "cannot read list.m4a" in refusal("notes list.m4a")


def without_xing_frame():
    soundfile.write("in.wav", np.r_[s.noise(0.5), s.sine(220, 3.5)], RATE)
    convert("-i in.wav -q:a 4 -write_xing 0 long.mp3")
    return "long.mp3"


def joined(ending):
    soundfile.write(f"half.{ending}", s.tone(220, 2), RATE)
    Path(f"long.{ending}").write_bytes(2 * Path(f"half.{ending}").read_bytes())
    return f"long.{ending}"


def stale_header():
    soundfile.write("long.wav", s.tone(220, 4), RATE)
    data = bytearray(Path("long.wav").read_bytes())
    data[4:8], data[40:44] = (36 + RATE).to_bytes(4, "little"), RATE.to_bytes(4, "little")
    Path("long.wav").write_bytes(data)
    return "long.wav"


@pytest.mark.parametrize(
    "make",
    [without_xing_frame, lambda: joined("mp3"), lambda: joined("ogg"), stale_header],
    ids=["no Xing frame", "two MP3s", "two Oggs", "stale header"],
)
def test_sound_beyond_a_header_s_length_is_read_or_warned_of(make, monkeypatch):
    convert("-version")
    name = make()
    assert seconds(name) == pytest.approx(4, abs=0.15)
    monkeypatch.setattr(ffmpeg, "program", lambda: None)
    assert "for the rest, install ffmpeg" in attempt(f"notes {name}").err


@pytest.mark.parametrize("ending", ["rf64", "w64", "au", "webm"])
def test_a_truncated_file_is_warned_of(ending):
    if ending == "webm":
        convert("-i in.wav cut.webm")
    else:
        soundfile.write(f"cut.{ending}", s.tone(220), RATE)
    data = Path(f"cut.{ending}").read_bytes()
    Path(f"cut.{ending}").write_bytes(data[: len(data) // 2])
    assert "cut short" in attempt(f"notes cut.{ending}").err


@pytest.mark.parametrize("name", ["deep.m4a", "deep.caf"])
def test_24_bit_alac_keeps_its_depth(name):
    soundfile.write("deep.caf", s.tone(220), RATE, "ALAC_24")
    convert("-i in.wav -c:a alac -sample_fmt s32p -metadata title=Größe deep.m4a")
    run(f"shift {name} out.flac --semitones 1")
    with soundfile.SoundFile("out.flac") as file:
        assert (file.subtype, file.title) == ("PCM_24", "Größe" * name.endswith("m4a"))


@pytest.mark.parametrize("line", ["correct {}", "stretch {} --tempo 2", "harmonize {}"])
def test_tags_and_the_time_stamp_are_kept(line):
    convert(
        "-i in.wav -write_bext 1 -metadata time_reference=5000000000 -metadata artist=Ann b.wav"
    )
    run(line.format("b.wav out.wav"))
    data = Path("out.wav").read_bytes()
    assert int.from_bytes(data[data.index(b"bext") + 346 :][:8], "little") == 5_000_000_000
    with soundfile.SoundFile("out.wav") as file:
        assert file.artist == "Ann"


@pytest.mark.parametrize("line", ["correct {}", "shift {} --semitones 0"])
def test_stereo_on_request(line):
    soundfile.write("in.wav", np.outer(s.tone(440), [1, 0.5]), RATE)
    run(line.format("in.wav mono.wav"))
    run(line.format("in.wav both.wav --stereo"))
    left, right = read("both.wav").T
    assert read("mono.wav").ndim == 1
    assert s.rms(right - left / 2) < 0.01 < s.rms(right)


def test_a_voice_on_the_left_and_a_guitar_on_the_right():
    soundfile.write("in.wav", np.c_[s.tone(s.hz_of(64)), s.guitar_chord(9, "min")], RATE)
    assert "--channel" in attempt("notes in.wav").err
    assert [row["name"] for row in run("notes in.wav --channel left").rows] == ["E4"]
    assert "A:min" in run("chords in.wav --channel 2").out
    run("harmonize in.wav out.wav --channel 1 --follow in.wav")
    assert "1 to 2, left or right, not 3" in refusal("notes in.wav --channel 3")


def test_pipes_opus_and_a_new_folder():
    line = [COMMAND, "shift", "-", "-", "--semitones", "2"]
    done = subprocess.run(line, input=Path("in.wav").read_bytes(), capture_output=True)
    assert done.stderr == b"Wrote stdout.wav (1.0 s)\n"
    Path("piped.wav").write_bytes(done.stdout)
    run("correct piped.wav new/folder/out.opus")
    assert soundfile.info("new/folder/out.opus").subtype == "OPUS"
    assert [note.name for note in descant.find_notes("new/folder/out.opus")] == ["A4"]
    done = subprocess.run(line, input=b"no sound", capture_output=True)
    assert (done.stdout, done.stderr[:27]) == (b"", b"descant: cannot read stdin ")


def test_tuning_a_whole_take_needs_under_three_times_its_samples(singing):
    sound = np.tile(singing, 8)
    soundfile.write("long.wav", sound, RATE)
    Path("edits.txt").write_text("descant edits 2\ntune all")
    tracemalloc.start()
    descant.edit_file("long.wav", "edits.txt", "out.wav")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 3 * sound.nbytes
