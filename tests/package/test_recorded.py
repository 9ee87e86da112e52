"""Sounds and events that release 0.3.0 gave on a real singer, which every later one must give.

A new scene is recorded with `PYTHONPATH=tests/helpers python tests/package/test_recorded.py`.
"""

import numpy as np
import pytest
import soundfile

import sounds as s
from descant.pd.patchtext import read_atoms
from scenes import Scene, play
from sounds import ROOT

FOLDER = ROOT / "tests/released/sounds"
SHORT = {"take": (0.5, 3), "rate": 22050}
EXACT = {"key": "D", "natural": 0}
KEYS = ((0, "note 57 90"), (0, "note 62 90"), (1.2, "note 66 90"))
PAD = {"motion": "pad"}
SCENES = {
    "pitchdetect": Scene("pitchdetect~", {}, **SHORT),
    "dlshift": Scene("dlshift~", {"transpose": -5}, **SHORT),
    "psolashift": Scene("psolashift~", {"transpose": 4}, **SHORT),
    "pvshift": Scene("pvshift~", {"transpose": 7}, **SHORT),
    "harmshift": Scene("harmshift~", {"transpose": -7}, **SHORT),
    "table": Scene("harmonizer~", {**EXACT, "delay1": 90, "feedback1": 0.4}, **SHORT),
    "scale": Scene("harmonizer~", {**EXACT, "mode": "scale", "choir": 2}, **SHORT),
    "auto": Scene("harmonizer~", {**EXACT, "mode": "auto", "glide": 30, **PAD}, **SHORT),
    "guitar": Scene("harmonizer~", {**EXACT, "mode": "chord", **PAD}, guitar=True, **SHORT),
    "midi": Scene("harmonizer~", {**EXACT, "mode": "midi"}, KEYS, **SHORT),
}


def sound_and_events(name):
    """The detector's first output is in Hz."""
    outputs, lines = play(SCENES[name])
    return outputs[0] / (1000 if name == "pitchdetect" else 1), lines


@pytest.mark.parametrize("name", SCENES)
def test_it_sounds_as_it_did(name):
    sound, lines = sound_and_events(name)
    recorded, _ = soundfile.read(FOLDER / f"{name}.flac")
    # Another processor's kernels round differently.
    assert s.db(s.rms(sound - recorded) / s.rms(recorded)) < -40
    wanted = (FOLDER / f"{name}.txt").read_text()
    assert read_atoms(" ".join(lines)) == pytest.approx(read_atoms(wanted), abs=0.001)


if __name__ == "__main__":
    for name in SCENES:
        if not (FOLDER / f"{name}.flac").exists():
            sound, lines = sound_and_events(name)
            soundfile.write(FOLDER / f"{name}.flac", np.asarray(sound), SHORT["rate"])
            (FOLDER / f"{name}.txt").write_text("\n".join(lines) + "\n")
