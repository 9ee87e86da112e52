"""Draw docs/hearing.png: a singer who is flat and has a wide vibrato, and what is heard."""

import sys

import numpy as np
from matplotlib.figure import Figure

import descant
from descant.core.notes import midi_of, note_name

RATE = 44100
TUNE = (60, 64, 65, 66, 67)
SECONDS_EACH = 0.9


def sing() -> np.typing.NDArray[np.float64]:
    now = np.arange(round(len(TUNE) * SECONDS_EACH * RATE)) / RATE
    starts = SECONDS_EACH * np.arange(len(TUNE))
    corners = np.ravel([starts + 0.05, starts + SECONDS_EACH - 0.05], "F")
    scoop = -2 * np.exp(-now / 0.06)
    vibrato = np.interp(now, [0.4, 1.5], [0, 1.4]) * np.sin(2 * np.pi * 5.6 * now)
    pitch = np.interp(now, corners, np.repeat(TUNE, 2)) - 0.3 + scoop + vibrato
    phase = 2 * np.pi * np.cumsum(440 * 2 ** ((pitch - 69) / 12)) / RATE
    return np.asarray(sum(0.2 * np.sin(k * phase) / k for k in range(1, 7)))


def main(target: str) -> None:
    heard = descant.PitchDetect(RATE, key="C").process(sing())
    times = np.arange(len(heard.hz)) / RATE
    notes = [(note.time, note.pitch) for note in heard.notes if note.velocity]
    starts, pitches = np.transpose([*notes, (times[-1], notes[-1][1])])

    figure = Figure(figsize=(9, 3), layout="constrained")
    axes = figure.subplots()
    axes.plot(times[::128], midi_of(heard.hz[::128]), color="0.55", linewidth=1, label="the pitch")
    axes.step(starts, pitches, where="post", color="tab:red", label="the note, live, in C major")
    axes.set_yticks(TUNE, [note_name(pitch) for pitch in TUNE])
    axes.set(xlabel="seconds", xlim=(0, times[-1]), ylim=(57, 69))
    axes.grid(axis="y", alpha=0.4)
    axes.legend(loc="lower right")
    figure.savefig(target, dpi=100)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "docs/hearing.png")
