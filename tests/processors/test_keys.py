"""`keydetect`, and `key auto` where it is offered."""

import numpy as np
import pytest

import sounds as s
from descant import ChordDetect, DescantError, Harmonizer, KeyDetect, PitchCorrect
from sounds import RATE

MAJOR = np.array([0, 4, 7, 5, 4, 2, 0, 9, 7, 11, 12, 7, 4, 2, 0, 0])
MINOR = np.array([0, 3, 7, 5, 3, 2, 0, 8, 7, 11, 12, 7, 3, 2, 0, 0])


def key_of(notes, **settings):
    detector = KeyDetect(**settings)
    return [detector.note(note) for note in notes][-1]


@pytest.mark.parametrize("profile", KeyDetect.parameters["profile"].choices)
def test_every_key(profile):
    for root in range(12):
        assert key_of(60 + root + MAJOR, profile=profile)[:2] == (root, "maj")
        assert key_of(48 + root + MINOR, profile=profile)[:2] == (root, "min")


def test_the_strength_is_krumhansl_and_schmucklers_correlation():
    ratings = [6.35, 2.23, 3.48, 2.33, 4.38, 4.09, 2.52, 5.19, 2.39, 3.66, 2.29, 2.88]
    wanted = np.corrcoef(ratings, np.bincount(MAJOR % 12, minlength=12))[0, 1]
    assert key_of(60 + MAJOR, profile="krumhansl", memory=100000).strength == pytest.approx(
        wanted, abs=1e-3
    )


def test_in_pd_with_weights(play):
    notes = ["60 0.1", "64 0.1", "67 0.1", "62 4", "65 2", "69 3", "61 1"]
    result = play("keydetect", outlets="mmm", messages=[*notes, "clear", "bang"])
    keys = result.sent("key")
    assert (len(keys), keys[2], keys[-1]) == (7, (0, "maj"), (2, "min"))
    assert [message.outlet for message in result.messages[-3:]] == [2, 1, 0]


def test_a_fading_memory_follows_a_modulation():
    piece = [*np.tile(60 + MAJOR, 12), *np.tile(64 + MAJOR, 4)]
    assert key_of(piece)[:2] == (4, "maj")
    assert key_of(piece, memory=100000)[:2] != (4, "maj")


@pytest.mark.parametrize(
    ("degrees", "scale"),
    [
        (MAJOR, "major"),
        (MINOR, "harmonic-minor"),
        ([0, 2, 3, 5, 7, 8, 10, 7, 3, 0, 0], "minor"),
        ([0, 2, 4, 7, 9, 7, 4, 0, 0], "pentatonic"),
        ([0, 3, 5, 7, 10, 7, 3, 0, 0], "minor-pentatonic"),
        ([0, 3, 5, 6, 7, 10, 7, 3, 0, 0], "blues"),
        ([0, 2, 3, 5, 7, 9, 10, 7, 3, 0, 0], "dorian"),
        ([0, 2, 4, 5, 7, 9, 10, 7, 4, 4, 0, 0], "mixolydian"),
    ],
)
def test_it_names_the_scale(degrees, scale):
    key = key_of(62 + np.array(degrees))
    assert (key.root, key.scale) == (2, scale)


def test_the_key_of_chroma():
    chords = [(2, "maj"), (7, "maj"), (9, "maj"), (11, "min"), (2, "maj")]
    chroma = ChordDetect().process(np.concatenate([s.guitar_chord(*c) for c in chords])).chroma
    detector = KeyDetect()
    assert detector.chroma(np.zeros(12)) is None
    assert [detector.chroma(row) for row in chroma][-1][:2] == (2, "maj")


def test_a_bad_note_is_refused(play):
    with pytest.raises(DescantError, match="the weight must be 0 to"):
        KeyDetect().note(60, -1)
    result = play("keydetect", outlets="m", messages=["60 1 1", "200 1"])
    assert (len(result.errors), result.messages) == (2, [])


@pytest.mark.parametrize(
    ("tune", "last_chord"), [(62 + MAJOR, (54, 57, 62, 66)), (57 + MINOR, (48, 52, 57, 60))]
)
def test_the_harmonizer_finds_the_key_and_its_quality(play, tune, last_chord):
    sound = s.melody(tune, 0.2)
    harmonizer = Harmonizer(key="auto")
    harmonizer.process(sound)
    assert harmonizer.chords[-1].notes == last_chord
    chords = play("harmonizer~ auto", sound, outlets="--m").sent("chord")
    assert chords == [chord.notes for chord in harmonizer.chords]


def test_a_key_that_is_set_replaces_the_one_that_was_found(play):
    sound = np.r_[s.melody(57 + MINOR, 0.2), s.tone(s.hz_of(67))]
    result = play("harmonizer~ auto", sound, outlets="--m", messages=[(3.8, "key C")])
    assert result.sent("chord")[-1] == (62, 65, 67, 71)


@pytest.mark.parametrize(
    ("scale", "target"), [("chromatic", 66), ("minor", 66), ("pentatonic", 66)]
)
def test_the_corrector_finds_the_key(play, scale, target):
    sound = np.r_[s.melody(62 + MAJOR, 0.3), s.tone(s.hz_of(65.4), 0.5)]
    out = play(f"pitchcorrect~ auto {scale}", sound).signals[0]
    assert abs(s.cents_off(out[-RATE // 4 :], target)) < 3


def test_the_corrector_is_chromatic_until_it_knows_the_key():
    out = PitchCorrect(key="auto", scale="major").process(
        np.r_[s.tone(s.hz_of(60), 0.5), s.tone(s.hz_of(61.2), 0.5)]
    )
    assert abs(s.cents_off(out.sound[-RATE // 4 :], 61)) < 3
