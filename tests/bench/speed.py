"""The kernels, and the cost of each block in the core."""

import subprocess

import numpy as np

from descant import ChordDetect, PitchDetect, Voices
from sounds import BUILD, RATE

from .material import table

DEADLINE = 64 / RATE


def block_seconds(sound, name, **settings):
    """Each block's least time in three runs: its own cost, without the system's interruptions."""
    command = [BUILD / "tests/time_blocks", name, *(w for pair in settings.items() for w in pair)]
    runs = (
        subprocess.run(command, input=sound.tobytes(), capture_output=True, check=True).stdout
        for _ in range(3)
    )
    return np.min([np.frombuffer(run) for run in runs], axis=0)


def kernels():
    lines = subprocess.run([BUILD / "tests/time_kernels"], capture_output=True, text=True).stdout
    ns = {name: float(time) for name, time in map(str.split, lines.splitlines())}
    rows = ((name, [time / 1000, ns["scalar"] / time]) for name, time in ns.items())
    table("The AMDF kernel, one hop", ["microseconds", "times scalar"], rows)


def blocks(sound):
    four = {"intervals": "-5 -2 4 7"}
    subjects = {
        **{
            f"pitchdetect~ {method}": ("pitchdetect~", {"method": method})
            for method in PitchDetect.parameters["method"].choices
        },
        "voices~ 1 psola": ("voices~", {"voices": "1", "intervals": "4"}),
        **{
            f"voices~ 4 {engine}": ("voices~", {"engine": engine, **four})
            for engine in Voices.parameters["engine"].choices
        },
        "pitchcorrect~": ("pitchcorrect~", {}),
        **{
            f"chorddetect~ {method}": ("chorddetect~", {"method": method})
            for method in ChordDetect.parameters["method"].choices
        },
        "Harmonizer": ("harmonizer~", {}),
    }
    times = {label: block_seconds(sound, name, **more) for label, (name, more) in subjects.items()}
    rows = (
        (label, [1000 * t.mean() / DEADLINE, 100 * np.percentile(t, 99.9) / DEADLINE])
        for label, t in times.items()
    )
    table("Blocks of 64 samples", ["CPU ms/s", "99.9th percentile, % of deadline"], rows)
    ratio = times["voices~ 4 psola"].mean() / times["voices~ 1 psola"].mean()
    print(f"\nFour PSOLA voices cost {ratio:.2f} times as much as one.")
    speed = DEADLINE / times["Harmonizer"].mean()
    print(f"The Harmonizer runs {speed:.0f} times as fast as real time.")


def report(singing):
    sound = singing.sound[: 120 * RATE]
    kernels()
    blocks(sound)
