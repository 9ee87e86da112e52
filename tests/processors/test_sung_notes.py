"""Every way of choosing notes, judged by each voice's pitch in the sound, on a real singer."""

import mido
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import run, write_tune
from sounds import RATE, TAKE

SINGING = s.real_take()
GUITAR = np.concatenate([s.guitar_chord(root, seconds=3.05) for root in (2, 7, 9, 2)])
# A change of note takes this long to reach the sound and to be tracked there.
SETTLING = 0.05


def astray(voice, notes):
    """The share of a voice's time on (start, end, pitch) notes that it is on other ones."""
    sung = descant.track(voice, RATE)
    errors = np.concatenate(
        [sung.midi[sung.between(a + SETTLING, b - SETTLING)] - pitch for a, b, pitch in notes]
    )
    heard = errors[np.isfinite(errors)]
    assert len(heard) > 200
    return np.mean(np.abs(heard) > 1.5)


def press(*keys):
    return lambda harmonizer: [harmonizer.note(key) for key in keys]


# test_following.py judges the mode score in the same way.
MODES = [mode for mode in descant.Harmonizer.parameters["mode"].choices if mode != "score"]
LIVE = {
    **{mode: ({"mode": mode}, id) for mode in MODES},
    "chord": ({"mode": "chord"}, lambda harmonizer: harmonizer.chord("D")),
    "chart": ({"mode": "chord"}, lambda harmonizer: harmonizer.chart("| Bm | G |")),
    "guitar": ({"mode": "chord"}, id),
    "midi": ({"mode": "midi"}, press(50, 57, 62, 66)),
    "steps": ({"mode": "scale", "steps": [3, 5, -3, -6]}, id),
    "found key": ({"mode": "auto", "key": "auto"}, id),
}


@pytest.mark.parametrize("way", LIVE)
def test_live_voices_sing_the_notes_that_are_reported(way):
    settings, prepare = LIVE[way]
    harmonizer = descant.Harmonizer(RATE, **{"key": "D", "separate": 1, **settings})
    prepare(harmonizer)
    outputs, events = harmonizer._process([SINGING, GUITAR[: len(SINGING)] * (way == "guitar")])
    chords = [event for event in events if event.selector == "chord"]
    starts = [event.time for event in chords]
    for voice in range(4):
        spans = zip(starts, starts[1:], (event.atoms[voice] for event in chords), strict=False)
        # Live, a voice also follows the singer's glide until the next note is named, and a
        # voice may come to a table's chord a moment late.
        assert astray(outputs[3 + voice], [span for span in spans if span[2]]) < 0.08


def written(name):
    song = mido.MidiFile("parts.mid")
    song.tracks = [track for track in song.tracks if track.name == name or track is song.tracks[0]]
    now, held = 0, {}
    for message in song:
        now += message.time
        if message.type == "note_on" and message.velocity:
            held[message.note] = now
        elif message.type in ("note_on", "note_off"):
            yield held.pop(message.note), now, message.note


@pytest.mark.parametrize(
    ("options", "voices"),
    [
        ("", 1),
        ("", 2),
        ("", 4),
        ("--chords '| D | G A |'", 3),
        ("--key D", 4),
        ("--follow guitar.wav", 4),
        ("--midi keys.mid", 1),
    ],
)
def test_the_command_s_voices_sing_the_parts_that_it_writes(command, options, voices):
    soundfile.write("guitar.wav", GUITAR, RATE)
    write_tune("keys.mid", [(57, 8), (54, 8), (62, 8)])
    run(f"harmonize {TAKE} out.wav --voices {voices} --parts parts.mid --stems stems {options}")
    for voice in range(1, voices + 1):
        stem = soundfile.read(f"stems/out-voice{voice}.wav")[0].mean(axis=1)
        assert astray(stem, written(f"Voice {voice}")) < 0.05


def test_the_editor_s_voice_sings_the_notes_that_it_shows(tmp_path):
    take = descant.Take(SINGING, RATE).harmonize(voices=1)
    take.save(tmp_path / "out.wav")
    left, right = soundfile.read(tmp_path / "out.wav")[0].T
    notes = [(note.start, note.end, note.pitch) for note in take.plan.parts["Voice 1"]]
    # The lead stands in the middle, and cancels.
    assert astray(left - right, notes) < 0.05
