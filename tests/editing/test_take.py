"""`Take`, and edit lists."""

import base64
import io
import re
from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import read, refusal, run, sung
from descant import DescantError, Take
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")

TUNE = (60, 64, 0, 67, 65, 62)
JOIN = round(0.01 * RATE)


@pytest.fixture
def take():
    soundfile.write("in.wav", sung(TUNE), RATE)
    return Take("in.wav")


def heard(take):
    """The notes by a fresh analysis, and not by the take's own account."""
    return np.array([note.pitch for note in descant.track(take.samples, take.sample_rate).notes])


def same_outside(before, after, start, end):
    first, tail = round(start * RATE), round(end * RATE) - len(before)
    return np.array_equal(before[:first], after[:first]) and np.array_equal(
        before[len(before) + tail :], after[len(after) + tail :]
    )


def test_notes_are_listed_and_selected_by_number_or_time(take):
    notes = take.notes
    assert [note.name for note in notes] == ["C4", "E4", "G4", "F4", "D4"]
    assert take.select(2) == take.select(notes[2]) == pytest.approx(notes[2][1:3], abs=1e-4)
    assert take.select(range(1, 4)) == pytest.approx((notes[1].start, notes[3].end), abs=1e-4)
    assert take.select(-1) == take.select(np.int64(4))
    assert (take.select(1, 2), take.select((2.5, 99)), take.select()) == ((1, 2), (2.5, 3), (0, 3))


@pytest.mark.parametrize(("number", "semitones"), [(0, 2), (1, -2), (2, 2), (3, 2), (4, -7)])
def test_moving_a_note_changes_that_note_alone(take, number, semitones):
    before, pitches, note = take.samples, heard(take), take.notes[number]
    take.move(number, semitones)
    assert same_outside(before, take.samples, note.start, note.end)
    assert take.notes[number].pitch == pytest.approx(note.pitch + semitones, abs=0.05)
    contour = descant.track(take.samples)
    now = [contour.pitch_between(each.start, each.end) for each in take.notes]
    assert now - pitches == pytest.approx(semitones * (np.arange(5) == number), abs=0.05)


@pytest.mark.parametrize("engine", ["psola", "pv", "harm", "dl"])
def test_a_moved_note_is_exact_and_joins_without_a_click(engine):
    take = Take(s.sine(220, 1.5), RATE).move((0.5, 1), 2, engine=engine)
    assert abs(s.cents_off(s.during(take.samples, 0.55, 0.95), 59)) < 1
    assert s.sharpest_corner(take.samples) < 10 * s.sharpest_corner(s.sine(247))
    assert [note.name for note in take.notes] == ["A3", "B3", "A3"]


def test_tune_centres_notes_on_a_scale_or_a_given_note():
    take = Take(s.melody([60.3, 62.7, 65.8]), RATE)
    assert heard(take.tune(1)) == pytest.approx([60.3, 63, 65.8], abs=0.03)
    assert heard(take.undo().tune(key="C", scale="major")) == pytest.approx([60, 62, 65], abs=0.03)
    assert heard(take.undo().tune(0, "F#3"))[0] == pytest.approx(54, abs=0.03)


def test_tune_keeps_vibrato_unless_it_is_flattened():
    take = Take(s.wavering(60.3, 40), RATE)
    assert np.ptp(take.tune().contour.midi[40:-40]) == pytest.approx(0.8, abs=0.1)
    assert np.abs(take.undo().tune(flatten=1).contour.midi[40:-40] - 60).max() < 0.12


def test_vibrato_has_its_depth_and_rate():
    before = s.vowel(220, 3)
    take = Take(before, RATE).vibrato((0.5, 2.5), depth=60, rate=6)
    swings = take.contour.midi[200:400] - 57
    assert np.ptp(swings) / 2 == pytest.approx(0.6, abs=0.06)
    assert s.peaks(swings, 1, 200)[0] == pytest.approx(6, abs=0.1)
    assert same_outside(before, take.samples, 0.5, 2.5)
    assert len(take.notes) == 1


@pytest.mark.parametrize("tempo", [0.1, 0.7, 4])
def test_stretching_a_note_moves_what_follows_and_keeps_every_pitch(take, tempo):
    before, pitches, (_, start, end, *_), last = (
        take.samples,
        heard(take),
        take.notes[2],
        take.notes[4],
    )
    more = (end - start) * (1 / tempo - 1)
    take.stretch(2, tempo)
    assert take.seconds == pytest.approx(3 + more, abs=0.001)
    assert take.notes[4].start == pytest.approx(last.start + more, abs=0.001)
    assert same_outside(before, take.samples, start, end)
    now = [take.contour.pitch_between(note.start, note.end) for note in take.notes]
    assert now == pytest.approx(pitches, abs=0.05)


def test_cut_copy_and_insert_rearrange_the_notes(take):
    before, (start, end) = take.samples, take.select(1)
    clip = take.cut(1)
    assert np.array_equal(clip.samples, s.during(before, start, end))
    assert take.seconds == pytest.approx(3 - end + start)
    assert same_outside(before, take.samples, start - 0.01, end + 0.01)
    take.insert(take.seconds)
    take.copy(1)
    take.insert(0).insert(take.notes[1].start, silence=0.25).delete(2)
    assert (
        np.round(heard(take)).tolist()
        == [round(n.pitch) for n in take.notes]
        == [67, 60, 65, 62, 64]
    )


@pytest.mark.parametrize("turns", np.arange(8) / 8)
def test_a_join_inside_a_note_neither_clicks_nor_dips_at_any_phase(turns):
    sound, length = s.sine(200), 0.2 + turns / 200
    deleted, inserted = Take(sound, RATE).delete((0.4, 0.4 + length)), Take(sound, RATE)
    inserted.insert(0.3, inserted.copy((0.6, 0.6 + length)))
    for take, sign in (
        (deleted, -1),
        (inserted, 1),
        (Take(sound, RATE).stretch((0.4, 0.4 + length), 0.5), 1),
    ):
        out = take.samples
        assert take.seconds == pytest.approx(1 + sign * length, abs=1e-4)
        assert np.abs(out[: len(out) // 260 * 260]).reshape(-1, 260).max(axis=1).min() > 0.48
        assert s.sharpest_corner(out) < 8 * s.sharpest_corner(sound)


def test_the_ends_of_a_take_and_of_foreign_sound_are_faded_not_cut():
    sound = s.sine(200)[55:-55]
    take = Take(sound, RATE).insert(0.5, sound[:9000]).insert(0, silence=0.1)
    take.insert(take.seconds, sound).delete((take.seconds - 0.3, 99)).delete((0, 0.2))
    assert np.abs(np.diff(np.r_[0, take.samples, 0])).max() < 0.03


def test_sound_from_elsewhere_is_fitted_and_saved_with_the_edits(take):
    soundfile.write("other.wav", np.outer(s.tone(s.hz_of(72), 0.5, rate=48000), [0, 1]), 48000)
    take.insert(1.25, "other.wav").save_edits("edits.txt")
    assert (take.seconds, take.notes[2].name, round(heard(take)[2])) == (3.5, "C5", 72)
    Path("other.wav").unlink()
    assert np.array_equal(Take("in.wav").apply("edits.txt").samples, take.samples)


def test_undo_and_redo_return_to_each_state_exactly(take):
    states = [(take.samples, take.notes)]
    for edit in (lambda: take.move(0, 1), lambda: take.cut(2), lambda: take.stretch(tempo=2)):
        edit()
        states.append((take.samples, take.notes))
    for step, (samples, notes) in [
        *((take.undo, x) for x in states[-2::-1]),
        (take.redo, states[1]),
    ]:
        step()
        assert (np.array_equal(take.samples, samples), take.notes) == (True, notes)
    assert [edit.split()[0] for edit in take.delete(0).edits] == ["move", "delete"]
    with pytest.raises(DescantError, match="no edit to redo"):
        take.redo()


@pytest.mark.parametrize("subtype", ["PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
def test_a_saved_file_is_identical_outside_the_edit_even_at_full_scale(subtype):
    loud = np.outer(s.vowel(200).astype(float), [2, -1.3]).clip(-1, 1) * (1 - 1e-9)
    soundfile.write("in.wav", loud, RATE, subtype)
    assert Take("in.wav").move((0.4, 0.6), 12).save("out.wav").gain_db == 0
    assert soundfile.info("out.wav").subtype == subtype
    assert same_outside(read("in.wav"), read("out.wav"), 0.4, 0.6)
    assert descant.track(read("out.wav")[:, 1]).hz[100] == pytest.approx(400, abs=1)


@pytest.mark.parametrize("rate", [4000, 384000])
def test_a_take_can_have_a_rate_that_the_core_cannot(rate):
    take = Take(s.melody([57, 60])[:: RATE // 4000].repeat(rate // 4000), rate)
    pitches = heard(take)
    assert heard(take.move(1, 2)) - pitches == pytest.approx([0, 2], abs=0.05)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda take: take.move(5, 1), "no note 5: the notes are 0 to 4"),
        (lambda take: take.move(1.5, 1), "select a note's number"),
        (lambda take: take.move(0, 25), "24 semitones at most"),
        (lambda take: take.move(0, float("nan")), "semitones must be"),
        (lambda take: take.move(0, 1, engine="tape"), "engine must be"),
        (lambda take: take.tune((1.1, 1.4)), "no note to tune"),
        (lambda take: take.tune(0, "H4"), "a name like F#4"),
        (lambda take: take.tune(scale="gypsy"), "scale must be"),
        (lambda take: take.vibrato(0, depth=900), "depth must be 0 to 200"),
        (lambda take: take.stretch(0, 5), "tempo must be 0.1 to 4"),
        (lambda take: take.stretch(0, float("nan")), "tempo must be 0.1 to 4"),
        (lambda take: take.delete((4, 5)), "no part of a take of 3.000 s"),
        (lambda take: take.delete(None), "would leave no sound"),
        (lambda take: take.insert(1), "nothing to insert"),
        (lambda take: take.insert(9, silence=1), "cannot insert at 9 s"),
        (lambda take: take.insert(1, silence=1e9), "a take can hold"),
        (lambda take: take.undo(), "no edit to undo"),
        (lambda take: take.save("in.wav"), "in.wav is the input"),
        (lambda take: take.save_edits("in.wav"), "in.wav is the input"),
    ],
)
def test_a_refused_edit_changes_nothing(take, edit, cause):
    with pytest.raises(DescantError, match=cause):
        edit(take)
    assert (take.edits, np.array_equal(take.samples, read("in.wav"))) == ([], True)


def test_a_notebook_gets_a_picture_and_a_player(take):
    picture, sound = re.findall(r'base64,([^"]+)', take.move(1, 2)._repr_html_())
    assert base64.b64decode(picture).startswith(b"\x89PNG")
    assert np.allclose(read(io.BytesIO(base64.b64decode(sound))), take.samples, atol=1e-4)
    legend = take.plot().axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["edited", "original"]


def test_saved_edits_give_the_same_sound_by_the_command(take):
    take.move(take.notes[1], -0.5, engine="pv").tune(
        range(2, 4), key="F#", scale="minor", flatten=0.5
    )
    take.vibrato(take.select(4)).stretch((0.1, 1 / 3), 0.8).tune(0, "C#4").cut(-1)
    take.insert(0.25).insert(1, silence=0.2).copy()
    take.insert(0).delete(0).save("direct.wav")
    take.save_edits("edits.txt")
    text = Path("edits.txt").read_text()
    assert re.match(r"descant edits 2\nmove note 0\.5\d*-[\d.]+ semitones -0\.5 ", text)
    run("edit in.wav edits.txt out.wav")
    assert np.array_equal(read("out.wav"), read("direct.wav"))


def test_a_list_names_notes_by_a_time_within_them(take):
    Path("edits.txt").write_text(
        "descant edits 2\nmove note at 0.7 semitones 1\ncut notes at 0.2 0.7"
    )
    take.move(1, 1).cut(range(2))
    assert Take("in.wav").apply("edits.txt").edits == take.edits


@pytest.mark.parametrize("line", ["tune notes 0-0.4 0.4-0.8", "tune all notes 0-0.4 0.4-0.8"])
def test_the_notes_that_a_list_spells_out_overrule_those_that_are_found(line):
    take = Take(s.melody([60.3, 60.6]), RATE)
    assert len(take.notes) == 1
    Path("edits.txt").write_text(f"descant edits 2\n{line}")
    assert [note.pitch for note in take.apply("edits.txt").notes] == pytest.approx(
        [60, 61], abs=0.03
    )
    assert take.edits == [line]


EDITS = """descant edits 2
# Refrain, première fois
tune note at 0.2 to F#4  # too flat
insert at 0.5 file "là bas.wav"
delete time 0.1 0.2
"""


@pytest.mark.parametrize(
    "data",
    [
        EDITS.replace("\n", "\r\n").encode(),
        EDITS.replace("\n", "\r").encode(),
        *(EDITS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "latin-1")),
        EDITS.replace(" 0", "\t 0").replace("\n", "\n\n \n").encode(),
        EDITS.rstrip().encode(),
        EDITS.upper().replace("LÀ BAS.WAV", "là bas.wav").encode(),
        EDITS.replace('"\n', '"; ').replace("s 2\n", "s 2;\n").replace("to F", "to=F").encode(),
    ],
)
def test_an_edit_list_reads_alike_however_it_was_saved(data):
    soundfile.write("là bas.wav", s.noise(0.1), RATE)
    Path("plain.txt").write_bytes(EDITS.encode())
    Path("saved.txt").write_bytes(data)
    plain, saved = (Take("in.wav").apply(name) for name in ("plain.txt", "saved.txt"))
    assert (len(saved.edits), saved.edits) == (3, plain.edits)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "line 1: an edit list begins with the line 'descant edits 2'"),
        ("descant edits 3", "line 1: this is version 3"),
        ("descant edits 2\nmove note 1 semitones 1", "line 2: name a note by its time"),
        ("descant edits 2\ncut note at 1.3", "no note sounds at 1.3 s: the nearest starts at 1."),
        ("descant edits 2\ncut notes at 0.7 0.2", "must go upwards"),
        ("descant edits 2\ncut notes 0.5-1 0-0.5", "the note 0-0.5 must follow the last"),
        ("descant edits 2\ncut note 1.2-1.3", "nothing is sung from 1.2 to 1.3 s"),
        ("descant edits 2\ncut note 7-8", "no part of a take"),
        ("@\n\nmvoe note 0", "line 3: expected one of move, tune"),
        ("@\nmove 0 semitones 1", "line 2: expected all, note N"),
        ("@\nmove note 0", "line 2: move needs semitones"),
        ("@\nmove note 0.5 semitones 1", "must be whole"),
        ("@\nmove note 0 cents 5", "move takes semitones, engine, not 'cents'"),
        ("@\nmove note 0 semitones 1 semitones 2", "semitones is given twice"),
        ("@\nstretch all tempo 0,5", "write decimals with a point"),
        ("@\ndelete time 0.5", "time needs a number"),
        ("@\nmove note 0 semitones 1\ndelete note 7", "line 3: the take has no note 7"),
        ("@\ninsert at 0 file none.wav", "line 2: cannot read none.wav"),
        pytest.param("@\n" + "#" * 2**20, "larger than the limit", id="huge"),
    ],
)
def test_a_faulty_list_names_its_line_and_changes_nothing(take, text, cause):
    Path("edits.txt").write_text(text.replace("@", "descant edits 1"))
    Path("out.wav").write_text("an earlier take")
    message = refusal("edit in.wav edits.txt out.wav")
    assert (message.startswith("descant: edits.txt"), cause in message) == (True, True), message
    with pytest.raises(DescantError):
        take.apply("edits.txt")
    assert take.edits == []


def test_a_list_from_the_editor_opens_whole_and_its_pins_move_with_their_notes(tmp_path):
    take = Take(s.melody([60, 62, 64], 0.6), RATE).apply(
        s.ROOT / "tests/released/edits-2-editor.txt"
    )
    step, chord = take.plan.steps[0], take.plan.chords[0]
    assert (len(take.notes), step.voices[2:], (chord.root, chord.quality)) == (
        3,
        (76, 0),
        (9, "min7"),
    )
    assert step.end == pytest.approx(0.8, abs=0.02)
    take.save_edits(tmp_path / "again.txt")
    assert Take(s.melody([60, 62, 64], 0.6), RATE).apply(tmp_path / "again.txt").plan == take.plan
    assert 76 not in take.delete(0).plan.steps[0].voices


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda take: take.split(0.01), "cannot be split within"),
        (lambda take: take.join(0), "two notes or more"),
        (lambda take: take.chord(0.3, "Am"), "harmonize it first"),
        (lambda take: take.harmonize(voices=5), "voices must be 0 to 4"),
        (lambda take: take.harmonize(voices=2).voice(0.3, 3, 60), "the voices are 1 to 2"),
        (lambda take: take.harmonize().chord(0.3, "H#x"), "H#x"),
    ],
)
def test_a_mistaken_split_or_harmony_is_refused(edit, cause):
    with pytest.raises(DescantError, match=cause):
        edit(Take(s.melody([60, 62]), RATE))
