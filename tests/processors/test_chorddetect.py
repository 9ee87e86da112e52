import numpy as np
import pytest

import sounds as s
from descant import ChordDetect, Harmonizer
from sounds import RATE

METHODS = ChordDetect.parameters["method"].choices


def heard(sound, rate=RATE, **settings):
    return [chord[1:3] for chord in ChordDetect(rate, **settings).process(sound).chords]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("quality", ["maj", "min"])
def test_every_triad(method, quality):
    found = [
        heard(s.guitar_chord(root, quality, seconds=0.6), method=method)[-1] for root in range(12)
    ]
    assert found == [(root, quality) for root in range(12)]


@pytest.mark.parametrize("method", ["chroma", "net"])
@pytest.mark.parametrize(("quality", "triad"), [("7", "maj"), ("maj7", "maj"), ("min7", "min")])
def test_sevenths_only_on_request(method, quality, triad):
    for root in (0, 5, 9):
        assert heard(s.guitar_chord(root, quality), method=method, sevenths=1)[-1] == (
            root,
            quality,
        )
        assert heard(s.guitar_chord(root, triad), method=method, sevenths=1)[-1] == (root, triad)
        assert {found for _, found in heard(s.guitar_chord(root, quality))} <= {"maj", "min"}


def test_a_progression_in_pd(play):
    chords = [(0, "maj"), (9, "min"), (5, "maj"), (7, "maj")]
    sound = np.concatenate(
        [*(s.guitar_chord(*chord, seconds=1.2) for chord in chords), s.silence(1)]
    )
    result = play("chorddetect~", sound, outlets="mm")
    changes = [message for message in result.messages if message.outlet == 0]
    assert [m.atoms for m in changes] == [*(("chord", *chord) for chord in chords), ("nochord",)]
    lateness = [m.time - 1.2 * k for k, m in enumerate(changes[:-1])]
    assert lateness[0] < 0.15
    assert max(lateness) < 0.45

    chroma = np.array([message.atoms for message in result.messages if message.outlet == 1])
    assert set(np.argsort(chroma[10])[-3:]) == {0, 4, 7}
    assert not chroma[-1].any()
    assert np.allclose(chroma, ChordDetect().process(sound).chroma, atol=1e-5)


@pytest.mark.parametrize("method", ["chroma", "net"])
@pytest.mark.parametrize("wave", [s.sine, s.tone])
@pytest.mark.parametrize(
    ("notes", "chord"),
    [
        ([60, 64, 67], (0, "maj")),
        ([57, 60, 64], (9, "min")),
        ([71, 74, 79], (7, "maj")),
        ([50, 53, 57], (2, "min")),
    ],
)
def test_close_triads_from_a_synthesizer(method, wave, notes, chord):
    assert heard(sum(map(wave, s.hz_of(notes))) / 3, method=method)[-1] == chord


@pytest.mark.parametrize("detune", [-0.4, 0.4])
def test_an_instrument_out_of_tune(detune):
    assert heard(s.guitar_chord(2, "min", detune=detune))[-1] == (2, "min")


@pytest.mark.parametrize("rate", [8000, 48000, 192000])
@pytest.mark.parametrize("method", METHODS)
def test_any_sample_rate_and_level(rate, method):
    assert heard(0.03 * s.guitar_chord(7, rate=rate), rate, method=method)[-1] == (7, "maj")


@pytest.mark.parametrize("method", METHODS)
def test_silence_noise_and_one_note_are_no_chord(method):
    rumble = np.cumsum(s.noise(2, 0.005))
    notes = [s.strum([note]) for note in (40, 52, 61, 76)]
    for sound in [s.silence(1), s.noise(2), rumble, s.sine(440), s.vowel(196), *notes]:
        assert heard(sound, method=method) == []


def test_a_note_with_vibrato_is_no_chord():
    assert heard(s.wavering(60, 60)) == []


def test_clear_ends_the_chord(play):
    result = play("chorddetect~", s.guitar_chord(0), outlets="m", messages=[(0.99, "clear")])
    assert [m.atoms for m in result.messages][-2:] == [("chord", 0, "maj"), ("nochord",)]


@pytest.mark.parametrize("quality", ["5", "sus2", "sus4", "dim"])
def test_more_qualities_only_on_request(quality):
    for root in (2, 4, 9):
        sound = s.guitar_chord(root, quality)
        assert heard(sound, qualities="all")[-1] == (root, quality)
        assert {found for _, found in heard(sound)} <= {"maj", "min", None}
        assert {found for _, found in heard(sound, qualities="power")} <= {"maj", "min", "5", None}


def test_the_release_of_a_note_is_no_chord():
    now, random = s.times(0.6), np.random.default_rng(0)
    for _ in range(6):
        strings = 80 * 2 ** random.uniform(0, 3.5, (40, 1))
        rustle = 0.003 * random.random(40) @ np.sin(2 * np.pi * strings * now) * np.exp(-6 * now)
        assert heard(np.r_[s.tone(220) * np.exp(-2 * s.times(1)), rustle]) == []


def test_it_reports_the_tuning_of_the_instrument(play):
    sound = s.guitar_chord(7, seconds=1.5, detune=s.cents(432, 440) / 100)
    assert play("chorddetect~", sound, outlets="mmm").sent("tuning")[-1][0] == pytest.approx(
        432, abs=1
    )


def test_the_voices_sing_in_the_tuning_of_the_guitar():
    flat = s.cents(432, 440) / 100
    harmonizer = Harmonizer(mode="chord", dry=0)
    guitar = s.guitar_chord(0, seconds=2, detune=flat)
    choir = harmonizer.process(s.tone(s.hz_of(67 + flat), 2), guitar).sum(axis=1)
    for note in harmonizer.chords[-1].notes:
        assert s.cents_off(choir[RATE:], note) == pytest.approx(100 * flat, abs=5)


@pytest.mark.parametrize(
    ("root", "sung", "key", "third"),
    [(4, 67, "E", 7), (4, 68, "E", 8), (4, 71, "E", 7), (7, 62, "E", 11), (9, 64, "F#", 1)],
)
def test_over_a_power_chord_the_third_is_the_singer_s_or_else_the_key_s(root, sung, key, third):
    harmonizer = Harmonizer(mode="chord", key=key, scale="minor" if key == "E" else "phrygian")
    harmonizer.process(s.tone(s.hz_of(sung), 1.5), s.guitar_chord(root, "5", seconds=1.5))
    sounding = {note % 12 for note in (sung, *harmonizer.chords[-1].notes)}
    assert sounding == {root, third, (root + 7) % 12}
