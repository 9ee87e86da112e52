"""A folder as input."""

import csv
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import files, read, refusal
from descant.io.midi import read_notes
from sounds import COMMAND, RATE

# From Python 3.12 on, fork warns about the threads of pytest-xdist.
pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture(autouse=True)
def takes(command):
    Path("takes/older").mkdir(parents=True)
    for name, midi in {"a.wav": 60, "a.flac": 62, '=1+1, "é".WAV': 64, "z.aiff": 65}.items():
        soundfile.write(f"takes/{name}", s.tone(s.hz_of(midi), 0.5), RATE)
    for name in ("notes.txt", "._a.wav"):
        Path("takes", name).write_text("not a sound")


def test_one_bad_file_is_reported_and_the_rest_are_done(command):
    Path("takes/bad.wav").write_text("not a sound")
    done = command("shift takes lower --semitones -2")
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        "descant: cannot read takes/bad.wav as sound: Format not recognised",
        "descant: 1 of 5 files failed",
    ]
    assert len(done.stdout.splitlines()) == len(list(Path("lower").iterdir())) == 4
    descant.shift_file("takes/z.aiff", "alone.aiff", -2)
    assert np.array_equal(read("lower/z.aiff"), read("alone.aiff"))


def test_outputs_get_their_endings_and_never_share_a_name(command):
    command("transcribe takes out --sheet out --ending musicxml", check=True)
    pitches = [read_notes(f"out/{name}.mid")[0].pitch for name in ("a.wav", "a.flac", "z")]
    assert pitches == [60, 62, 65]
    assert len(list(Path("out").glob("*.musicxml"))) == 4


def test_a_table_names_each_file_as_text(command):
    rows = csv.DictReader(command("notes takes", check=True).stdout.splitlines())
    expected = [('\'=1+1, "é".WAV', "E4"), ("a.flac", "D4"), ("a.wav", "C4"), ("z.aiff", "F4")]
    assert [(row["file"], row["name"]) for row in rows] == expected


def meet_or_crash(source):
    """The first two files can end only if they run at the same time."""
    Path(f"{source.name}.begun").touch()
    if source.name == "a.wav":
        os.kill(os.getpid(), signal.SIGKILL)
    for _ in range(3000):
        if len(list(Path().glob("*.begun"))) > 1:
            return source.name
        time.sleep(0.01)
    return None


def test_files_run_at_once_and_a_crash_stops_only_its_own():
    outcomes = list(descant.process_folder(meet_or_crash, "takes", jobs=2))
    assert [each.result for each in outcomes] == ['=1+1, "é".WAV', "a.flac", None, "z.aiff"]
    assert outcomes[2].error == "takes/a.wav: its process died"


def test_ctrl_c_leaves_no_part_of_a_file():
    Path("long").mkdir()
    for name in "abc":
        soundfile.write(f"long/{name}.wav", np.tile(read("in.wav"), 100), RATE)
    before = files()
    with subprocess.Popen(
        [COMMAND, "stretch", "long", "out", "--tempo", "0.1"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as job:
        while job.poll() is None and not list(Path().glob("out/.*.part")):
            time.sleep(0.01)
        time.sleep(0.05)
        os.killpg(job.pid, signal.SIGINT)
        assert job.stderr.read() == b"descant: interrupted\n"
    assert files() == before


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("stretch takes takes --tempo 2", "takes is the input"),
        ("stretch takes out.wav --tempo 2", "out.wav must be one too"),
        ("stretch takes out --tempo 2 --format mid", "none of the outputs can end in .mid"),
        ("stretch takes out --tempo 2 --jobs 0", "jobs must be 1 or more"),
        ("stretch in.wav out.wav --tempo 2 --ending flac", "--format is for a folder"),
        ("track takes/older", "holds no sound files"),
    ],
)
def test_a_mistake_gets_one_line(line, cause):
    assert cause in refusal(line)
