"""What the harmonizer and the instrument cost in Pd, messages and displays included."""

import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import screen
import sounds as s
from descant import pd
from descant.pd.patchtext import Canvas
from sounds import LIBRARY, RATE

from .material import pd_cost, table
from .speed import DEADLINE

SIGMUND = "sigmund~ -npts 1024 -hop 256 pitch"
RUNS = 3


def tick_shares(folder, box, sound, messages=()):
    """The time from each of Pd's ticks to the next, in per cent of its deadline, for each run."""
    patch = Canvas()
    subject = patch.add(box)
    if box.split()[0].endswith("~"):
        patch.connect(patch.add("inlet~"), 0, subject, 0)
    else:
        patch.add("inlet~")
    tick = patch.add("t b b", patch.add("bang~"))
    clock = patch.add("realtime", tick)
    patch.connect(tick, 1, clock, 1)
    patch.add("outlet~", patch.add("sig~", clock))
    (folder / "timed.pd").write_text(patch.text())
    options = {"messages": messages, "path": [LIBRARY]}
    runs = [pd.run(folder / "timed.pd", sound, **options).signals[0] for _ in range(RUNS)]
    # The first second holds the loading of the sound.
    return np.array(runs)[:, RATE::64] / 1000 / DEADLINE * 100


def chain(folder, sound):
    ours, theirs = pd_cost("harmonizer~", sound), pd_cost(SIGMUND, sound)
    print(f"\nharmonizer~ takes {ours:.1f} ms/s: {ours / theirs:.2f} of one sigmund~.")
    print(f"With choir 4, it takes {pd_cost('harmonizer~ -choir 4', sound) / theirs:.2f}.")
    ticks = tick_shares(folder, "harmonizer~", sound)
    whole, own = np.percentile(ticks, 99.9), np.percentile(ticks.min(axis=0), 99.9)
    print(f"Its 99.9th-percentile block takes {whole:.1f}% of the deadline.")
    print(f"Taking each block's least time in {RUNS} runs, that is {own:.1f}%.")

    burst = np.r_[np.resize(sound, 11 * RATE), s.silence(60)]
    echoing = "harmonizer~ -delay_mode fixed -delay1 10 -feedback1 0.95 -feedback4 0.95"
    ticks = tick_shares(folder, echoing, burst).min(axis=0)
    seconds = ticks[: 70 * (RATE // 64)].reshape(70, -1).mean(axis=1)
    ratio = seconds[10:].max() / seconds[:10].mean()
    print(f"With feedback, its dearest second in a minute of zeros costs {ratio:.2f} of singing.")


def preset_changes(folder):
    changes = [(2 + k, f"; descant-live preset {1 + (k + 1) % 11}") for k in range(11)]
    messages = ["; descant-live input demo", *changes]
    ticks = tick_shares(folder, "descant-live", s.silence(13), messages).min(axis=0)
    print(f"The instrument's slowest block, through its presets, takes {ticks.max():.0f}%.")


def cpu_seconds(process):
    """Of Pd's own process. Its windows are drawn by another."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def displays(folder, seconds=20):
    def percent(patch, message):
        with screen.opened(LIBRARY / patch, "unused", folder, "-send", message) as shown:
            time.sleep(3)
            before = cpu_seconds(shown.pd)
            time.sleep(seconds)
            return [100 * (cpu_seconds(shown.pd) - before) / seconds]

    rows = [("an idle Pd", percent("descant-meta.pd", "pd dsp 1"))]
    for setting in ("preset 1", "preset 1, correct 1", "preset 4", "preset 11"):
        rows += [(setting, percent("descant-live.pd", f"descant-live {setting}, input demo"))]
    table("The instrument on screen, in real time", ["% of one core"], rows)


def report(singing):
    with tempfile.TemporaryDirectory() as name:
        chain(Path(name), singing.sound[: 120 * RATE])
        preset_changes(Path(name))
        if sys.platform == "linux":
            displays(Path(name))
