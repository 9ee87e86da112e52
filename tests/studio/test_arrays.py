"""The functions over arrays, and arrays as users bring them."""

import pickle

import numpy as np
import pytest

import descant
import sounds as s
from sounds import LIBRARY, RATE

VOICE = np.r_[s.silence(0.2), s.tone(s.hz_of(67.3), 0.5), s.silence(0.2)]
FORMS = {
    "int16": (VOICE * 2**15).astype(np.int16),
    "int32": (VOICE * 2**31).astype(np.int32),
    "uint8": (VOICE * 128 + 128.5).astype(np.uint8),
    "list": (VOICE * 2**15).astype(int).tolist(),
    "columns": np.c_[VOICE, VOICE],
    "rows": np.array([VOICE, VOICE]),
}


def sung(sound):
    [note] = descant.track(sound, RATE).notes
    return note


@pytest.mark.parametrize("form", FORMS)
def test_the_functions_return_aligned_arrays_of_the_same_shape(form):
    sound = FORMS[form]
    for result, pitch in [
        (descant.transpose(sound, RATE, 2), 69.3),
        (descant.correct(sound, RATE), 67),
    ]:
        assert result.shape == np.shape(sound)
        assert sung(result)[1:4] == pytest.approx((0.2, 0.7, pitch), abs=0.04)
        assert s.rms(result) == pytest.approx(s.rms(VOICE), 0.1)
    assert sung(descant.stretch(sound, RATE, 0.5))[1:4] == pytest.approx((0.4, 1.4, 67.3), abs=0.06)
    duet = descant.harmonize(sound, RATE, key="C", mode="scale", steps=3, dry=0)
    assert duet.shape == ((2, len(VOICE)) if form == "rows" else (len(VOICE), 2))
    assert sung(duet).name == "B4"


@pytest.mark.parametrize("form", FORMS)
def test_the_classes_take_them_too(form):
    heard = descant.PitchDetect().process(FORMS[form])
    assert heard.rms.max() == pytest.approx(descant.PitchDetect().process(VOICE).rms.max(), 0.02)
    assert descant.Take(FORMS[form], RATE).notes[0].name == "G4"
    assert np.abs(descant.Harmonizer(wet=0).process(FORMS[form], FORMS[form])).max() < 0.5


def test_separate_gives_a_column_for_each_output():
    mix, apart = (descant.harmonize(VOICE, RATE, key="C", separate=on) for on in (0, 1))
    assert apart.shape == (len(VOICE), 7)
    assert np.array_equal(apart[:, :2], mix)
    chord = [67 + semitones for semitones in (0, *descant.ChordTable().chord(7))]
    assert [round(sung(column).pitch - 0.3) for column in apart.T[2:]] == chord


def test_an_array_can_be_the_instrument():
    choir = descant.harmonize(VOICE, RATE, follow=s.guitar_chord(3, seconds=0.9), dry=0)
    assert abs(s.cents_off(s.during(choir.sum(axis=1), 0.4, 0.7), 70)) < 10


def test_one_file_may_stand_for_a_list_of_them():
    tuned = descant.correct(VOICE, RATE, scala=str(LIBRARY / "tables/just.scl"))
    assert sung(tuned).pitch == pytest.approx(67.02, abs=0.01)
    assert descant.harmonize(VOICE, RATE, tables=str(LIBRARY / "tables/chords.txt")).any()


def test_a_take_moves_a_slice_of_its_notes_and_can_be_pickled(singing):
    take = descant.Take(singing, RATE)
    copy = pickle.loads(pickle.dumps(take.move(take.notes[1:4], 1)))
    assert [note.name for note in copy.notes[:5]] == ["C4", "F4", "Ab4", "Bb4", "G4"]
    assert np.array_equal(copy.samples, take.samples)
    assert np.array_equal(copy.undo().samples, singing)
    with pytest.raises(descant.DescantError, match="follow each other"):
        take.move(take.notes[::2], 1)
