"""Whether the whole chain sings the right note: in Pd, from a file, and beside sigmund~."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

import descant
import singers
from classes import words
from judging import FORGIVEN_SECONDS, THIRD_ABOVE, THIRDS, Judge, latest
from sounds import LIBRARY, RATE

from .material import sound_beside, table
from .stage import SIGMUND

SONGS_EACH = 4
COLUMNS = ["third %", "silent %", "flips", "lead %", "keyless %", "file %", "sigmund~ %"]
COLUMNS += ["note delay ms", "note-ons"]


def nearest_in_major(pitches, tonic):
    """Each pitch's distance from the nearest note of a major scale."""
    distances = (np.asarray(pitches)[:, None] - tonic - singers.MAJOR + 6) % 12 - 6
    return distances[np.arange(len(distances)), np.abs(distances).argmin(axis=1)]


def labelled(labels):
    """The key and the tuning are those of the major scale that lies closest to the labels."""
    try:
        notes = np.loadtxt(labels, delimiter=",", ndmin=2, encoding="utf-8-sig")
        starts, ends, pitches = notes.T
    except ValueError as error:
        sys.exit(f"{labels}: expected lines of onset,offset,midi: {error}")
    tonics = np.arange(0, 12, 0.02)
    misfits = [nearest_in_major(pitches, tonic) ** 2 @ (ends - starts) for tonic in tonics]
    tonic = tonics[np.argmin(misfits)]
    errors = nearest_in_major(pitches, tonic)
    written = np.where(abs(errors) < 0.4, np.round(pitches - errors - tonic + round(tonic)), np.nan)
    return singers.Song(sound_beside(labels), notes, written, round(tonic) % 12)


def in_pd(box, song, outlets):
    return descant.pd.run(box, song.sound, outlets=outlets, path=[LIBRARY])


def live(judge, key):
    flags = " -".join(words(*pair) for pair in {"key": key, **THIRD_ABOVE}.items())
    result = in_pd(f"harmonizer~ -{flags}", judge.song, "~-m")
    leads = [(m.time, m.atoms[1]) for m in result.messages if m.atoms[0] == "lead"]
    return judge.intervals(result.signals[0], descant.Harmonizer().latency / RATE), leads


def from_file(judge):
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "in.wav"), Path(folder, "out.wav")
        soundfile.write(source, judge.song.sound, RATE, "FLOAT")
        descant.harmonize_file(source, target, key=judge.song.key, **THIRD_ABOVE)
        return judge.intervals(soundfile.read(target)[0][:, 0], 0)


def by_sigmund(judge):
    """Its pitch snapped to the scale, with a perfect shifter."""
    sent = [(m.time, m.atoms[0]) for m in in_pd(SIGMUND, judge.song, "m").messages]
    heard = latest(sent, judge.times + FORGIVEN_SECONDS)
    lead = np.round(heard - nearest_in_major(heard, judge.song.key)).astype(int)
    return np.where(heard > 0, THIRDS[(lead - judge.song.key) % 12], np.nan)


def measure(song):
    judge = Judge(song)
    intervals, leads = live(judge, song.key)
    sent = in_pd("pitchdetect~", song, "---m").messages
    note_ons = [(m.time, m.atoms[1]) for m in sent if m.atoms[2] > 0]
    return {
        "third": judge.right(intervals),
        "silent": np.isnan(intervals),
        "lead": judge.leads(leads),
        "keyless": judge.right(live(judge, "auto")[0]),
        "file": judge.right(from_file(judge)),
        "sigmund": judge.right(by_sigmund(judge)),
        "delays": judge.delays(note_ons),
        "flips": [judge.flips(intervals)],
        "note-ons": [len(note_ons)],
    }


def summary(results):
    pooled = {name: np.concatenate([result[name] for result in results]) for name in results[0]}
    percent = {name: 100 * values.mean() for name, values in pooled.items()}
    notes = len(pooled["delays"])
    return [
        *(percent[name] for name in ("third", "silent")),
        100 * pooled["flips"].sum() / notes,
        *(percent[name] for name in ("lead", "keyless", "file", "sigmund")),
        1000 * np.median(pooled["delays"]),
        pooled["note-ons"].sum() / notes,
    ]


def takes_in(folder):
    takes = [labelled(path) for path in sorted(folder.glob("*.notes*.csv"))]
    return takes or sys.exit(f"{folder} has no NAME.notes.csv files")


def report(folder):
    if folder:
        songs = {folder.name: takes_in(folder)}
    else:
        songs = {
            name: [singers.sing(habits, seed) for seed in range(SONGS_EACH)]
            for name, habits in singers.SINGERS.items()
        }
    results = {name: list(map(measure, each)) for name, each in songs.items()}
    if not folder:
        results["all"] = [result for each in results.values() for result in each]
    table("A third above", COLUMNS, ((name, summary(each)) for name, each in results.items()))
