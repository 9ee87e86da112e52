"""Sound and MIDI files as people really save them, and what a failed write leaves."""

import io
import os
import resource
import struct
import subprocess
import tempfile
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import attempt, files, read, refusal, run, write_tune
from descant.io.midi import read_notes
from sounds import COMMAND, RATE

pytestmark = pytest.mark.usefixtures("command")

WRITERS = [
    "harmonize {} out.wav --stems . --parts out.mid --sheet out.musicxml",
    "shift {} out.wav --semitones 2",
    "correct {} out.wav --key auto",
    "stretch {} out.wav --tempo 0.5",
    "edit {} edits.txt out.wav",
]


def names(path):
    return [row["name"] for row in run(f"notes '{path}'").rows]


@pytest.mark.parametrize(
    ("ending", "subtype"),
    [
        *(
            ("wav", subtype)
            for subtype in ("PCM_U8", "PCM_24", "PCM_32", "DOUBLE", "ULAW", "GSM610")
        ),
        *(("aiff", subtype) for subtype in ("PCM_S8", "PCM_16", "FLOAT")),
        ("flac", "PCM_24"),
        ("ogg", "VORBIS"),
        ("ogg", "OPUS"),
        ("mp3", "MPEG_LAYER_III"),
    ],
)
def test_every_format_and_depth_is_heard_alike_under_any_name(ending, subtype):
    name = f"mes prises/été n°1.{ending}"
    Path("mes prises").mkdir()
    soundfile.write(name, s.tone(440, rate=48000), 48000, subtype)
    assert names(name) == ["A4"]
    run(f"shift '{name}' 'mes prises/là.{ending}' --semitones 3")
    assert names(f"mes prises/là.{ending}") == ["C5"]


def test_an_mp3_has_no_holes_between_blocks():
    soundfile.write("in.mp3", s.tone(110, 2, [1, 2, 3]), RATE)
    assert np.allclose(descant.Take("in.mp3").samples, read("in.mp3"), atol=1e-6)


def test_a_name_that_is_not_even_text(command):
    name = os.fsdecode(b"caf\xe9\n.wav")
    done = subprocess.run([COMMAND, "stretch", "in.wav", name, "--tempo", "2"], capture_output=True)
    assert (done.stdout, Path(name).exists()) == (b"Wrote caf??.wav (0.5 s)\n", True)


@pytest.mark.parametrize("rate", [1234, 6000, 11025, 352800])
def test_any_rate_comes_back_at_that_rate_and_length(rate):
    soundfile.write("in.wav", s.tone(110, 0.777, [1, 2, 3], rate), rate)
    run("shift in.wav out.wav --semitones 2")
    before, after = soundfile.info("in.wav"), soundfile.info("out.wav")
    assert (after.samplerate, after.frames, names("out.wav")) == (rate, before.frames, ["B2"])
    for ending in ("mp3", "ogg", "flac"):
        run(f"correct in.wav out.{ending}")
        assert names(f"out.{ending}") == ["A2"]


@pytest.mark.parametrize("gains", [(1, 1), (1, 0), (0, 1), (1, -1), (0, 0, 0, 1, 0, 0, -1, 0)])
def test_a_voice_on_some_channels_or_in_opposite_phase_keeps_its_level(gains):
    voice = np.r_[s.silence(1), s.tone(440, 0.5)]
    hiss = s.noise(1.5 * len(gains), 0.001).reshape(-1, len(gains))
    soundfile.write("in.wav", np.outer(voice, gains) + hiss, RATE)
    run("correct in.wav out.wav")
    assert names("in.wav") == ["A4"]
    assert s.rms(read("out.wav")) == pytest.approx(s.rms(voice), rel=0.02)


@pytest.mark.parametrize("frames", [1, 9, 300])
def test_a_very_short_file_goes_through_every_command(frames):
    soundfile.write("in.wav", np.outer(s.noise(1)[:frames], [1, 1, 1]), RATE)
    Path("edits.txt").write_text("descant edits 1\nmove all semitones 1\nstretch all tempo 4\n")
    for line, ratio in zip(WRITERS, [1, 1, 1, 2, 0.25], strict=True):
        run(line.format("in.wav"))
        assert len(read("out.wav")) == max(1, round(frames * ratio))
    assert run("track in.wav --plot out.png").rows[0]["hz"] == "0.00"
    assert run("chords in.wav").out.endswith("\tN\n")


@pytest.mark.parametrize(
    "line", [*WRITERS, "track {}", "notes {}", "transcribe {} out.mid", "key {}"]
)
def test_an_empty_file_is_refused(line):
    Path("edits.txt").write_text("descant edits 1")
    Path("nothing.wav").touch()
    soundfile.write("header.wav", np.zeros((0, 2)), RATE)
    assert "nothing.wav as sound: the file is empty" in refusal(line.format("nothing.wav"))
    assert "header.wav holds no sound" in refusal(line.format("header.wav"))


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "ogg", "mp3"])
def test_a_truncated_file_gives_what_it_has_and_one_warning(ending):
    path = Path(f"cut.{ending}")
    soundfile.write(path, np.outer(s.tone(440, 4) + s.noise(4, 0.01), [1, 1]), RATE)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 6 // 10])
    done = attempt(f"shift {path} out.wav --semitones 2")
    seconds = len(read("out.wav")) / RATE
    assert (done.status, names("out.wav"), 1.5 < seconds < 2.5) == (0, ["B4"], True)
    assert done.err == f"descant: {path} is damaged or cut short; using its first {seconds:.2f} s\n"


def test_samples_that_are_not_numbers_count_as_silence():
    sound = np.outer(s.tone(440), [1, 1])
    sound[[100, 200], [0, 1]] = np.nan, np.inf
    soundfile.write("in.wav", sound, RATE, "FLOAT")
    run("stretch in.wav out.wav --tempo 2")
    assert (np.isfinite(read("out.wav")).all(), names("out.wav")) == (True, ["A4"])


def test_limits_are_met_by_looking_at_the_header():
    def sparse(name, rate, frames):
        header = struct.pack(
            "<4sI8sIHHIIHH", b"RIFF", 36 + frames, b"WAVEfmt ", 16, 1, 1, rate, rate, 1, 8
        )
        Path(name).write_bytes(header + struct.pack("<4sI", b"data", frames))
        os.truncate(name, 44 + frames)

    sparse("day.wav", 8000, 8000 * 3600 * 25)
    sparse("hours.wav", 48000, 2**29 + 2)
    sparse("big.mid", 8000, 2**22)
    assert "longer than the limit of 24 hours" in attempt("track day.wav").err
    assert "larger than the limit of 4194304 bytes" in attempt("key big.mid").err
    with pytest.raises(descant.DescantError, match="a take can hold 536870912 samples"):
        descant.Take("hours.wav")


def test_too_many_channels_for_a_format_are_refused():
    soundfile.write("in.wav", np.outer(s.tone(440), [1, 1, 1]), RATE)
    assert "it can have 2 channels, not 3" in refusal("stretch in.wav out.mp3 --tempo 2")


def midi_forms():
    def on(note, time=0, **more):
        return mido.Message("note_on", note=note, time=time, **more)

    def saved(*tracks, **options):
        data = io.BytesIO()
        mido.MidiFile(tracks=list(map(mido.MidiTrack, tracks)), **options).save(file=data)
        return data.getvalue()

    faster = mido.MetaMessage("set_tempo", tempo=250_000, time=480)
    notes = [on(60), on(60, 480, velocity=0), on(62), mido.Message("note_off", note=62, time=960)]
    drums = [on(36, channel=9), on(36, 2000, channel=9, velocity=0)]
    plain = saved([faster], notes, drums)
    return {
        "type 1": plain,
        "type 0": saved(mido.merge_tracks([[faster], notes, drums]), type=0),
        "time code": saved(
            [faster], [*notes[:3], on(62, 480, velocity=0)], ticks_per_beat=-24 * 256 + 40
        ),
        "no last release": saved([*notes[:3], mido.MetaMessage("end_of_track", time=480)]),
        "a chunk of its own": plain[:14] + b"XFIH\0\0\0\2ab" + plain[14:],
        "RIFF": b"RIFF\0\0\0\0RMIDdata\0\0\0\0" + plain,
    }


@pytest.mark.parametrize("form", midi_forms())
def test_a_midi_file_reads_alike_in_every_form(form):
    Path("tune.MID").write_bytes(midi_forms()[form])
    assert np.allclose([note[1:4] for note in read_notes("tune.MID")], [(0, 0.5, 60), (0.5, 1, 62)])


def test_midi_that_is_ambiguous_or_endless_is_refused():
    write_tune("pieces.mid", [(60, 1)], type=2)
    write_tune("endless.mid", [(60, 200_000)])
    assert "save it as type 0 or 1" in refusal("key pieces.mid")
    assert "limit of 24 hours" in refusal("key endless.mid")


@pytest.fixture
def full_disk():
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    yield lambda size: resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("ending", ["wav", "aiff", "flac", "ogg", "mp3"])
@pytest.mark.parametrize("missing", [20, 3000])
def test_a_disk_that_fills_at_the_very_end_leaves_the_old_sound(
    ending, missing, full_disk, monkeypatch
):
    line = f"stretch in.wav out.{ending} --tempo 0.5"
    run(line)
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda dir: io.BytesIO())
    full_disk(Path(f"out.{ending}").stat().st_size - missing)
    assert f"cannot write out.{ending}: " in refusal(line)


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("transcribe in.wav out.mid", "out.mid"),
        ("transcribe in.wav out.mid --sheet out.svg", "out.svg"),
        ("track in.wav --plot out.png", "out.png"),
    ],
)
def test_a_full_disk_or_ctrl_c_leaves_any_old_output(line, name, full_disk, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    Path(name).write_text("an earlier one")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", interrupt)
        assert refusal(line) == "descant: interrupted\n"
    full_disk(30)
    assert refusal(line) == f"descant: cannot write {name}: File too large\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_a_table_that_cannot_be_printed_gets_one_line():
    before = files()
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([COMMAND, "track", "in.wav"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (
        1,
        b"descant: cannot finish: No space left on device\n",
    )
    assert files() == before
