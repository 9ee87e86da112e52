"""Hours of sound through harmonizer~ in Pd, watching its memory, its tuning and its latency."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

import sounds as s
from descant.pd.patchtext import Canvas
from descant.pd.process import HEADLESS, errors_in, find_pd
from descant.studio import demo
from sounds import LIBRARY, RATE

ROUND_SECONDS = 60
PROBE_SECONDS = 4
# Every round sings in another key and mode, with everything switched on, and then sets up a probe.
MODES = ["major", "auto", "intelli-min", "scale", "blues", "chord", "colours"]
SINGING = "vibrato_depth 30, humanize 0.6, glide 50, delay2 310, feedback2 0.8, dry 0.7, wet 0.7"
PROBING = "key C, mode major, vibrato_depth 0, humanize 0, glide 0, delay2 0, feedback2 0, dry 0"
CHORD, CLICK_SECONDS = (62, 65, 67, 71), 3.05


def one_round():
    """Singing, and then the probe: a steady G4, and a click while its voices still sound."""
    singing = np.resize(demo.sing(), (ROUND_SECONDS - PROBE_SECONDS) * RATE)
    probe = np.r_[s.silence(0.5), s.tone(s.hz_of(67), 2.5), s.silence(PROBE_SECONDS - 3)]
    probe[round(CLICK_SECONDS * RATE)] = 0.5
    return np.r_[singing, probe]


def write_score(folder, rounds):
    lines = ["pd dsp 1;", "files read -resize round.wav round;"]
    for number in range(rounds):
        lines += [f"subject key {number * 7 % 12}, mode {MODES[number % len(MODES)]}, {SINGING};"]
        lines += ["player bang;", f"{ROUND_SECONDS - 2 * PROBE_SECONDS} subject {PROBING};"]
        # The voices take that long to give up the lateness that humanize lent them.
        lines += [f"{PROBE_SECONDS} recorder bang;"]
        lines += [f"{PROBE_SECONDS} files write -bytes 4 {number}.wav in out;", "progress bang;"]
    (folder / "score.txt").write_text("\n".join(lines))


def write_patch(folder):
    patch = Canvas()
    patch.add("table round")
    patch.add("soundfiler", patch.add("r files"))
    patch.add("print round", patch.add("r progress"))
    player = patch.add("tabplay~ round", patch.add("r player"))
    subject = patch.add("harmonizer~", player)
    patch.connect(player, 0, subject, 1)
    patch.connect(patch.add("r subject"), 0, subject, 0)
    for name, source in [("in", player), ("out", subject)]:
        patch.add(f"table {name} {PROBE_SECONDS * RATE}")
        patch.connect(patch.add("r recorder"), 0, patch.add(f"tabwrite~ {name}", source), 0)
    start = patch.add("read score.txt, tempo 0.001, bang", patch.add("loadbang"), kind="msg")
    patch.add("qlist", start)
    (folder / "soak.pd").write_text(patch.text())


def resident_kib(process):
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.pid)]))


def measure(file):
    """The worst voice's error in cents, and the latency in samples."""
    sent, probe = soundfile.read(file)[0].T
    errors = [s.cents_off(s.during(probe, 1.5, 3), note) for note in CHORD]
    click = np.flatnonzero(sent == 0.5)[-1]
    return max(errors, key=abs), np.abs(probe[click:]).argmax()


def soak(rounds):
    """A row of memory, tuning and latency for each round, and Pd's errors."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        soundfile.write(folder / "round.wav", one_round(), RATE, "FLOAT")
        write_score(folder, rounds)
        write_patch(folder)
        command = [find_pd(), *HEADLESS, "-r", str(RATE)]
        command += ["-path", LIBRARY, "-open", folder / "soak.pd"]
        rows, console = [], []
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            for line in process.stderr:
                console.append(line)
                if line.startswith("round: "):
                    file = folder / f"{len(rows)}.wav"
                    rows.append((resident_kib(process), *measure(file)))
                    file.unlink()
                if len(rows) == rounds:
                    process.kill()
        errors = errors_in("".join(console)) + ["Pd ended early"] * (len(rows) < rounds)
        return np.array(rows), errors


def main():
    parser = argparse.ArgumentParser(prog="make soak ARGS=...", description=__doc__)
    parser.add_argument("--hours", type=float, default=6)
    rows, errors = soak(max(20, round(60 * parser.parse_args().hours)))
    if errors:
        sys.exit("\n".join(errors))
    # The first rounds touch the delay lines' pages, and visit every mode.
    memory, cents, latency = rows[10:].T
    print(f"From minute 10 to minute {len(rows)}:")
    print(f"memory {memory[0]:.0f} KiB, then {memory[-1]:.0f} KiB")
    print(f"the worst voice's tuning {cents.min():+.3f} to {cents.max():+.3f} cents")
    print(f"latency {latency.min():.0f} to {latency.max():.0f} samples")
    if memory[-1] > memory[0] + 64 or np.abs(cents).max() > 1 or np.ptp(latency) > 1:
        sys.exit("The soak run has failed.")


if __name__ == "__main__":
    main()
