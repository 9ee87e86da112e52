"""Chords on General MIDI instruments and in bands, which FluidSynth plays in made-up rooms."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import mido
import numpy as np
import soundfile
import soxr

from descant import ChordDetect, find_chords
from descant.core.notes import NOTE_NAMES

from .material import table

RATE = 11025
# The detector's constants are tuned on the first, with other seeds.
FONTS = [Path("/usr/share/sounds/sf2", name) for name in ("FluidR3_GM.sf2", "TimGM6mb.sf2")]
KEYBOARDS = [0, 1, 2, 3, 4, 5, 6, 7, 11, 46]
GUITARS = [24, 25, 26, 27, 28, 29, 30]
HELD = [16, 17, 18, 19, 20, 21, 21, 22, 23, 40, 40, 41, 42, 48, 49, 50, 52, 61, 65, 71, 89, 90]
MELODIC = [26, 29, 40, 53, 56, 65, 73, 80]
STRINGS = (40, 45, 50, 55, 59, 64)
# Root and third, by how often each comes. The last three are from outside the key.
DEGREES = [(0, 4)] * 5 + [(5, 4), (7, 4)] * 4 + [(9, 3)] * 3 + [(2, 3)] * 2 + [(4, 3)]
DEGREES += [(10, 4), (4, 4), (5, 3)]
MAJOR = (0, 2, 4, 5, 7, 9, 11)
DRUMS = 9


def above(floor, pitch_class):
    return int(floor + (pitch_class - floor) % 12)


def voicing(random, program, root, steps):
    """A guitar's shape, a close chord in any inversion, or a close chord over a bass note."""
    if program in GUITARS:
        fret = int(random.choice([0, 0, 0, 2, 3, 5, 7]))
        notes = [min(above(string + fret, root + step) for step in steps) for string in STRINGS]
        lowest = next((k for k in range(3) if (notes[k] - root) % 12 == 0), int(random.integers(2)))
        missing = {(root + step) % 12 for step in steps} - {note % 12 for note in notes[lowest:]}
        return sorted({*notes[lowest:], *(above(55, pitch_class) for pitch_class in missing)})
    floor = random.integers(55 if program == 40 else 43, 68)
    floor = above(floor, root) if random.random() < 0.4 else floor
    close = sorted(above(floor, root + step) for step in steps)
    has_bass = program != 40 and floor > 52 and random.random() < 0.5
    return [above(random.integers(33, 46), root)] * bool(has_bass) + close


def played(font, notes, programs, seconds):
    """`notes` are start, length, channel, pitch and velocity. `programs` are time, channel, number
    and bend."""
    events = []
    for time, channel, number, bend in programs:
        events.append((time, 1, mido.Message("program_change", channel=channel, program=number)))
        events.append((time, 1, mido.Message("pitchwheel", channel=channel, pitch=bend)))
    for start, length, channel, pitch, velocity in notes:
        key = {"channel": channel, "note": int(pitch)}
        events.append((start, 2, mido.Message("note_on", velocity=int(velocity), **key)))
        events.append((start + length, 0, mido.Message("note_off", **key)))
    track, now = mido.MidiTrack(), 0
    for time, _, message in sorted(events, key=lambda event: event[:2]):
        track.append(message.copy(time=round(960 * time) - now))
        now = round(960 * time)
    with tempfile.TemporaryDirectory() as folder:
        mido.MidiFile(tracks=[track]).save(f"{folder}/in.mid")
        options = f"-niq -R 0 -C 0 -O float -o synth.dynamic-sample-loading=1 -r {2 * RATE}".split()
        subprocess.run(
            ["fluidsynth", *options, "-F", "out.wav", font, "in.mid"],
            cwd=folder,
            check=True,
            capture_output=True,
        )
        sound = soxr.resample(soundfile.read(f"{folder}/out.wav")[0].mean(axis=1), 2, 1)
    return np.pad(sound, (0, int(seconds * RATE)))[: int(seconds * RATE)]


def in_a_room(random, sound):
    """With a tail of up to 1.5 s, resonances, a microphone that may lack bass, and noise."""
    now = np.arange(RATE) / RATE
    tail = random.standard_normal(RATE) * 1000 ** (-now / random.uniform(0.15, 1.5))
    response = (now == 0) + tail / np.linalg.norm(tail) * 10 ** random.uniform(-1, 0.15)
    size = 2 ** int(np.log2(len(sound) + RATE) + 1)
    hz = np.fft.rfftfreq(size, 1 / RATE)
    colour = (hz / (hz + random.uniform(10, 250))) ** 2
    colour *= 10 ** (np.interp(hz, np.geomspace(30, RATE, 60), random.normal(0, 5, 60)) / 20)
    wet = np.fft.irfft(np.fft.rfft(sound, size) * np.fft.rfft(response, size) * colour)[
        : len(sound)
    ]
    noise = random.standard_normal(len(sound)) * 10 ** random.uniform(-3, -1.7)
    return (0.05 * (wet / (wet.std() + 1e-12) + noise)).astype(np.float32)


def single_chords(font, seed, count=200, most_notes=6):
    """Each is its sound, its root, and its third in semitones."""
    random, notes, programs, names = np.random.default_rng(seed), [], [], []
    for start in 2.5 * np.arange(count):
        program = int(random.choice(KEYBOARDS + GUITARS + HELD))
        root, third = int(random.integers(12)), int(random.choice([3, 4]))
        strum = random.uniform(0, 0.02)
        programs.append((start, 0, program, int(random.normal(0, 500))))
        for k, pitch in enumerate(voicing(random, program, root, (0, third, 7))[:most_notes]):
            notes.append((start + k * strum, 1.2, 0, pitch, random.integers(50, 110)))
        names.append((root, third))
    sounds = played(font, notes, programs, 2.5 * count)
    starts = (2.5 * RATE * np.arange(count)).astype(int)
    return [
        (in_a_room(random, sounds[at:][: int(1.2 * RATE)]), *name)
        for at, name in zip(starts, names, strict=True)
    ]


def band(font, seed):
    """Half a minute of drums, bass, one or two players of chords and perhaps a melody, with each
    chord's start, end, root and third."""
    random = np.random.default_rng(seed)
    beat, key, beats = (
        60 / random.uniform(70, 165),
        random.integers(12),
        random.choice([4, 4, 4, 3]),
    )
    players = random.choice(KEYBOARDS + 2 * GUITARS + HELD[:5] + [48], random.integers(1, 3))
    patterns, walks = random.integers(3, size=2), random.random()
    levels = random.integers((50, 50, 65, 0, 60), (100, 90, 115, 100, 115))
    notes, chords, now = [], [], 0.5
    while now < 30:
        degree, third = DEGREES[random.integers(len(DEGREES))]
        root, length = (key + degree) % 12, beats * random.choice([1, 1, 1, 2, 0.5 + beats % 2 / 2])
        seventh = 11 if third == 4 and degree in (0, 5) else 10
        steps = (0, third, 7, seventh)[: 3 + (random.random() < 0.2)]
        bass = above(29, root + (random.choice(steps[1:3]) if random.random() < 0.08 else 0))
        scale = [(key + step) % 12 for step in MAJOR]
        shapes = [voicing(random, program, root, steps) for program in players]
        for eighth in range(int(2 * length)):
            at = max(now, now + eighth * beat / 2 + random.normal(0, 0.008))
            for channel, (shape, pattern) in enumerate(zip(shapes, patterns, strict=False)):
                level = levels[channel] + random.integers(-10, 10)
                if pattern == 0 and eighth == 0:
                    notes += [(at, 0.98 * length * beat, channel, n, level) for n in shape]
                elif pattern == 1 and (eighth % 2 == 0 or random.random() < 0.5):
                    notes += [
                        (at + k * 0.008, 0.45 * beat, channel, n, level)
                        for k, n in enumerate(shape)
                    ]
                elif pattern == 2:
                    ring = min(1.4, length - eighth / 2) * beat
                    notes.append((at, ring, channel, shape[eighth % len(shape)], level + 10))
            if eighth % 2 == 0:
                other = random.choice(
                    [
                        above(bass - 5, root + 7),
                        above(bass, root + third),
                        above(bass - 4, random.choice(scale)),
                    ]
                )
                moves = eighth > 0 and random.random() < walks * 0.7
                notes.append((at, 0.9 * beat, 2, max(28, other) if moves else bass, levels[2]))
                notes.append((at, 0.1, DRUMS, 38 if eighth % 4 else 36, levels[4]))
            notes.append(
                (at, 0.1, DRUMS, 42 if eighth or random.random() < 0.8 else 49, levels[4] - 20)
            )
            if levels[3] > 55 and random.random() < 0.6:
                pitch_class = (
                    root + random.choice(steps) if eighth % 2 == 0 else random.choice(scale)
                )
                notes.append((at, 0.48 * beat, 3, above(62, pitch_class), levels[3]))
        chords.append((now, now + length * beat, root, third))
        now += length * beat
    numbers = {**dict(enumerate(players)), 2: random.integers(32, 40), 3: random.choice(MELODIC)}
    bend = int(random.normal(0, 500))
    programs = [(0, channel, int(number), bend) for channel, number in numbers.items()]
    return in_a_room(random, played(font, notes, programs, now)), chords


def share_right(changes, chords):
    """Of the frames of some known chords, given each change's time and label."""
    times, labels = zip((-1, "N"), *changes, strict=True)
    right = [
        labels[index] == f"{NOTE_NAMES[root]}:{'maj' if third == 4 else 'min'}"
        for start, end, root, third in chords
        for index in np.searchsorted(times, np.arange(start, end, 0.01), "right") - 1
    ]
    return 100 * np.mean(right)


def live(sound):
    return [(chord.time, chord.label) for chord in ChordDetect(RATE).process(sound).chords]


def with_hindsight(sound):
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(f"{folder}/band.wav", sound, RATE)
        return [(span.start, span.label) for span in find_chords(f"{folder}/band.wav")]


def row_for(font):
    singles, songs = single_chords(font, 0, 400), [band(font, seed) for seed in range(30)]
    return font.stem, [
        np.mean([share_right(live(sound), [(0.3, 1.2, *name)]) for sound, *name in singles]),
        100 * np.mean([bool(live(sound)) for sound, *_ in single_chords(font, 0, most_notes=1)]),
        np.mean([share_right(live(sound), chords) for sound, chords in songs]),
        np.mean([share_right(with_hindsight(sound), chords) for sound, chords in songs]),
    ]


def report(_):
    title = "Frames with the right root and third, %"
    if shutil.which("fluidsynth") and all(font.exists() for font in FONTS):
        table(
            title,
            ["single chords", "single notes given a chord", "bands, live", "bands, from a file"],
            map(row_for, FONTS),
        )
    else:
        print(f"\n{title}: needs fluidsynth, fluid-soundfont-gm and timgm6mb-soundfont")
