"""The editor's harmony is the command's, and an edit changes only the phrases that it touches."""

import itertools

import mido
import numpy as np
import pytest
import soundfile
import soxr

import descant
import sounds as s
from commands import run
from descant.core.arrangement import Arrangement
from descant.editing import harmony
from descant.editing.session import EditorSession
from sounds import RATE

LOW_RATE = 16000


def singing(cents=0):
    return soxr.resample(s.real_take(), RATE * 2 ** (cents / 1200), LOW_RATE)


@pytest.fixture(scope="module")
def song():
    """A minute, in verses that a breath parts."""
    return np.tile(np.r_[singing(), np.zeros(LOW_RATE // 2)], 5)


def parts_in(name):
    """Each track's notes, with those that are repeated taken as one."""
    parts = {}
    for track in mido.MidiFile(name).tracks[1:]:
        notes = np.array([m.note for m in track if m.type == "note_on" and m.velocity])
        parts[track.name] = notes[np.diff(notes, prepend=0) != 0].tolist()
    return parts


@pytest.fixture
def arranged(monkeypatch):
    """The notes and the steps of everything that is arranged."""
    calls, compose = [], Arrangement.compose

    def watched(arrangement, harmonizer, notes, *others):
        compose(arrangement, harmonizer, notes, *others)
        calls.append((notes, arrangement.steps))

    monkeypatch.setattr(Arrangement, "compose", watched)
    return calls


@pytest.mark.usefixtures("command")
@pytest.mark.parametrize(
    ("cents", "verses", "key", "style", "voices"),
    [(0, 1, "auto", "pop", 4), (-45, 1, "auto", "hymn", 3), (0, 4, "Bm", "pop", 2)],
)
def test_the_editor_and_the_command_choose_the_same_notes(
    arranged, cents, verses, key, style, voices
):
    soundfile.write("in.wav", np.tile(singing(cents), verses), LOW_RATE)
    options = f"--key {key} --style {style} --voices {voices}"
    run(f"harmonize in.wav out.wav {options} --parts parts.mid")
    [(_, steps)] = arranged
    session = EditorSession("in.wav")
    state = session.edit({"verb": "harmonize", "key": key, "style": style, "voices": voices})
    assert len(steps) > 15 * verses
    assert [(step["start"], step["lead"], step["voices"]) for step in state["steps"]] == steps
    assert parts_in(session.export(".mid"))["Lead"] == parts_in("parts.mid")["Lead"]


def middle_of(note):
    return round((note.start + note.end) / 2, 3)


def longest_early_note(take):
    return max(take.notes[:12], key=lambda note: note.end - note.start)


EDITS = {
    "move": lambda take: take.move(5, 3),
    "split": lambda take: take.split(middle_of(longest_early_note(take))),
    "delete": lambda take: take.delete(3),
    "stretch": lambda take: take.stretch(4, 0.5),
    "paste": lambda take: take.insert(take.notes[2].start, take.copy(range(6, 9))),
    "chord": lambda take: take.chord(middle_of(take.notes[5]), "Eb"),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_arranges_only_what_is_near_it(song, arranged, edit):
    take = descant.Take(song, LOW_RATE).harmonize()
    before = take.plan
    arranged.clear()
    after = EDITS[edit](take).plan
    assert after.steps != before.steps
    assert all(len(notes) < len(take.notes) / 2 for notes, _ in arranged)
    far = sum(step.start > 15 for step in before.steps)
    assert far > 50
    assert [step[2:] for step in after.steps[-far:]] == [step[2:] for step in before.steps[-far:]]
    leads = {round(step.start, 3): step.lead for step in after.steps}
    assert [leads[round(n.start, 3)] for n in after.lead] == [n.pitch for n in after.lead]
    assert take.undo().plan == before


def test_a_chord_holds_until_the_next_change_and_the_voices_sing_it(song):
    take = descant.Take(song, LOW_RATE).harmonize(voices=3)
    found = take.plan.chords
    for old, following in itertools.pairwise(found[:13]):
        note = next((n for n in take.notes if abs(n.start - old.time) < 0.001), None)
        if note is not None:
            plan = take.chord(note.start + 0.001, "Eb").plan
            names = [harmony.symbol_of(chord) for chord in plan.chords]
            assert names == ["Eb" if c is old else harmony.symbol_of(c) for c in found]
            under = [step for step in plan.steps if old.time <= step.start < following.time - 0.15]
            assert {n % 12 for step in under for n in step.voices if n} <= {3, 7, 10}
            take.undo()
    assert take.chord(found[0].time, "Eb").plan.chords[0][1:] == (3, "maj", 3)


def test_a_saved_list_keeps_its_chords_and_voice_notes_wherever_the_changes_now_lie(tmp_path):
    take = descant.Take(singing(), LOW_RATE)
    first, long = take.notes[0], max(take.notes[6:], key=lambda note: note.end - note.start)
    early, late = long.start + 0.01, long.start + 0.3
    (tmp_path / "edits.txt").write_text(
        "descant edits 2\nharmonize key B:major style hymn voices 3\n"
        f"chord at {late:.3f} name D\nchord at {early:.3f} name F\n"
        f"voice at {first.start + 0.18:.3f} number 3 to 70\n"
        f"voice at {first.start + 0.01:.3f} number 3 to 72\n"
    )
    plan = take.apply(tmp_path / "edits.txt").plan

    def at(time):
        chord = [chord for chord in plan.chords if chord.time <= time][-1]
        return harmony.symbol_of(chord), [s.voices for s in plan.steps if s.start <= time][-1]

    for time, name, notes in [
        (early, "F", {5, 9, 0}),
        (late + 0.01, "D", {2, 6, 9}),
    ]:
        assert at(time)[0] == name
        assert {note % 12 for note in at(time)[1] if note} <= notes
    assert [at(first.start + since)[1][2] for since in (0.02, 0.19)] == [72, 70]


def test_the_released_functions_still_plan_and_sing():
    take = descant.Take(singing(), LOW_RATE).harmonize()
    notes, wanted = take._now.notes, take._now.harmony
    tuning = harmony.tuning_of(notes)
    plan = harmony.plan_for(notes, wanted, tuning)
    assert plan.lead == harmony.named(notes, wanted.tonality, tuning)
    assert np.mean([a == b for a, b in zip(plan.lead, take.plan.lead, strict=True)]) > 0.9
    assert {step.lead for step in plan.steps} == {note.pitch for note in plan.lead}
    blocks = descant.editing.singing.sung(
        take._context, take._now.audio, take.contour, wanted, plan
    )
    assert np.concatenate(list(blocks)).shape == (len(take.samples), 2)
