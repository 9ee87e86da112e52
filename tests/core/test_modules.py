"""What every module promises. These tests walk the parameter tables, so a new one is covered."""

import copy
import itertools
import re

import numpy as np
import pytest

import descant
import sounds as s
from classes import (
    CLASSES,
    LISTENERS,
    OBJECTS,
    PROCESSORS,
    busy,
    object_name,
    run,
    words,
)
from descant import DescantError
from sounds import RATE

SOUND = np.r_[s.melody([55, 62], 0.15), s.noise(0.05), s.silence(0.15), s.vowel(330, 0.15)]


def in_blocks(processor, sound, sizes):
    edges = itertools.accumulate(itertools.cycle(sizes))
    blocks = np.split(sound, list(itertools.takewhile(lambda edge: edge < len(sound), edges)))
    signals, events = zip(*(run(processor, block) for block in blocks), strict=True)
    return np.hstack(signals), list(itertools.chain(*events))


@pytest.mark.parametrize("module", PROCESSORS)
@pytest.mark.parametrize("sizes", [[7, 0, 64, 333, 2], [2**k for k in range(13)]])
def test_output_does_not_depend_on_the_blocks(module, sizes):
    whole, events = run(busy(module), SOUND)
    cut, cut_events = in_blocks(busy(module), SOUND, sizes)
    # A follower says nothing until it has a score.
    assert whole.any() or events or module not in LISTENERS or module.pd_name == "scorefollow~"
    assert np.array_equal(whole, cut)
    assert events == cut_events


@pytest.mark.parametrize("module", PROCESSORS)
def test_reset_makes_it_as_new(module):
    processor = busy(module)
    first, events = run(processor, SOUND)
    processor.reset()
    second, second_events = run(processor, SOUND)
    assert np.array_equal(first, second)
    assert events == second_events


@pytest.mark.parametrize("module", PROCESSORS)
def test_nan_and_infinity_count_as_silence(module):
    spoilt, muted = SOUND.copy(), SOUND.copy()
    spoilt[5000:5003] = np.nan, np.inf, -np.inf
    muted[5000:5003] = 0
    (signals, events), wanted = run(busy(module), spoilt), run(busy(module), muted)
    assert np.array_equal(signals, wanted[0])
    assert events == wanted[1]


@pytest.mark.parametrize("module", PROCESSORS)
@pytest.mark.parametrize("rate", [8000, 192000])
def test_every_parameter_can_reach_both_ends_while_playing(module, rate):
    processor, sound = busy(module, rate), s.vowel(220, 0.06, rate)
    for row in module.parameters.values():
        for value in row.choices or (row.minimum, row.maximum):
            impossible = [("min", row.maximum), ("max", row.minimum)]
            impossible += [("range", value), ("steps", 0)]
            if not row.fixed and (row.name, value) not in impossible:
                processor.set(**{row.name: value})
                assert np.isfinite(run(processor, sound)[0]).all()


@pytest.mark.parametrize("module", CLASSES)
def test_a_bad_value_changes_nothing_in_python(module):
    instance = module()
    before, (first, *_) = instance.settings, module.parameters.values()
    for row in module.parameters.values():
        for bad in [row.maximum + 1, row.minimum - 1, float("nan"), float("inf"), "H", None]:
            with pytest.raises(
                DescantError, match=f"{row.name} must be {re.escape(row.allowed)}, not"
            ):
                instance.set(**{first.name: first.maximum, row.name: bad})
    with pytest.raises(
        DescantError, match=f"unknown name '{first.name}x'; the nearest: {first.name}"
    ):
        instance.set(**{f"{first.name}x": 1})
    assert instance.settings == before


@pytest.mark.parametrize("module", OBJECTS)
def test_a_bad_value_gets_one_error_and_changes_nothing_in_pd(play, module):
    rows = module.parameters.values()
    bad = [(row, value) for row in rows for value in [f"{row.maximum + 1:g}", "H"]]
    messages = ["print", *(f"{row.name} {value}" for row, value in bad), "print"]
    result = play(object_name(module), outlets="", messages=messages)
    assert len(result.errors) == len(bad)
    for error, (row, value) in zip(result.errors, bad, strict=True):
        assert error.replace("'", "").split(". For more")[0] == (
            f"{module.pd_name}: {row.name} must be {row.allowed}, not {value}"
        )
    printed = [line for line in result.console.splitlines() if line.startswith(module.pd_name)]
    assert printed[: len(rows) + 1] == printed[len(rows) + 1 :] != []


@pytest.mark.parametrize("module", OBJECTS)
def test_flags_messages_and_keywords_set_the_same_thing(play, module):
    row = [row for row in module.parameters.values() if row.name != "separate"][-1]
    value = module(**{row.name: row.maximum}).settings[row.name]
    setting = words(row.name, value)
    for text, first in [
        (f"{object_name(module)} -{setting}", []),
        (object_name(module), [setting]),
    ]:
        result = play(text, outlets="", messages=[*first, "clear", "print"])
        assert f"{module.pd_name}: {setting}" in result.console
        assert result.errors == []


@pytest.mark.parametrize("module", OBJECTS)
def test_latency_is_the_same_in_pd_and_python(play, module):
    last = module()._outputs + module._class.outlets
    result = play(object_name(module), outlets="-" * last + "m", messages=["latency"])
    assert result.sent("latency") == [(pytest.approx(1000 * module().latency / RATE, abs=1e-3),)]


@pytest.mark.parametrize(
    ("text", "cause", "kept"),
    [
        ("harmonizer~ -key H -wet 0.2", "key must be", "wet 0.2"),
        ("harmonizer~ -min 2000 -key D", "min (2000 Hz) must be below max", "key D"),
        ("dlshift~ -window -splice 0", "window takes one value", "splice 0"),
        ("dlshift~ 3 4", "a -flag with its value, not 4", "transpose 3"),
        ("pitchdetect~ -minimum 80 -hold 1", "unknown name 'minimum'", "hold 1"),
    ],
)
def test_a_bad_flag_gets_one_error_and_the_others_hold(play, text, cause, kept):
    result = play(text, outlets="", messages=["print"])
    [error] = result.errors
    assert cause in error
    assert kept in result.console


def test_a_rate_out_of_range_is_refused(play):
    with pytest.raises(DescantError, match="8000 to 192000 Hz, not 4000"):
        descant.DlShift(4000)
    result = play("dlshift~", SOUND, block="512 1 8")
    assert result.errors == ["dlshift~: the sample rate must be 8000 to 192000 Hz, not 352800"]
    assert not result.signals[0].any()


def test_arrays_of_the_wrong_shape_are_refused():
    with pytest.raises(DescantError, match=r"channels.*\(10, 2, 2\)"):
        descant.Harmonizer().process(np.zeros((10, 2, 2)))
    with pytest.raises(DescantError, match="equally long, not 10, 3"):
        descant.DlShift().process(np.zeros(10), np.zeros(3))
    with pytest.raises(DescantError, match=r"\(frames, 4\)"):
        descant.QuadDelay().process(np.zeros(10))
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(descant.DlShift())
