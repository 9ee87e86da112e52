"""Whether one instrument gets through an evening, and finds each key from cold."""

import json

import numpy as np

import evening
import singers
from descant.io.recording import Recording
from judging import Judge
from sounds import RATE

from .chain import takes_in
from .material import table

COLUMNS = ["third %", "with voices %", "third, from cold", "with voices, from cold"]


def sounds_in(folder):
    files = sorted(folder.glob("*.flac")) + sorted(folder.glob("*.wav")) if folder else []
    return [np.concatenate(list(Recording(file).blocks_at(RATE))) for file in files]


def keyless(file):
    """Every third song is held out. The other two are those that the defaults were tuned on."""
    songs = [song for song in map(json.loads, file.read_text().splitlines()) if song["melody"][30:]]
    thirds = [
        evening.scores(evening.instrument(), Judge(song), song.sound)[0]
        for song in singers.amateurs(songs[::2])
    ]
    rows = {"tuned on": thirds[0::3] + thirds[1::3], "held out": thirds[2::3]}
    table("key auto", ["songs", "third %"], ((k, [len(v), np.mean(v)]) for k, v in rows.items()))


def report(arguments):
    habits = [*singers.SINGERS.values()][:6] * 2
    made_up = (singers.sing(each, seed) for seed, each in enumerate(habits))
    songs = takes_in(arguments.notes) if arguments.notes else list(made_up)
    between = evening.interludes(len(songs), *map(sounds_in, (arguments.crowds, arguments.guitars)))
    rows = np.array(list(evening.play(songs, between)))
    worst = (rows[:, :2] - rows[:, 2:]).min(axis=0)
    table("An evening", COLUMNS, [*enumerate(rows, 1), ("mean", rows.mean(axis=0))])
    print(f"\nThe worst take is {worst[0]:+.1f} and {worst[1]:+.1f} points from a cold start.")
    if arguments.songs:
        keyless(arguments.songs)
