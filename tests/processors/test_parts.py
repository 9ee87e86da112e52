"""How the voices move: as backing singers, as a choir, and as a pad."""

import itertools

import numpy as np
import pytest

import descant
import sounds as s
from descant import Harmonizer, VoiceLead
from sounds import RATE

HYMN = [
    ("C", 64), ("G7", 62), ("C", 60), ("F", 65), ("Dm7", 69), ("G7", 67), ("C", 67),
    ("Am", 72), ("D7", 69), ("G", 67), ("E7", 71), ("Am", 69), ("G7", 71), ("C", 72),
]  # fmt: skip
ROOTS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9}


def line(chord, tune, **settings):
    leader = VoiceLead(**{"voices": 1, **settings})
    leader.chord(chord)
    return [leader.lead(note)[0] for note in tune]


def test_a_backing_singer_follows_the_tune_through_the_notes_of_the_key():
    assert line("C", [60, 62, 64, 62, 60], key="C") == [64, 65, 67, 65, 64]
    assert line("C", [67, 65, 64], key="C", voicing="below") == [64, 62, 60]
    assert len(set(line("C", [60, 62, 64, 62, 60], key="C", motion="pad"))) < 3


def test_with_no_key_the_passing_notes_come_from_the_chords():
    assert line("E", [64, 66, 68]) == [68, 69, 71]
    assert line("Bbm", [58, 60, 61]) == [61, 63, 65]


def test_the_accidentals_of_a_chord_replace_the_notes_of_the_key():
    sung = line("E", [71, 69, 68, 65, 64, 62, 64], key="A", scale="minor", steps=[3])
    assert (72 in sung, 68 in sung, 67 in sung) == (True, True, False)


def sung(sound, chord, **settings):
    """Each voice's pitch in the sound, as a function of time."""
    harmonizer = Harmonizer(**{"mode": "chord", "key": "C", "separate": 1, "align": 1, **settings})
    harmonizer.chord(chord)
    voices = harmonizer.process(sound).T[3:]
    tracks = [descant.track(voice, RATE) for voice in voices[: settings["voices"]]]
    return lambda start, end: [
        round(np.nanmedian(track.midi[track.between(start, end)])) for track in tracks
    ]


def test_live_a_backing_singer_passes_on_a_short_note_and_bends_to_the_chord_on_a_long_one():
    tune = np.r_[s.melody([60, 62, 64], 0.3), s.melody([62], 1.2)]
    at = sung(tune, "C", voices=1)
    assert [at(start + 0.15, start + 0.3) for start in (0, 0.3, 0.6)] == [[64], [65], [67]]
    assert at(1.7, 2) == [67]


def test_two_backing_singers_make_the_triad_and_both_follow():
    leader = VoiceLead(voices=2, key="C")
    leader.chord("C")
    tune = [60, 64, 67, 72]
    pairs = [leader.lead(note) for note in tune]
    assert all(
        {n % 12 for n in (*pair, lead)} == {0, 4, 7} for pair, lead in zip(pairs, tune, strict=True)
    )
    assert (np.diff(pairs, axis=0) > 0).all()


@pytest.mark.parametrize(
    ("chord", "lead", "notes"),
    [
        ("C", 60, (64, 0, 52)),
        ("Cm", 60, (63, 0, 51)),
        ("C", 67, (72, 0, 60)),
        ("A", 64, (69, 0, 57)),
    ],
)
def test_steps_with_a_chord_are_about_that_interval(chord, lead, notes):
    leader = VoiceLead(key="C", steps=[3, None, -6])
    leader.chord(chord)
    assert leader.lead(lead) == (*notes, 0)


@pytest.mark.parametrize("source", ["scale", "chord", "auto"])
@pytest.mark.parametrize("key", ["C", "A", "Ebm"])
def test_a_unison_or_an_octave_is_the_same_on_any_note(source, key):
    leader = VoiceLead(source=source, key=key, steps=[1, 8, -8, -15])
    leader.chord("C")
    for note in range(36, 90):
        assert leader.lead(note) == (note, note + 12, note - 12, note - 24)


def test_octaves_on_a_blue_note_are_octaves_in_the_sound():
    at = sung(s.vowel(s.hz_of(63), 0.6), "C", mode="scale", voices=2, steps=[8, -8])
    assert at(0.3, 0.5) == [75, 51]


def test_the_doubler_doubles_a_note_outside_the_key():
    instrument = descant.Instrument()
    instrument.preset("Doubler")
    instrument.set(key="A")
    instrument.process(s.tone(s.hz_of(60), 0.6))
    assert instrument.chords[-1].notes[:2] == (60, 60)


def hymn(**settings):
    leader = VoiceLead(key="C", **settings)
    for chord, lead in HYMN:
        leader.chord(chord)
        yield leader.lead(lead)


def test_a_choir_has_a_bass_line_and_a_range_for_each_part():
    parts = np.array(list(hymn(voices=3, voicing="below")))
    degrees = [
        (bass - ROOTS[chord[0]]) % 12 for bass, (chord, _) in zip(parts[:, 0], HYMN, strict=True)
    ]
    assert degrees.count(0) >= 9
    assert (degrees[0], degrees[-1], 7 in degrees) == (0, 0, False)
    assert (parts.min(axis=0) >= [40, 46, 52]).all()
    assert (parts.max(axis=0) <= [62, 69, 74]).all()
    assert (parts.max(axis=1) <= [lead for _, lead in HYMN]).all()


@pytest.mark.parametrize("settings", [{"voices": 3, "voicing": "below"}, {"voices": 4}])
def test_sevenths_fall_and_leading_notes_rise(settings):
    moves = []
    for ((chord, _), before), (_, after) in itertools.pairwise(
        zip(HYMN, hymn(**settings), strict=True)
    ):
        for old, new in zip(before, after, strict=True):
            degree = (old - ROOTS[chord[0]]) % 12
            moves += [(degree, new - old)] * (chord[1:] == "7" and degree in (4, 10))
    assert {degree for degree, _ in moves} == {4, 10}
    # Where the lead takes the tonic, an inner leading note may fall to the fifth.
    assert set(moves) <= {(4, 1), (4, -4), (10, -1), (10, -2)}
    assert moves.count((4, -4)) <= 1 < moves.count((4, 1))


def test_a_choir_holds_through_passing_notes():
    harmonizer = Harmonizer(mode="chord", key="C")
    harmonizer.chord("C")
    harmonizer.process(np.r_[s.melody([64], 0.4), s.melody([65, 64, 62, 63, 64], 0.14)])
    assert len({chord.lead for chord in harmonizer.chords} - {0}) > 2
    assert len({chord.notes for chord in harmonizer.chords if chord.lead}) == 1


@pytest.mark.parametrize("motion", ["backing", "choir", "pad"])
@pytest.mark.parametrize("voices", [1, 3, 8])
def test_no_voice_is_ever_on_the_wrong_side(motion, voices):
    random = np.random.default_rng(0)
    below, above = (
        VoiceLead(voices=voices, voicing=side, motion=motion) for side in ("below", "above")
    )
    for lead in random.integers(30, 96, 60):
        chord = random.choice(["C", "F#m", "Bb7", "Ddim", "E5", "Absus4", "G/B"])
        for leader in (below, above):
            leader.chord(chord)
        assert max(below.lead(lead)) <= lead
        assert all(note >= lead for note in above.lead(lead) if note)


def test_eight_voices_all_sing_below():
    leader = VoiceLead(voices=8, voicing="below")
    leader.chord("Cmaj7")
    assert all(40 <= note < 64 for note in leader.lead(64))
