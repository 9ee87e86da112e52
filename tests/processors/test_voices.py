import itertools

import numpy as np
import pytest

import sounds as s
from descant import DescantError, PitchDetect, Voices
from descant.studio import demo
from sounds import RATE

ENGINES = Voices.parameters["engine"].choices


def pitch(signal):
    """The MIDI pitch of each sample."""
    return 69 + s.cents(PitchDetect().process(signal).hz, 440) / 100


def ending(signal):
    return np.median(pitch(signal)[-RATE // 5 :]) if signal[-RATE // 5 :].any() else None


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("count", [1, 3, 8])
def test_each_voice_has_its_interval_and_its_inlet(play, engine, count):
    intervals = [-12, -5, -1, 0, 3, 4, 7, 12][:count]
    bends = [np.full(RATE // 2, k / 10) for k in range(count)]
    box = f"voices~ {count} -engine {engine} -intervals {' '.join(map(str, intervals))}"
    result = play(box, s.vowel(s.hz_of(60), 0.5), *bends, outlets="~" * count)
    wanted = [60 + interval + k / 10 for k, interval in enumerate(intervals)]
    assert list(map(ending, result.signals)) == pytest.approx(wanted, abs=0.02)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_voice_on_a_note_stays_there_while_the_singer_moves(engine):
    sound = demo.sing([demo.Syllable(pitch, 0.8) for pitch in (57, 60, 62)])
    held, third = (
        Voices(voices=2, engine=engine, intervals=[0, 4], notes=[65, None]).process(sound).T
    )
    assert np.mean(np.abs(pitch(held)[RATE // 5 :] - 65) < 0.2) > 0.9
    assert np.median(pitch(third)[-RATE // 2 :]) == pytest.approx(66, abs=0.15)


@pytest.mark.parametrize(
    ("messages", "wanted"),
    [
        ("print", [60, 60, 60]),
        ("intervals 4 -", [64, None, None]),
        ("intervals 4 7 12, notes 55 - 0", [55, 67, None]),
        ("notes 55", [55, None, None]),
        ("notes 55 57 59, intervals 1 2 3", [61, 62, 63]),
        ("intervals 1 2 3, notes 55 57 59, notes", [61, 62, 63]),
    ],
)
def test_intervals_notes_and_rests(play, messages, wanted):
    result = play("voices~ 3", s.vowel(s.hz_of(60), 0.6), outlets="~~~", messages=[(0.2, messages)])
    assert list(map(ending, result.signals)) == pytest.approx(wanted, abs=0.02)


@pytest.mark.parametrize("target", ["intervals 12", "notes 72"])
def test_glide_takes_its_time(play, target):
    box = "voices~ 1 -glide 400"
    line = pitch(play(box, s.vowel(s.hz_of(60)), messages=[(0.3, target)]).signals[0])
    heard = [line[round(t * RATE)] for t in (0.29, 0.41, 0.51, 0.61, 0.75)]
    assert heard == pytest.approx([60, 63, 66, 69, 72], abs=0.4)


def test_a_voice_that_enters_does_not_glide_or_disturb_the_others(play):
    def sing(messages):
        box = "voices~ 2 -glide 400 -notes 64"
        return play(box, s.vowel(s.hz_of(60)), outlets="~~", messages=messages).signals

    first, second = sing([(0.3, "notes 64 67")])
    assert np.array_equal(first, sing([])[0])
    assert s.during(pitch(second), 0.35, 1) == pytest.approx(67, abs=0.05)


@pytest.mark.parametrize(("old", "new"), list(itertools.permutations(ENGINES, 2)))
def test_the_engine_changes_without_a_click_or_a_gap(play, old, new):
    messages = [(0.4, f"engine {new}")]
    out = play(f"voices~ 1 -engine {old} -intervals 3", s.sine(200), messages=messages).signals[0]
    assert s.sharpest_corner(out[RATE // 4 :]) < 0.003
    assert min(s.rms(s.during(out, t, t + 0.025)) for t in np.arange(0.3, 0.7, 0.005)) > 0.1

    click = np.r_[s.sine(200, 0.6), s.silence(0.4)] + np.eye(1, RATE, 40000)[0]
    out = play(f"voices~ 1 -engine {old}", click, messages=messages).signals[0]
    assert out[40000 + Voices(engine=new).latency] == pytest.approx(1, abs=0.01)


def test_an_engine_can_be_named_like_its_object():
    names = [Voices(engine=name).settings["engine"] for name in ("dlshift", "pvshift~", "HARM")]
    assert names == ["dl", "pv", "harm"]


def test_humanize_gives_each_voice_its_own_seeded_drift():
    pulsing = s.vowel(220, 6) * np.where(s.times(6) % 0.5 < 0.25, 1, 0.4)

    def sing(seed, amount=1):
        return Voices(voices=2, humanize=amount, seed=seed).process(pulsing).T

    def lateness_ms(voice):
        loud = (
            np.convolve(voice**2, np.hanning(600), "same") > 0.5 * 300 * s.rms(pulsing[:9000]) ** 2
        )
        return 1000 * (np.flatnonzero(np.diff(loud * 1) == 1)[1:] / RATE % 0.5)

    voices, steady = sing(1), sing(1, 0)
    assert np.array_equal(voices, sing(1))
    assert not np.allclose(voices, sing(2), atol=0.01)
    assert np.array_equal(*steady)
    drifts = [pitch(voice)[RATE // 8 :: RATE // 4] - 57 for voice in voices]
    assert all(drift.std() > 0.04 and np.abs(drift).max() < 0.4 for drift in drifts)
    assert np.abs(drifts[0] - drifts[1]).mean() > 0.05
    late = [lateness_ms(voice) - lateness_ms(steady[0]) for voice in voices]
    assert -3 < np.min(late) < np.max(late) < 33
    assert np.abs(late[0] - late[1]).max() > 3


def test_each_voice_has_its_own_formant():
    voices = Voices(voices=2, formant=[-2, 2]).process(s.vowel(110))[RATE // 2 :].T
    low, high = (s.formant_near(voice, 110, 2600) for voice in voices)
    assert s.cents(high, low) == pytest.approx(400, abs=70)


def test_the_pitch_can_come_from_outside():
    sound, inside = s.vowel(220, 0.5), Voices(intervals=[4, 7])
    outside = Voices(intervals=[4, 7], external=1)
    hz = PitchDetect().process(sound).hz
    assert np.array_equal(outside.process(sound, hz=hz), inside.process(sound))


def test_mistakes_change_nothing(play):
    voices = Voices(voices=2, intervals=[3, None])
    for change, cause in [
        ({"voices": 3}, "only at creation"),
        ({"intervals": [1, 2, 3]}, "3 values, but the number of voices is 2"),
        ({"notes": [60, 200]}, "notes must be 0 to 127"),
        ({"formant": range(13)}, "at most 12 values"),
    ]:
        with pytest.raises(DescantError, match=cause):
            voices.set(**change)
    assert repr(voices) == "Voices(sample_rate=44100, voices=2, intervals=(3.0, None))"
    assert play("voices~ 9", outlets="~~~~").errors == [
        "voices~: voices must be a whole number from 1 to 8, not 9"
    ]
