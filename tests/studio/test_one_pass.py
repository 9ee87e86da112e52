"""A command tracks its file once, and what it keeps of that is as good as tracking it again."""

import tracemalloc

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import run, write_sung
from descant.core.contour import Contour
from descant.core.tracker import NamedNotes
from descant.io.source import Samples
from descant.studio import tracking
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")

TUNE = [60, 62, 64, 65, 67, 64, 62, 59, 60]


@pytest.mark.parametrize(
    "line",
    [
        "harmonize in.wav out.wav",
        "harmonize in.wav out.wav --key auto",
        "harmonize in.wav out.wav --key C",
        "harmonize in.wav out.wav --key C --style hymn",
        "harmonize in.wav out.wav --stems stems",
        "harmonize in.wav out.wav --sheet out.musicxml",
        "harmonize in.wav out.wav --key auto --style hymn --stems stems --sheet out.musicxml",
        "harmonize in.wav out.wav --chords '| C | G |' --parts out.mid",
        "correct in.wav out.wav",
        "correct in.wav out.wav --key auto",
        "shift in.wav out.wav --semitones 3",
        "transcribe in.wav out.mid --bends",
        "key in.wav",
    ],
)
def test_a_command_tracks_its_file_once(line, monkeypatch):
    passes, tracker = [], descant.core.tracker.lib

    class Counting:
        def __getattr__(self, name):
            passes.extend([name] * (name == "dsc_tracker_create"))
            return getattr(tracker, name)

    write_sung("in.wav", TUNE, 0.3)
    monkeypatch.setattr(descant.core.tracker, "lib", Counting())
    run(line)
    assert len(passes) == 1


@pytest.mark.parametrize("key", ["auto", "D", "Bm"])
def test_kept_readings_are_named_as_the_tracker_names_them(key, monkeypatch):
    monkeypatch.setattr(tracking, "_READINGS_IN_MEMORY", 100)
    take, detector = Samples(s.real_take(), RATE), descant.PitchDetect(RATE, key=key)
    analysis = tracking.Analysis(take, descant.PitchDetect(RATE))
    kept = Contour.joined(analysis.pieces(NamedNotes(analysis.notes, detector)))
    tracked = Contour.joined(tracking.follow_recording(take, detector))
    assert len(kept.heard) > 10
    assert kept.heard == tracked.heard
    assert np.array_equal(kept.hz, tracked.hz)


def test_the_corrector_is_told_the_key_of_each_note(monkeypatch):
    write_sung("in.wav", 4 * TUNE + [pitch + 1 for pitch in 4 * TUNE], 0.4)
    keys, guide = {}, Contour.guide

    def watched(contour, module, seconds):
        keys.update({heard.note.number: heard.key for heard in contour.heard})
        guide(contour, module, seconds)

    monkeypatch.setattr(Contour, "guide", watched)
    run("correct in.wav out.wav --key auto")
    assert (keys[0], keys[max(keys)]) == (0, 1)


def test_a_longer_file_is_harmonized_in_no_more_memory(monkeypatch):
    monkeypatch.setattr(tracking, "_READINGS_IN_MEMORY", 1000)
    peaks = []
    for repeats in (15, 60):
        note = np.r_[s.sine(220, 3.8, 8000), np.zeros(1600)]
        soundfile.write("long.wav", np.tile(note, repeats), 8000)
        tracemalloc.start()
        descant.harmonize_file("long.wav", "out.wav")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.15 * peaks[0]
