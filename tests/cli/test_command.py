"""The `descant` command and the functions behind it."""

import resource
import signal
import subprocess
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from descant.studio import demo
from sounds import COMMAND, RATE


def read(name):
    return soundfile.read(name)[0]


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize("root", range(12))
def test_the_fifth_gets_a_dominant_seventh_in_every_key(command, root):
    soundfile.write("in.wav", s.tone(s.hz_of(67 + root)), RATE)
    key = descant.InOctave(key=root).settings["key"]
    done = command(f"harmonize in.wav out.wav --key {key} --mode major --dry 0")
    assert (done.stdout, done.stderr) == ("Wrote out.wav (1.0 s)\n", "")
    mix = s.during(read("out.wav").sum(axis=1), 0.25, 0.95)
    assert np.abs([s.cents_off(mix, note + root) for note in (62, 65, 67, 71)]).max() < 10


@pytest.mark.parametrize("rate", [8000, 48000])
def test_the_latency_is_removed(command, rate):
    soundfile.write("in.wav", s.noise(1, rate=rate), rate, "FLOAT")
    command("harmonize in.wav out.wav --dry 1 --wet 0", check=True)
    assert np.allclose(read("out.wav").T, read("in.wav"), atol=1e-6)


def test_the_voices_line_up_with_the_source_too(command):
    swell = np.r_[np.full(RATE // 2, 0.2), np.ones(RATE // 2)]
    soundfile.write("in.wav", s.tone(s.hz_of(67)) * swell, RATE)
    command("harmonize in.wav out.wav --key C --dry 0 --level1 0 --level2 0 --level4 0", check=True)
    out = np.abs(read("out.wav")[:, 0])
    assert np.argmax(out > 0.5 * out.max()) / RATE == pytest.approx(0.5, abs=0.004)


def test_echoes_ring_out(command):
    command("harmonize in.wav out.wav --delay-mode fixed --delay1 100 --feedback4 0.5", check=True)
    out = read("out.wav")
    assert s.rms(s.during(out, 1.4, 1.8)) > 0.01
    assert s.rms(out[-RATE // 10 :]) < 0.001


def test_a_loud_result_is_turned_down_not_clipped(command):
    soundfile.write("in.wav", 1.99 * s.tone(s.hz_of(67)), RATE, "FLOAT")
    done = command("harmonize in.wav out.flac --key C --dry 1 --wet 1 --method yin")
    harmonizer = descant.Harmonizer(method="yin", dry=1, wet=1, align=1)
    raw = harmonizer.process(np.r_[read("in.wav"), np.zeros(harmonizer.latency)])
    assert "turned down" in done.stdout
    assert np.allclose(read("out.flac"), 0.98 * raw[-RATE:] / np.abs(raw).max(), atol=1e-4)


@pytest.mark.parametrize("ending", ["wav", "FLAC", "aiff", "caf", "ogg", "mp3"])
def test_the_ending_chooses_the_format_and_it_reads_back(command, ending):
    command(f"harmonize in.wav out.{ending}", check=True)
    assert soundfile.info(f"out.{ending}").format == ending.upper()
    command(f"harmonize out.{ending} again.wav --wet 0", check=True)
    assert s.rms(read("again.wav")) > 0.05


@pytest.mark.parametrize("engine", ["psola", "dl", "pv", "harm"])
def test_shift_moves_the_pitch_and_keeps_the_timing(command, engine):
    swell = np.r_[np.full(RATE // 2, 0.2), np.ones(RATE // 2)]
    soundfile.write("in.wav", s.tone(392) * swell, RATE)
    command(f"shift in.wav out.wav --semitones -4 --engine {engine}", check=True)
    out = read("out.wav")
    assert out.shape == (RATE,)
    assert s.off_pitch_db(s.during(out, 0.6, 0.95), 392 * 2 ** (-4 / 12)) < -35
    assert np.argmax(np.abs(out) > 0.6 * np.abs(out).max()) / RATE == pytest.approx(0.5, abs=0.006)


@pytest.mark.parametrize(
    ("options", "midi"),
    [("--key D --scale major", 66), ("--notes F A", 65), ("--scale own.scl --key A", 66.16)],
)
def test_correct_pulls_onto_the_scale(command, options, midi):
    Path("own.scl").write_text("own\n2\n916.0\n2/1\n")
    soundfile.write("in.wav", s.tone(s.hz_of(65.7)), RATE)
    command(f"correct in.wav out.wav {options}", check=True)
    assert read("out.wav").shape == (RATE,)
    assert abs(s.cents_off(s.during(read("out.wav"), 0.3, 0.95), midi)) < 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("shift in.wav out.wav --semitones 30", "semitones must be -24 to 24, not 30"),
        (
            "shift in.wav out.wav --semitones 3 --engine tape",
            "engine must be psola, dl, pv or harm",
        ),
        ("shift in.wav in.wav --semitones 3", "in.wav is the input"),
        ("correct in.wav out.wav --scale gypsy", "scale must be chromatic, major"),
        ("correct in.wav out.wav --scale none.scl", "none.scl: No such file"),
    ],
)
def test_shift_and_correct_refuse_mistakes(command, line, cause):
    before, done = files(), command(line)
    assert (done.returncode, done.stderr.count("\n"), files()) == (1, 1, before)
    assert cause in done.stderr


def test_a_table_of_your_own(command):
    Path("own.txt").write_text("".join(f"{d}, {f'{d + 3} - - - ' * 5};" for d in range(12)))
    command("harmonize in.wav out.wav --table own.txt --dry 0 --humanize 0", check=True)
    assert s.off_pitch_db(s.during(read("out.wav")[:, 0], 0.25, 0.95), s.hz_of(70)) < -30


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            "in.wav out.wav --key H",
            "key must be 0 to 11 or a name like C, Bb, Am or F# minor, or auto, not 'H'",
        ),
        ("in.wav out.wav --mode lydian", "mode must be major, minor"),
        ("in.wav out.wav --dry 2", "dry must be 0 to 1, not 2"),
        ("in.wav out.wav --loud", "unrecognized arguments: --loud"),
        ("in.wav out.wav --table none.txt", "none.txt: No such file"),
        ("in.wav out.wav --key C --table words.wav", "words.wav, line 1: expected a row number"),
        ("none.wav out.wav", "cannot read none.wav as sound: No such file"),
        ("words.wav out.wav", "cannot read words.wav as sound: Format not recognised"),
        (". out.wav", "Is a directory"),
        ("empty.wav out.wav", "empty.wav holds no sound"),
        ("slow.wav out.wav", "sample rate must be 1000 to 1536000 Hz, not 400"),
        ("in.wav in.wav", "in.wav is the input"),
        ("in.wav link.wav", "link.wav is the input"),
        ("in.wav out.txt", "the name must end in .wav"),
        ("in.wav in.wav/out.wav", "in.wav is not a folder"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_no_file(command, line, cause):
    Path("out.wav").write_text("an earlier take")
    Path("words.wav").write_text("not a sound")
    Path("link.wav").symlink_to("in.wav")
    soundfile.write("empty.wav", [], RATE)
    soundfile.write("slow.wav", s.noise(0.1), 400)
    before = files()
    done = command(f"harmonize {line}")
    [error] = done.stderr.splitlines()
    assert done.returncode != 0
    assert error.startswith("descant: ")
    assert cause in error
    assert files() == before


def test_a_full_disk_leaves_the_old_output(command):
    Path("out.wav").write_text("an earlier take")
    before = files()
    done = command(
        "harmonize in.wav out.wav",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000)),
    )
    assert done.stderr == "descant: cannot write out.wav: File too large\n"
    assert files() == before


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_long_file_shows_progress_and_can_be_stopped_cleanly(command, stop):
    soundfile.write("long.wav", np.tile(read("in.wav"), 200), RATE)
    before = files()
    with subprocess.Popen(
        [COMMAND, "harmonize", "long.wav", "out.wav"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as job:
        assert job.stderr.readline() == b"long.wav: 25%\n"
        job.send_signal(stop)
        assert job.stderr.read().endswith(b"descant: interrupted\n")
    assert files() == before


def test_a_file_is_never_held_in_memory(command):
    soundfile.write("long.wav", np.tile(read("in.wav"), 60), RATE)
    tracemalloc.start()
    descant.harmonize_file("long.wav", "out.wav")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert soundfile.info("out.wav").frames == 60 * RATE
    assert peak < Path("long.wav").stat().st_size / 2


def test_the_demo_sings_its_phrase_and_says_where_the_harmony_is(command):
    solo, harmony = (line.split(":")[1].strip() for line in command("demo").stdout.splitlines())
    notes = descant.PitchDetect().process(read(solo)).notes
    assert [n.pitch for n in notes if n.velocity] == [n.pitch for n in demo.PHRASE if n.pitch]
    last_chord = s.during(read(harmony).sum(axis=1), 7.0, 8.1)
    assert np.abs([s.cents_off(last_chord, note) for note in (52, 55, 60, 64)]).max() < 45
