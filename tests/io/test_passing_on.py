"""What a recording has besides its samples, and keeps on its way through."""

import os
import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import attempt, read, run
from descant.io.markers import Loop, Marker, append_markers, read_markers
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")

IXML = b"<BWFXML><TAKE>3</TAKE></BWFXML>"


def chunk(name, body):
    return name + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)


def add_chunks(*chunks):
    data = Path("in.wav").read_bytes()[8:] + b"".join(chunks)
    Path("in.wav").write_bytes(chunk(b"RIFF", data))


def write_marked():
    """A marker at 0.2 s, a region from 0.5 to 0.9 s, and a loop from 0.4 to 0.8 s, on G4."""
    tenth = RATE // 10
    cues = [struct.pack("<II4sIII", n, 0, b"data", 0, 0, at * tenth) for n, at in ((7, 2), (9, 5))]
    notes = chunk(b"labl", b"\7\0\0\0D\xe9but\0")
    notes += chunk(b"ltxt", struct.pack("<II4s8x", 9, 4 * tenth, b"rgn "))
    loop = struct.pack("<15I", 0, 0, 0, 67, 0, 0, 0, 1, 0, 0, 1, 4 * tenth, 8 * tenth - 1, 0, 0)
    add_chunks(
        chunk(b"iXML", IXML),
        chunk(b"cue ", b"\2\0\0\0" + b"".join(cues)),
        chunk(b"LIST", b"adtl" + notes),
        chunk(b"smpl", loop),
    )


def markers(name):
    return descant.Recording(name).tags.markers


@pytest.mark.parametrize(
    ("line", "edit", "times", "root"),
    [
        ("correct in.wav out.wav", "", [0.2, 0.2, 0.5, 0.9, 0.4, 0.8], 67),
        ("shift in.wav out.wav --semitones -1.5", "", [0.2, 0.2, 0.5, 0.9, 0.4, 0.8], 65.5),
        ("stretch in.wav out.wav --tempo 0.5", "", [0.4, 0.4, 1, 1.8, 0.8, 1.6], 67),
        (
            "edit in.wav e.txt out.wav",
            "insert at 0.3 silence 1",
            [0.2, 0.2, 1.5, 1.9, 1.4, 1.8],
            67,
        ),
        ("edit in.wav e.txt out.wav", "delete time 0.1 0.45", [0.15, 0.55, 0.1, 0.45], 67),
    ],
)
def test_markers_and_loops_move_with_the_sound(line, edit, times, root):
    write_marked()
    Path("e.txt").write_text(f"descant edits 2\n{edit}\n")
    run(line)
    points, loops, *rest = markers("out.wav")
    assert [time for span in points + loops for time in span[:2]] == pytest.approx(times, abs=1e-4)
    assert rest == [root, IXML]
    # libsndfile reads these chunks too, and says so in its log.
    log = soundfile.info("out.wav").extra_info
    assert f"End : {round(times[-1] * RATE) - 1}" in " ".join(log.split())
    assert "should be" not in log


def test_another_format_keeps_what_it_can_and_names_the_rest():
    write_marked()
    assert "markers or loops or iXML" in attempt("stretch in.wav out.flac --tempo 1").err
    assert "regions' ends or iXML" in attempt("stretch in.wav out.aiff --tempo 1").err
    run("stretch out.aiff back.wav --tempo 1")
    points = Marker(0.2, 0.2, "Début"), Marker(0.5, 0.5)
    assert markers("back.wav") == (points, (Loop(0.4, 0.8, 1),), 67, b"")


def test_damaged_markers_do_no_harm():
    soundfile.write("in.wav", s.silence(0.001), RATE)
    write_marked()
    attempt("stretch in.wav in.aiff --tempo 1")
    chance = np.random.default_rng(0)
    for name in ("in.wav", "in.aiff") * 10 * int(os.environ.get("DESCANT_EXAMPLES", 4)):
        data = np.fromfile(name, np.uint8)
        data[chance.integers(12, len(data), 4)] = chance.choice([0, 1, 127, 255], 4)
        data[: chance.integers(len(data) - 30, len(data) + 30)].tofile("bad")
        found = read_markers(Path("bad"), RATE).retimed(lambda time: 2 * time)
        Path("out").write_bytes(Path("in.wav").read_bytes()[:44] if name == "in.wav" else b"FORM")
        append_markers(Path("out"), found, RATE, RATE)
        assert all(0 <= span.start <= span.end for span in found.points + found.loops)


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "mp3"])
def test_tags_keep_their_accents(ending):
    title = "Größe d'été, with more than the thirty letters of an old tag"
    tags = chunk(b"INAM", title.encode("cp1252") + b"\0") + chunk(b"IART", "歌手".encode() + b"\0")
    add_chunks(chunk(b"LIST", b"INFO" + tags + chunk(b"ICOP", "© É\0".encode())))
    run(f"stretch in.wav out.{ending} --tempo 1")
    texts = descant.Recording(f"out.{ending}").tags.texts
    assert texts == {"title": title, "artist": "歌手", "copyright": "© É"}


@pytest.mark.parametrize("ending", ["ogg", "opus"])
def test_the_centre_of_surround_sound_stays_the_centre(ending):
    soundfile.write("in.wav", np.outer(s.tone(440, 0.2), [0, 0, 1, 0, 0.5, 0]), RATE)
    run(f"stretch in.wav out.{ending} --tempo 1")
    run(f"stretch out.{ending} back.wav --tempo 1")
    assert read(f"out.{ending}").std(axis=0).argsort()[-2:].tolist() == [3, 1]
    assert read("back.wav").std(axis=0).argsort()[-2:].tolist() == [4, 2]


@pytest.mark.parametrize("engine", ["psola", "dl", "pv"])
@pytest.mark.parametrize("gains", [(1, 1), (1, 0.4)])
def test_a_voice_keeps_its_place_in_a_stereo_room(engine, gains):
    voice = soundfile.read(s.ROOT / "tests/data/vocadito_14.flac", RATE, RATE)[0]
    sound = np.outer(voice, gains) + 0.1 * np.c_[np.roll(voice, 1500), np.roll(voice, 2300)]

    def width(stereo):
        return (stereo @ [gains[1], -gains[0]]).std() / (stereo @ gains).std()

    assert width(descant.transpose(sound, RATE, 3, engine=engine)) < 1.5 * width(sound)


@pytest.mark.parametrize("line", ["shift in.wav out.wav --semitones 2", "correct in.wav out.wav"])
def test_sound_under_the_range_is_not_passed_over_in_silence(line):
    soundfile.write("in.wav", np.r_[s.tone(110, 0.5), s.tone(45, 0.9)], RATE)
    assert "have no pitch from 60 to 1400 Hz" in attempt(line).err
    run(f"{line} --min 40")


def test_any_name_is_printed_into_a_pipe(command):
    done = command(
        "stretch in.wav 歌é.wav --tempo 2",
        env={**os.environ, "PYTHONIOENCODING": "cp1252"},
        encoding="cp1252",
    )
    assert (done.stdout, done.stderr) == ("Wrote \\u6b4cé.wav (0.5 s)\n", "")
