"""A command tracks its file once, and what it keeps of that is as good as tracking it again."""

import tracemalloc

import numpy as np
import pytest
import soundfile
import soxr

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


def test_the_corrector_follows_a_song_into_its_new_key():
    """The last verse is a semitone up, where five of its seven notes are not those of C."""
    verse = [pitch + 1 for pitch in 3 * TUNE]
    write_sung("in.wav", [*(4 * TUNE), *(pitch + 0.2 for pitch in verse)], 0.4)
    run("correct in.wav out.wav --key auto --scale major")
    heard, start = descant.track_file("out.wav"), 0.4 * 4 * len(TUNE)
    middles = start + 0.4 * np.arange(len(verse)) + 0.25
    errors = [
        heard.pitch_between(t - 0.1, t + 0.1) - p for t, p in zip(middles, verse, strict=True)
    ]
    assert np.mean(np.abs(errors) < 0.12) >= 0.9


def test_the_corrector_keeps_a_real_singer_s_notes_in_a_last_verse_that_is_a_semitone_up():
    take, key = s.real_take(), descant.find_key(s.TAKE)
    higher = soxr.resample(take, RATE * 2 ** (1 / 12), RATE)
    soundfile.write("in.wav", np.r_[take, take, higher, higher], RATE)
    last, since = [], (2 * len(take) + len(higher)) / RATE
    for option in ("auto", (key.root + 1) % 12):
        run(f"correct in.wav out.wav --key {option} --scale {key.name.split()[1]}")
        heard = descant.track_file("out.wav")
        notes = [n for n in descant.track(higher).notes if n.end - n.start > 0.2]
        last.append([heard.pitch_between(since + n.start, since + n.end) for n in notes])
    assert len(last[0]) > 10
    assert np.mean(np.abs(np.subtract(*last)) > 0.5) <= 0.1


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
