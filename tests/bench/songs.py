"""How the cost of a song grows, and how well chords are laid under a take of it."""

import bisect
import json
import random
import tempfile
import warnings
from pathlib import Path

import numpy as np

import descant
from descant.core.arrangement import Arrangement
from descant.core.charts import ChordText
from descant.core.rhythm import Rhythm
from descant.core.song import Part, PartNote
from descant.core.symbols import label_of, read_symbol
from descant.io.songchords import read_chords
from songfiles import harmony, named, notes, played, write_midi, write_score

from .material import cpu_seconds, table

SCALE = {"C4": 60, "D4": 62, "E4": 64, "F4": 65, "G4": 67, "A4": 69, "B4": 71}


def laid(typed, take):
    """The chords that a chart or a sheet gives to some (start, end, pitch)."""
    sung, arrangement = [descant.SungNote(0, *note[:3], 90) for note in take], Arrangement()
    rhythm, harmonizer = Rhythm(sung, 100, 4), descant.Harmonizer(8000, voices=1)
    arrangement.compose(harmonizer, sung, [0] * len(sung), rhythm, typed)
    return arrangement.chords


def costs(count, folder):
    names = random.Random(0).choices(list(SCALE), k=count)
    bars = [
        harmony(names[k][0], "major") + notes(" ".join(names[k : k + 4]))
        for k in range(0, count, 4)
    ]
    score = write_score(folder / "song.xml", {"Voice": bars})
    band = played([((48, 52, 55), 12)] * (count // 12), 1)
    midi = write_midi(
        folder / "song.mid", named("Melody", played((SCALE[n], 1) for n in names)), band
    )
    take = [(0.6 * k, 0.6 * k + 0.5, SCALE[name]) for k, name in enumerate(names)]
    jobs = {
        "reading MIDI": lambda: descant.read_song(midi),
        "reading MusicXML": lambda: descant.read_song(score),
        "learn": lambda: descant.learn_style(folder, folder / "style.txt"),
        "arranging to its chords": lambda: laid(read_chords(score), take),
    }
    return {name: cpu_seconds(job) for name, job in jobs.items()}


def performed(melody, chance, semitones):
    """Notes are dropped, scooped and missed, about one in ten each, and long rests are cut."""
    take, now, beat = [], 1, chance.uniform(0.4, 0.8)
    for (start, end, pitch), (following, *_) in zip(
        melody, [*melody[1:], [melody[-1][1]]], strict=True
    ):
        span = min(following - start, end - start + 3) * beat * chance.uniform(0.9, 1.1)
        length = min(span, max((end - start) * beat, span - 0.1 if span < 1.1 * beat else 0))
        sung, fate = (
            pitch + semitones + chance.choice([-1, 1]) * (chance.random() < 0.1),
            chance.random(),
        )
        scoop = 0.3 * length * (fate > 0.92)
        take += [(now, now + scoop, sung - 1, start)] * (scoop > 0)
        take += [(now + scoop, now + length, sung, start)] * (fate > 0.08 and length > 0)
        now += span
    return take


def chordpro(melody, chords, chance):
    """One note in seven shares a syllable, and most lines end at a long note or a rest."""
    text, sung, waiting = "", 0, list(chords)
    for (last, *_), (start, *_) in zip([melody[0], *melody], melody, strict=False):
        if sung > 14 or (sung >= 4 and start - last >= 2 and chance.random() < 0.8):
            text, sung = text + "\n", 0
        due = [waiting.pop(0) for chord in list(waiting) if chord.time <= start + 1e-3]
        text += "".join(f"[{label_of(chord)}]" for chord in due)
        if due or not sung or chance.random() > 0.15:
            text, sung = text + "la ", sung + 1
    return ChordText("", text)


def right(typed, take, chords, semitones):
    def at(changes, time):
        return changes[max(0, bisect.bisect(changes, time, key=lambda chord: chord.time) - 1)]

    found = laid(typed, take)
    pairs = [(at(found, start + 0.01), at(chords, beat + 1e-3)) for start, _, _, beat in take]
    same = [
        a.quality == b.quality and (not b.quality or a.root == (b.root + semitones) % 12)
        for a, b in pairs
    ]
    return 100 * np.average(same, weights=[end - start for start, end, *_ in take])


def shares(number, song):
    chance, melody = random.Random(number), song["melody"][:200]
    chords = [read_symbol(start, label) for start, _, label in song["chords"]]
    tune = Part("", [PartNote(start, end, end, pitch, 90) for start, end, pitch in melody])
    sheet, semitones = ChordText("", "", descant.Song("", [tune], chords)), chance.randint(-5, 6)
    return [
        right(sheet, performed(melody, chance, semitones), chords, semitones),
        right(chordpro(melody, chords, chance), performed(melody, chance, 0), chords, 0),
    ]


def report(songs):
    with tempfile.TemporaryDirectory() as folder:
        short, long = (costs(count, Path(folder)) for count in (2000, 20000))
    rows = ((name, [1000 * long[name], long[name] / short[name]]) for name in long)
    table("A song of 20,000 notes", ["CPU ms", "times that of 2,000"], rows)
    if songs:
        lines = songs.read_text().splitlines()[::4]
        with warnings.catch_warnings(action="ignore"):
            found = np.array([shares(n, json.loads(line)) for n, line in enumerate(lines)])
        tuned = np.arange(len(found)) % 3 > 0
        rows = [("tuned", found[tuned].mean(axis=0)), ("held out", found[~tuned].mean(axis=0))]
        table("Sung time with the right chord, %", ["lead sheet", "ChordPro"], rows)
