"""The tracker for recordings beside Praat, and the start-up time and memory of the command."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

import descant
from sounds import COMMAND, RATE

from .material import cpu_seconds, table
from .trackers import scores

STREAMING = [
    "track IN",
    "notes IN",
    "transcribe IN out.mid",
    "stretch IN out.wav --tempo 1.25",
    "shift IN out.wav --semitones 3",
    "correct IN out.wav",
    "harmonize IN out.wav",
    "chords IN",
    "key IN",
]

# A child starts out with its parent's peak memory, so the command gets a small parent.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
print(used.ru_maxrss / per_megabyte, used.ru_utime + used.ru_stime)
"""


def our_track(sound):
    contour = descant.track(sound, RATE)
    return contour.time, contour.hz


def trackers(singing):
    subjects = {"descant.track": our_track}
    try:
        import parselmouth
    except ImportError:
        print("\n(Praat is left out: pip install praat-parselmouth)")
    else:

        def praat_track(sound):
            pitch = parselmouth.Sound(sound, RATE).to_pitch_ac(0.005, 65, pitch_ceiling=1100)
            return pitch.xs() - 0.0025, pitch.selected_array["frequency"]

        subjects["Praat"] = praat_track

    def row(track):
        right, _, _, octaves = scores(track(singing.sound), singing)
        short = singing.sound[: 90 * RATE]
        return [right, octaves, 1000 * cpu_seconds(lambda: track(short)) * RATE / len(short)]

    rows = ((name, row(track)) for name, track in subjects.items())
    table("Trackers for recordings", ["right %", "octave errors %", "CPU ms/s"], rows)


def start_up():
    def seconds(command):
        started = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - started

    pair = [COMMAND, "--help"], [sys.executable, "-c", "import numpy"]
    ours, numpy = np.median([[seconds(command) for command in pair] for _ in range(21)], axis=0)
    print(f"\ndescant --help takes {1000 * ours:.0f} ms: {ours / numpy:.2f} times importing NumPy.")


def long_files(sound):
    minute = np.resize(sound, 60 * RATE)
    with tempfile.TemporaryDirectory() as folder:
        for minutes in (6, 60):
            with soundfile.SoundFile(Path(folder, f"{minutes}.wav"), "w", RATE, 1) as file:
                for _ in range(minutes):
                    file.write(minute)

        def cost(line, minutes):
            words = line.replace("IN", f"{minutes}.wav").split()
            command = [sys.executable, "-c", MEASURE, COMMAND, *words]
            return np.array(subprocess.check_output(command, cwd=folder).split(), float)

        def row(line):
            short, long = cost(line, 6), cost(line, 60)
            return [short[0], long[0], long[1], long[1] / short[1]]

        columns = ["MB, 6 minutes", "MB, an hour", "CPU s, an hour", "times that of 6 minutes"]
        table("Long files", columns, ((line.split()[0], row(line)) for line in STREAMING))


def report(singing):
    trackers(singing)
    start_up()
    long_files(singing.sound)
