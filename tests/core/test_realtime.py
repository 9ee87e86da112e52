"""What every object must stand on stage. These tests walk the classes, so a new one is covered."""

import numpy as np
import pytest

import sounds as s
from classes import (
    BUSY,
    EXTERNALS,
    LISTENERS,
    PROCESSORS,
    STEADY,
    WAYS,
    box,
    boxes,
    object_name,
    run,
    those_of,
    words,
)
from descant import pd
from sounds import BUILD, LIBRARY, RATE

PHRASE = np.r_[s.melody([48, 67], 0.12), s.noise(0.03), s.silence(0.05), s.guitar_chord(9)[:9000]]


def assert_passes(text, checks, **keywords):
    if text.startswith("twin~") and not (BUILD / "tests/twin~.pd_linux").exists():
        pytest.skip("the twins are built only on Linux")
    path = [LIBRARY, BUILD / "tests"]
    report = pd.check(text, only=checks, sound=PHRASE, strict=True, path=path, **keywords)
    assert report


@pytest.mark.parametrize(("cls", "text"), boxes(PROCESSORS, BUSY))
def test_no_choice_or_end_of_a_range_allocates_locks_or_touches_a_file(cls, text):
    messages, now = [], 0.5
    for row in cls.parameters.values():
        values = row.choices or (row.minimum, row.maximum)
        for value in [*values, BUSY.get(row.name, row.default)]:
            messages.append((now, words(row.name, value)))
            now += 0.25 if row.choices else 0.1
    assert_passes(text, "realtime, buffers", messages=messages)


@pytest.mark.parametrize(("cls", "way"), WAYS)
def test_blocks_rates_neighbours_and_silence_do_no_harm(cls, way):
    """Denormal numbers are what would raise the CPU in silence. `make bench` times it."""
    twin = "" if object_name(cls) in EXTERNALS else "twin~ "
    checks = "denormals" if way else "denormals, blocks, rates, instances"
    assert_passes(twin + box(cls, BUSY | way), checks)


# A hall rings on and wanders. The instrument is the harmonizer between a hall and two limiters.
STEADY_LISTENERS = [
    cls for cls in LISTENERS if cls.pd_name not in ("descant_reverb~", "descant-live")
]


def character(signal, rate):
    """What should not depend on the rate: a steady value, or the strong frequencies."""
    if np.std(signal) <= 0.05 * abs(np.mean(signal)) or s.rms(signal) < 1e-3:
        return np.mean(signal)
    hz, level = s.spectrum(signal, rate)
    return hz[level.argmax()], hz[level > 0.3 * level.max()]


def assert_alike(signal, rate, reference):
    ours, theirs = character(signal, rate), character(reference, RATE)
    if isinstance(theirs, tuple):
        assert np.abs(s.cents(ours[1], theirs[0])).min() < 3
        assert np.abs(s.cents(theirs[1], ours[0])).min() < 3
        assert s.db(s.rms(signal) / s.rms(reference)) == pytest.approx(0, abs=1.5)
    else:
        assert ours == pytest.approx(theirs, rel=0.02, abs=1e-3)


def sound_for(cls, seconds, rate=RATE):
    """One note, 30 cents sharp. Whatever has no signal to give is taken to listen for chords."""
    if cls()._outputs:
        return s.tone(s.hz_of(57.3), seconds, range(1, 6), rate)
    return sum(s.tone(s.hz_of(note), seconds, range(1, 6), rate) for note in (45, 52, 60)) / 3


def last_word(events):
    """The latest message from the first outlet, without a velocity."""
    said = [(event.selector, event.atoms[0:1]) for event in events if event.outlet == 0]
    return said[-1:]


def steady(cls, sound, rate=RATE):
    return run(cls(rate, **those_of(cls, STEADY)), sound, np.zeros(len(sound)))


@pytest.mark.parametrize("cls", STEADY_LISTENERS)
@pytest.mark.parametrize("rate", [8000, 11025, 22050, 48000, 88200, 192000])
def test_the_pitch_is_right_at_every_rate(cls, rate):
    wanted, said = steady(cls, sound_for(cls, 1))
    signals, events = steady(cls, sound_for(cls, 1, rate), rate)
    assert last_word(events) == last_word(said)
    for signal, reference in zip(signals, wanted, strict=True):
        assert_alike(s.during(signal, 0.5, 1, rate), rate, s.during(reference, 0.5, 1))


@pytest.mark.parametrize("cls", STEADY_LISTENERS)
def test_the_pitch_stays_right_when_pd_changes_the_rate_in_a_note(play, cls):
    blocks = ["128 1 2", "32 1 0.5"]
    outputs = cls()._outputs
    sound = sound_for(cls, len(blocks))
    wanted, said = steady(cls, sound)
    changes = [(time, f"; descant-block set {block}") for time, block in enumerate(blocks)]
    options = {"outlets": "~" * outputs + "m", "block": blocks[0], "messages": changes[1:]}
    result = play(box(cls, STEADY), sound, **options)
    assert result.errors == []
    for end in range(1, len(blocks) + 1):
        heard = [(m.atoms[0], m.atoms[1:2]) for m in result.messages if m.time < end]
        assert heard[-1:] == last_word(said)
        for signal, reference in zip(result.signals, wanted, strict=True):
            assert_alike(s.during(signal, end - 0.5, end), RATE, reference[-RATE // 2 :])


HARM = {
    "NaN": lambda sound: np.full_like(sound, np.nan),
    "infinity": lambda sound: np.where(sound > 0, np.inf, -np.inf),
    "denormals": lambda sound: 1e-40 * sound,
    "DC": lambda sound: np.ones_like(sound),
    "+60 dB": lambda sound: 1000 * sound / np.abs(sound).max(),
    "+60 dB of noise": lambda sound: s.noise(len(sound) / RATE, 300),
}


@pytest.mark.parametrize(("cls", "way"), [way for way in WAYS if way.values[0] in STEADY_LISTENERS])
@pytest.mark.parametrize("level", [1, 0.03])
def test_it_has_recovered_200_ms_after_harmful_input(cls, way, level):
    sound = level * sound_for(cls, 1.2)
    start, end, recovered = (round(time * RATE) for time in (0.4, 0.7, 0.9))

    def hear(sound, others):
        return run(cls(**those_of(cls, STEADY), **way), sound, others)

    wanted, said = hear(sound, np.zeros(len(sound)))
    for name, harm in HARM.items():
        spoilt, others = sound.copy(), np.zeros(len(sound))
        spoilt[start:end] = others[start:end] = harm(sound[start:end])
        signals, events = hear(spoilt, others)
        assert np.isfinite(signals).all(), name
        assert last_word([e for e in events if e.time < 0.9]) == last_word(said), name
        assert last_word(events) == last_word(said), name
        for signal, reference in zip(signals, wanted, strict=True):
            assert_alike(signal[recovered:] / level, RATE, reference[recovered:] / level)
            first = slice(recovered, recovered + RATE // 20)
            assert s.rms(signal[first]) == pytest.approx(s.rms(reference[first]), 0.3, 1e-4), name


@pytest.mark.parametrize("cls", [cls for cls in LISTENERS if cls not in STEADY_LISTENERS])
@pytest.mark.parametrize("rate", [8000, 96000])
def test_a_hall_sings_again_after_harmful_input_and_dies_away_to_exact_zeros(cls, rate):
    hall = cls(rate, **those_of(cls, {"reverb": 1, "decay": 0.3, "reverb_decay": 0.3}))
    tone = s.tone(220, 1, rate=rate)
    for harm in HARM.values():
        assert np.isfinite(run(hall, harm(tone[: rate // 10]))[0]).all()
    left = run(hall, np.r_[tone, s.silence(2.5, rate)])[0][0]
    assert 0.05 < s.rms(s.during(left, 0.8, 1, rate)) < 1
    assert not left[-rate // 2 :].any()


FEEDING_BACK = [
    cls for cls in STEADY_LISTENERS if any("feedback" in name for name in cls.parameters)
]


@pytest.mark.parametrize("cls", FEEDING_BACK)
@pytest.mark.parametrize("delay_ms", [0.02, 10])
def test_maximum_feedback_stays_bounded_and_dies_away_to_exact_zeros(cls, delay_ms):
    settings = {name: row.maximum for name, row in cls.parameters.items() if "feedback" in name}
    settings |= those_of(cls, {"time": delay_ms, **{f"delay{k}": delay_ms for k in range(1, 5)}})
    # 100 Hz comes round in phase. At a feedback of 0.95 it can grow twentyfold, and no more.
    signals, _ = run(cls(**settings), np.r_[s.tone(100, 4), s.silence(8)])
    assert 1 < np.abs(signals).max() <= 20 * 0.5 * 1.01
    assert not signals[:, -RATE:].any()
