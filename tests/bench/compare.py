"""Compares this build with another commit's, sample by sample and event by event.

    make compare REV=65136f5

Both play the same scenes: every mode, engine and preset, and random messages to every object.
"""

import os
import pickle
import random
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from classes import BY_NAME, CLASSES, actions
from scenes import Scene, play
from sounds import BUILD, ROOT

MESSAGES = [
    *("chord D maj", "chord Bm7", "chord 7 5", "chord N", "chart | D | G A |", "next", "rewind"),
    *("note 57 90", "note 62 90", "note 57 0", "note 62 0", "tap", "peaks", "peak", "bang"),
    *("float 4", "float 62", "float 69.4", "float 0", "list 62 1", "lead 62", "chord 50 57 66 69"),
    *("preset 2", "preset 5", "preset 11", "midi 176 11 40", "midi 176 66 127", "midi 176 66 0"),
    *("midi 144 60 90", "midi 176 121 0", "entry steps 2 5", "panic", "announce", "frequency 60"),
]


def random_value(row, chance):
    if row.choices:
        return chance.choice(row.choices)
    words = [word for word in ("auto", "off") if f"or {word}" in row.allowed]
    if words and chance.random() < 0.3:
        return chance.choice(words)
    value = row.minimum + (row.maximum - row.minimum) * chance.random() ** 2
    return f"{value:.3f}" if isinstance(row.default, float) else str(round(value))


def random_message(cls, chance):
    known = [message for message in MESSAGES if message.split()[0] in dict(actions(cls))]
    if chance.random() < 0.02:
        return "clear"
    if known and chance.random() < 0.4:
        return chance.choice(known)
    row = cls.parameters[chance.choice(sorted(cls.parameters))]
    count = chance.choice([1, 2, 4]) if row.is_list else 1
    return " ".join([row.name, *(random_value(row, chance) for _ in range(count))])


def random_scene(cls, seed):
    chance = random.Random(seed)
    times = sorted(chance.uniform(0, 6) for _ in range(chance.choice([20, 90])))
    messages = tuple((time, random_message(cls, chance)) for time in times)
    rate = chance.choice([22050, 44100, 48000])
    return Scene(cls.pd_name, {}, messages, (0, 6), rate, seed % 2 == 0)


def all_scenes():
    rows = BY_NAME["harmonizer~"].parameters
    keys = ((0.5, "note 57 90"), (0.5, "note 62 90"), (5, "freeze 1"), (7, "freeze 0"))
    for mode in rows["mode"].choices:
        for more in ({"key": "D"}, {"key": "auto", "glide": 40, "breath": 900, "separate": 1}):
            yield Scene("harmonizer~", {"mode": mode, **more}, keys, guitar=mode == "chord")
    for engine in rows["engine"].choices:
        yield Scene("harmonizer~", {"engine": engine, "correct": 1, "align": 1, "humanize": 0.5})
    for preset in range(1, 13):
        yield Scene("descant-live", {}, ((0, f"preset {preset}"), *keys), guitar=preset % 2 == 0)
    for cls in CLASSES:
        if not cls._class.controls_only:
            yield Scene(cls.pd_name, {})
            yield from (random_scene(cls, seed) for seed in range(2 + len(cls.parameters) // 3))


def record(scenes):
    with ProcessPoolExecutor() as pool:
        return list(pool.map(play, scenes))


def recording_of(revision):
    """That commit chooses the scenes, so that they use only what it has."""
    git = ["git", "-C", ROOT]
    commit = subprocess.check_output([*git, "rev-parse", revision], text=True).strip()
    folder = BUILD / "compare" / commit
    if not (folder / "recording").exists():
        source = f"git+{ROOT.as_uri()}@{commit}"
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--upgrade"]
        subprocess.run([*pip, "--target", folder, source], check=True)
        # With -S, the editable package is not found first.
        path = os.pathsep.join(map(str, [folder, *sys.path]))
        command = [sys.executable, "-S", __file__, "--record", folder / "recording"]
        subprocess.run(command, env={**os.environ, "PYTHONPATH": path}, check=True)
    return pickle.loads((folder / "recording").read_bytes())


def difference(old, new):
    """The instrument's controls may be sent in any order within one moment."""
    found = []
    if old[0].shape != new[0].shape:
        found.append(f"the shape is {new[0].shape}, and was {old[0].shape}")
    elif not np.array_equal(old[0], new[0]):
        apart = np.abs(old[0] - new[0]).max(axis=0)
        found.append(f"samples differ by {apart.max():.2g}, from frame {np.flatnonzero(apart)[0]}")
    if sorted(old[1]) != sorted(new[1]):
        gone, come = sorted({*old[1]} - {*new[1]}), sorted({*new[1]} - {*old[1]})
        found.append(f"events {gone[:2]} became {come[:2]}")
    return "; ".join(found)


def main(arguments):
    if arguments[0] == "--record":
        scenes = list(all_scenes())
        (BUILD / arguments[1]).write_bytes(pickle.dumps((scenes, record(scenes))))
        return 0
    scenes, recorded = recording_of(arguments[0])
    differences = list(map(difference, recorded, record(scenes)))
    for number, (scene, found) in enumerate(zip(scenes, differences, strict=True)):
        if found:
            print(f"{number}. {scene}: {found}")
    print(f"{differences.count('')} of {len(scenes)} scenes are identical.")
    return any(differences)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
