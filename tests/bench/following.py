"""What following a score costs beyond the analysis, for a short score and for a long one."""

import tempfile
import time
from pathlib import Path

import numpy as np

import descant
from pieces import perform
from sounds import RATE

from .material import table

PLAYED = 50


def cost(sound, score):
    """CPU ms for each second. Without a score, it only analyses."""
    follower = descant.ScoreFollow(RATE)
    if score:
        follower.read_score(score)
    start = time.process_time()
    follower.process(sound)
    return 1000 * (time.process_time() - start) * RATE / len(sound)


def report(_):
    pitches = 60 + np.abs(np.random.default_rng(0).integers(-3, 4, 5000).cumsum() % 24 - 12)
    sound = perform(pitches[:PLAYED], 0.5).sound
    with tempfile.TemporaryDirectory() as folder:
        scores = {count: Path(folder, f"{count}.txt") for count in (PLAYED, len(pitches))}
        for count, score in scores.items():
            score.write_text("tempo 100\n" + "".join(f"{p} 1\n" for p in pitches[:count]))
        # They take turns, so that the machine's other work falls on all alike.
        rounds = np.array([[cost(sound, s) for s in (None, *scores.values())] for _ in range(41)])
    analysis, extra = np.median(rounds[:, 0]), np.median(rounds[:, 1:] - rounds[:, :1], axis=0)
    rows = [(f"{n} notes", [ms, ms / analysis]) for n, ms in zip(scores, extra, strict=True)]
    table("Following a score", ["CPU ms/s beyond the analysis", "share of the analysis"], rows)
