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


PICTURE = "-f lavfi -i color=s=64x64:d=3"


@pytest.mark.parametrize(("ending", "codec"), [("mp4", "aac"), ("mkv", "flac"), ("ts", "mp2")])
def test_a_video_s_sound_keeps_its_place_against_the_picture(ending, codec):
    gap = "-af asetpts=PTS+gte(T\\,1)*0.7/TB" if ending != "mp4" else ""
    soundfile.write("in.wav", np.r_[s.tone(440, 0.2), s.silence(0.8), s.tone(440, 0.2)], RATE)
    convert(f"{PICTURE} -itsoffset 0.5 -i in.wav -c:v mpeg4 -c:a {codec} {gap} in.{ending}")
    run(f"stretch in.{ending} out.wav --tempo 1")
    loud = np.flatnonzero(np.abs(read("out.wav")) > 0.05) / RATE
    starts = loud[np.diff(loud, prepend=-1) > 0.1]
    assert starts == pytest.approx([0.5, 2.2 if gap else 1.5], abs=0.03)


def test_one_of_several_sound_tracks_is_named_or_chosen():
    soundfile.write("low.wav", s.tone(220), RATE)
    convert("-i in.wav -i low.wav -map 0 -map 1 -metadata:s:a:1 title=Mic -c:a flac two.mkv")
    done = attempt("notes two.mkv")
    assert "2 sound tracks (1: mono; 2: Mic, mono). The first is taken" in done.err
    assert done.rows[0]["name"] == "G4"
    assert run("notes two.mkv --sound-track 2").rows[0]["name"] == "A3"
    assert "must be 1 to 2" in refusal("notes two.mkv --sound-track 3")
    assert "must be 1, not 2" in refusal("notes in.wav --sound-track 2")
