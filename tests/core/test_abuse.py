"""Any messages at all, and objects that come and go, in a Pd under AddressSanitizer and UBSan."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import sounds as s
from classes import BUSY, BY_NAME, CLASSES, OBJECTS, actions, box, boxes, run
from descant import DescantError, pd
from descant.pd.patchtext import Canvas
from panels import Panel
from sounds import BUILD, ROOT

SANITIZED = BUILD / "sanitized"
PATH = [SANITIZED / "descant", SANITIZED / "tests"]
SOUND = np.r_[s.melody([40, 62, 88], 0.08), s.noise(0.03, 50), s.silence(0.03), s.vowel(200, 0.2)]

# The examples are the same in every run. DESCANT_EXAMPLES=500 looks much further.
EFFORT = int(os.environ.get("DESCANT_EXAMPLES", "4"))
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=EFFORT)
SEEDED = settings(SEEDED, suppress_health_check=list(HealthCheck))

EXTREMES = [0, -1, 0.5, 1e-38, 1e-45, 127, 128, 2**31, -(2**31) - 1, 1e38, -1e38, 1e300]
WORDS = ["-", "auto", "C", "h#", "maj", "min7", "%s%n", "$1", "é♭", "x" * 300, "chords.txt"]
ANYTHING = st.sampled_from([*EXTREMES, *WORDS]) | st.integers(-30, 130)
FILES = sorted(path.name for path in (ROOT / "patches/tables").iterdir())


def allowed(row):
    ends = st.sampled_from(row.choices or (row.minimum, row.maximum))
    value = ends | st.integers(int(row.minimum), int(row.maximum))
    value |= st.floats(row.minimum, row.maximum)
    return st.lists(value, max_size=5) if row.is_list else st.tuples(value)


def messages_for(cls, *more):
    """Mostly messages that will be taken, so that the module gets into unusual states."""
    named = [*actions(cls), ("clear", 0), ("latency", 0), ("panic", 0), ("curve", 1), *more]
    named = [(name, 3 if count < 0 else count) for name, count in named]
    taken = [(row.name, allowed(row)) for row in cls.parameters.values()]
    taken += [(name, st.lists(ANYTHING, min_size=n, max_size=n)) for name, n in named]
    taken += [(name, st.lists(st.integers(0, 100), min_size=n, max_size=n)) for name, n in named]
    taken += [("read", st.tuples(st.sampled_from(FILES)))]
    fitting = st.sampled_from(taken).flatmap(lambda pair: st.tuples(st.just(pair[0]), pair[1]))
    names = st.sampled_from([name for name, _ in taken] + ["float", "list", "symbol", "bang", "?"])
    return st.one_of(fitting, fitting, st.tuples(names, st.lists(ANYTHING, max_size=40)))


def timed(messages, seconds):
    step = seconds / max(1, len(messages))
    return [(k * step, [name, *values]) for k, (name, values) in enumerate(messages)]


@pytest.mark.parametrize("cls", CLASSES)
@settings(SEEDED, max_examples=4 * EFFORT)
@given(st.data(), st.sampled_from([8000, 44100, 192000]))
def test_a_refused_message_changes_nothing_and_the_sound_stays_finite(cls, data, rate):
    module = cls(rate)
    for k, (name, values) in enumerate(data.draw(st.lists(messages_for(cls), min_size=20))):
        before = module.settings
        try:
            module.set(**{name: values}) if name in cls.parameters else module._act(name, *values)
        except DescantError:
            assert module.settings == before
        if cls._class.process:
            assert np.isfinite(run(module, np.roll(SOUND, -700 * k)[:700])[0]).all()


@pytest.fixture(scope="module")
def sanitized(tmp_path_factory):
    """While it lasts, Pd runs under the sanitizers. An error there ends Pd, which is a PdError."""
    if sys.platform != "linux":
        pytest.skip("preloads the sanitizer's runtime")
    assert SANITIZED.is_dir(), "the sanitized library is not built: run `make test`"
    needed = subprocess.check_output(["ldd", SANITIZED / "tests/replay"], text=True).split()
    runtime = next(word for word in needed if word.startswith("/") and "asan" in word)
    wrapper = tmp_path_factory.mktemp("sanitized") / "pd"
    # Pd does not free what it holds at its exit. The soak run looks for leaks.
    start = f"ASAN_OPTIONS=detect_leaks=0 LD_PRELOAD={runtime} exec {pd.process.find_pd()}"
    wrapper.write_text(f'#!/bin/sh\n{start} "$@"\n')
    wrapper.chmod(0o755)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PD", str(wrapper))
        yield


def test_the_sanitizers_are_at_work(sanitized, monkeypatch):
    symbols = subprocess.check_output(["nm", "-D", PATH[0] / "voices~.pd_linux"], text=True)
    assert "__asan_report_load4" in symbols
    assert "__ubsan_handle_float_cast_overflow_abort" in symbols
    monkeypatch.setenv("LSAN_OPTIONS", "verbosity=1")
    assert "AddressSanitizer" in pd.run("voices~", path=PATH).console


@pytest.mark.parametrize(("cls", "text"), boxes(OBJECTS, BUSY))
@SEEDED
@given(st.data(), st.sampled_from([8000, 44100, 96000]))
def test_pd_survives_any_messages(sanitized, cls, text, data, rate):
    messages = timed(data.draw(st.lists(messages_for(cls), min_size=60)), len(SOUND) / rate)
    inputs, outlets = [SOUND] * cls()._inputs, "~" * cls()._outputs
    options = {"seconds": len(SOUND) / rate, "sample_rate": rate, "path": PATH}
    result = pd.run(text, *inputs, outlets=outlets, messages=messages, **options)
    assert np.isfinite(result.signals).all()
    assert not [error for error in result.errors if "stack overflow" in error]


@SEEDED
@given(st.data())
def test_the_instrument_survives_any_messages(sanitized, tmp_path_factory, data):
    cls = BY_NAME["descant-live"]
    drawn = data.draw(st.lists(messages_for(cls, ("preset", 1), ("store", 2)), min_size=150))
    messages = timed([message for message in drawn if message[0] != "record"], 1)
    live = Panel(PATH[0] / "descant-live.pd", cls.pd_name, tmp_path_factory.mktemp("live"))
    result = live(np.tile(SOUND, 2), messages=["input microphone", *messages])
    assert np.abs(result.signals).max() <= 1
    assert not [error for error in result.errors if "stack overflow" in error]


@pytest.mark.parametrize("cls", OBJECTS)
def test_objects_come_and_go_while_dsp_runs_whatever_their_arguments(sanitized, cls):
    assert pd.check(box(cls, BUSY), only="lifecycle, arguments", path=PATH, patience=10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("descant_spell", "chord 60 64 67 72"),
        ("descant_params vibrato~", "clear"),
        ("descant_presets vibrato~", "unknown"),
    ],
)
def test_a_message_that_feeds_back_without_end_is_stopped(sanitized, tmp_path, text, message):
    loop = Canvas()
    again = loop.add(message, loop.add("loadbang"), kind="msg")
    loop.connect(loop.add("t b", loop.add(text, again)), 0, again, 0)
    (tmp_path / "loop.pd").write_text(loop.text())
    [error] = set(pd.run(tmp_path / "loop.pd", outlets="", path=PATH).errors)
    assert "feed back" in error


@pytest.mark.parametrize("folder", sorted(ROOT.glob("tests/fuzz/*/")), ids=lambda path: path.name)
def test_the_fuzzers_seeds_and_finds_are_harmless(sanitized, folder):
    command = [SANITIZED / "tests/replay", *folder.iterdir()]
    done = subprocess.run(command, env={"DESCANT_FORMAT": folder.name}, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
