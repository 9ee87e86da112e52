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
    """CPU ms for each second, at best. Without a score, it only analyses."""
    times = []
    for _ in range(9):
        follower = descant.ScoreFollow(RATE)
        if score:
            follower.read_score(score)
        start = time.process_time()
        follower.process(sound)
        times.append(time.process_time() - start)
    return 1000 * min(times) * RATE / len(sound)


def report(_):
    pitches = 60 + np.abs(np.random.default_rng(0).integers(-3, 4, 5000).cumsum() % 24 - 12)
    sound = perform(pitches[:PLAYED], 0.5).sound
    analysis, rows = cost(sound, None), []
    with tempfile.TemporaryDirectory() as folder:
        for count in (PLAYED, len(pitches)):
            score = Path(folder, "score.txt")
            score.write_text("tempo 100\n" + "".join(f"{p} 1\n" for p in pitches[:count]))
            more = cost(sound, score) - analysis
            rows.append((f"{count} notes", [more, more / analysis]))
    table("Following a score", ["CPU ms/s beyond the analysis", "share of the analysis"], rows)
