import itertools

import numpy as np
import pytest

from descant import DescantError, VoiceLead

TONES = {"maj": (0, 4, 7), "min": (0, 3, 7), "7": (0, 4, 7, 10)}
TUNE = [60, 64, 67, 69, 67, 65, 64, 62, 67, 71, 72, 69, 65, 62, 59, 60]


def classes(notes):
    return {note % 12 for note in notes}


def song(length=400):
    """Chords in C, each under one of its own notes near the last."""
    random, lead = np.random.default_rng(0), 67
    chords = [(0, "maj"), (2, "min"), (4, "min"), (5, "maj"), (7, "7"), (9, "min")]
    for index in np.cumsum(random.integers(1, 6, length)) % 6:
        root, quality = chords[index]
        tones = classes(root + step for step in TONES[quality])
        lead = random.choice([n for n in range(60, 77) if n % 12 in tones and abs(n - lead) < 6])
        yield root, quality, tones, int(lead)


def has_parallels(before, after):
    return any(
        (b1 - a1) % 12 == (b0 - a0) % 12 in (0, 7) and (a1 - a0) * (b1 - b0) > 0
        for (a0, a1), (b0, b1) in itertools.combinations(zip(before, after, strict=True), 2)
    )


def test_voices_take_chord_tones_by_small_steps_without_crossings_or_parallels():
    leader, line = VoiceLead(range=[48, 81]), []
    for root, quality, tones, lead in song():
        leader.lead(lead)
        notes = leader.chord(root, quality)
        assert classes(notes) <= tones
        assert 48 <= notes[0] < lead < notes[-1] <= 81
        assert list(notes) == sorted(set(notes))
        line.append(notes)
    assert np.abs(np.diff(line, axis=0)).mean() < 2.5
    assert np.mean([has_parallels(*pair) for pair in itertools.pairwise(line)]) < 0.02


def test_a_held_note_follows_the_chord_and_common_tones_stay(play):
    result = play(
        "voicelead -motion pad",
        outlets="mm",
        messages=["chord C maj", "64", "chord 9 min", "nochord"],
    )
    over_c, over_a, after = (m.atoms for m in result.messages if m.outlet == 0)
    assert classes([*over_c, 64]) == {0, 4, 7}
    assert classes([*over_a, 64]) == {9, 0, 4}
    assert all(new == old for old, new in zip(over_c, over_a, strict=True) if old % 12 == 0)
    assert after == over_a == result.sent("notes")[-1]


def test_a_dominant_seventh_can_be_typed_as_a_number(play):
    result = play("voicelead", outlets="m", messages=["chord G 7", "67"])
    assert classes([*result.messages[-1].atoms, 67]) == {7, 11, 2, 5}


def test_a_wavering_lead_does_not_flip_the_voices():
    leader = VoiceLead()
    leader.chord("C")
    assert len({leader.lead(65.5 + 0.25 * np.sin(k)) for k in range(50)}) == 1


@pytest.mark.parametrize("voices", [1, 2, 4, 8])
def test_voicings(voices):
    def notes(voicing):
        leader = VoiceLead(voices=voices, voicing=voicing, range=[1, 127])
        leader.chord("C", "maj7")
        return np.array(leader.lead(64))

    assert 0 < notes("below").min() <= notes("below").max() < 64 < notes("above").min()
    if voices == 4:
        assert np.ptp(notes("open")) > np.ptp(notes("around"))


def test_a_range_with_too_few_notes_silences_a_voice():
    leader = VoiceLead(range=[60, 71])
    leader.chord("C")
    assert leader.lead(64) == (60, 64, 67, 0)


def test_no_lead_or_no_chord_is_silence():
    leader = VoiceLead()
    assert leader.lead(60) == (0, 0, 0, 0)
    assert all(leader.chord("F"))
    assert leader.lead(0) == leader.lead(-1500) == (0, 0, 0, 0)


def test_the_scale_gives_diatonic_intervals(play):
    leader = VoiceLead(source="scale", key="D", voices=3, steps=[3, -4, None])
    found = [leader.lead(note) for note in (62, 64, 66, 67, 68)]
    assert found == [(66, 57, 0), (67, 59, 0), (69, 61, 0), (71, 62, 0), (71, 62, 0)]
    result = play("voicelead scale -range 55 72", outlets="mm", messages=["key 9 min", "69", "71"])
    assert [m.atoms for m in result.messages if m.outlet == 0] == [
        (72, 64, 60, 57),
        (62, 65, 62, 59),
    ]
    assert result.sent("intervals")[0] == (3, -5, -9, -12)


def test_midi_voices_keep_their_keys(play):
    keys = ["60 90", "64 90", "67 90", "64 0", "65 90", "72 90", "76 90", "60 0"]
    messages = [(k / 50, key, 1) for k, key in enumerate(keys)]
    result = play("voicelead midi", outlets="m", messages=messages, seconds=0.2)
    assert [message.atoms for message in result.messages] == [
        (60, 0, 0, 0),
        (60, 64, 0, 0),
        (60, 64, 67, 0),
        (60, 0, 67, 0),
        (60, 65, 67, 0),
        (60, 65, 67, 72),
        (76, 65, 67, 72),
    ]


def test_the_pedal_holds_notes_until_they_are_needed_or_it_lifts():
    leader = VoiceLead(source="midi", voices=2, sustain=127)
    for pitch, velocity in [(60, 90), (67, 90), (60, 0), (67, 0)]:
        notes = leader.note(pitch, velocity)
    assert notes == (60, 67)
    assert leader.note(69) == (60, 69)
    leader.set(sustain=0)
    assert leader.notes == (0, 69)


def chords_under(tune, leader):
    return [frozenset(classes([*leader.lead(note)])) for note in tune]


def test_auto_harmonizes_a_tune_in_its_key():
    chords = chords_under(TUNE, VoiceLead(source="auto", voices=6))
    assert chords[0] == chords[1] == chords[-1] == {0, 4, 7}
    assert chords[-2] == {7, 11, 2}
    assert frozenset().union(*chords) <= {0, 2, 4, 5, 7, 9, 11}
    assert np.mean([note % 12 in chord for note, chord in zip(TUNE, chords, strict=True)]) > 0.8


def test_auto_in_minor_has_a_major_dominant():
    leader = VoiceLead(source="auto", key="A", scale="minor", voices=6)
    assert chords_under([69, 72, 71, 68, 69], leader)[-2:] == [{4, 8, 11}, {9, 0, 4}]


def test_variety_is_seeded():
    def chords(**settings):
        return chords_under(TUNE * 2, VoiceLead(source="auto", voices=6, **settings))

    assert chords(variety=1, seed=1) == chords(variety=1, seed=1) != chords(variety=1, seed=2)
    assert chords(seed=1) == chords(seed=2)


def test_a_style_of_your_own(tmp_path):
    style = tmp_path / "drone.txt"
    style.write_text("".join(f"{row}, {'1 0 0 1 0 0 0 ' * 2};\n" for row in range(1, 8)))
    leader = VoiceLead(source="auto")
    leader.read(style)

    def chords_used():
        plagal = {"I": {0, 4, 7}, "IV": {5, 9, 0}}
        names = (
            next((n for n in plagal if c <= plagal[n]), "other") for c in chords_under(TUNE, leader)
        )
        return set(names)

    assert chords_used() == {"I", "IV"}

    for text, cause in [
        ("3, 0 0 0 0", "row 3 must be 0 or more"),
        ("3, 1 0 0", "row 3 has 13 values"),
    ]:
        (tmp_path / "bad.txt").write_text(style.read_text().replace("3, 1 0 0 1", text))
        with pytest.raises(DescantError, match=cause):
            leader.read(tmp_path / "bad.txt")
    assert chords_used() == {"I", "IV"}


@pytest.mark.parametrize(
    "message",
    ["chord H maj", "chord C big", "chord Cx", "range 60 62", "steps 0", "note 60", "key C 7"],
)
def test_a_mistake_gets_one_error_and_changes_nothing(play, message):
    result = play("voicelead", outlets="m", messages=["chord F maj", "65", message, "bang"])
    assert len(result.errors) == 1
    assert len({m.atoms for m in result.messages}) == 1
