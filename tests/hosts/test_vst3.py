"""The plug-in in three hosts that others wrote, against the core's own output."""

import itertools
import os
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

import descant
import singers
import sounds as s
from classes import BY_NAME
from descant.pd.patchtext import read_atoms
from sounds import BUILD, RATE, ROOT

minihost = pytest.importorskip("minihost", reason="needs the hosts extra")
pedalboard = pytest.importorskip("pedalboard", reason="needs the hosts extra")
BUNDLE = str(BUILD / "descant.vst3")
RELEASED = ROOT / "tests/released"
SCANNERS = sorted(Path("/usr/lib").glob("ardour*/ardour-vst3-scanner"))
LIVE = BY_NAME["descant-live"]
BACKING = {"mode": "auto", "humanize": 0.4, "align": 1, "volume": 0}
BACKING |= {"delay1": 12, "delay2": 24, "delay3": 6, "delay4": 18}
SINGING = singers.singer_at(RATE, 2)[: 160 * 512]


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("DESCANT_HOME", str(tmp_path))
    (tmp_path / "tables").mkdir()
    return tmp_path


def core(sound, rate=RATE, guitar=None, at=(), **settings):
    """`at` has pairs of a frame and what to do there."""
    live = LIVE(rate, **BACKING | settings)
    guitar = np.zeros_like(sound) if guitar is None else guitar
    pieces, start = [], 0
    for end, change in [*at, (len(sound), id)]:
        pieces.append(live._process([sound[start:end], guitar[start:end]])[0][:2])
        change(live)
        start = end
    return np.hstack(pieces)


def position(plugin, name, text):
    index = plugin.find_param(name)
    return index, plugin.param_from_text(index, str(text))


def harmonizer(rate=RATE, block=512, channels=2, sidechain=0, **knobs):
    plugin = minihost.Plugin(BUNDLE, rate, block, channels, 2, sidechain)
    for name, text in knobs.items():
        plugin.set_param(*position(plugin, name.replace("_", " "), text))
    return plugin


def render(plugin, sound, guitar=None, midi=(), automation=()):
    """The rows of `midi` and `automation` begin with a frame."""
    size, blocks = plugin.max_block_size, []
    for start in range(0, len(sound), size):
        voice = np.tile(sound[start : start + size], (plugin.num_input_channels, 1))
        blocks.append(np.zeros((2, voice.shape[1]), np.float32))
        due = (
            [(frame - start, *rest) for frame, *rest in rows if start <= frame < start + size]
            for rows in (midi, automation)
        )
        if guitar is None:
            plugin.process_auto(voice, blocks[-1], *due)
        else:
            plugin.process_sidechain(
                voice, blocks[-1], np.tile(guitar[start : start + size], (2, 1))
            )
    return np.hstack(blocks)


def assert_same(ours, theirs):
    assert s.rms(theirs) > 0.01
    assert np.abs(ours - theirs).max() < 1e-6


@pytest.mark.parametrize(
    ("rate", "block", "channels"),
    [(44100, 512, 2), (48000, 37, 1), (96000, 4096, 2), (22050, 64, 1)],
)
def test_minihost_gives_the_cores_output(rate, block, channels):
    sound, plugin = singers.singer_at(rate, 2), harmonizer(rate, block, channels)
    assert_same(render(plugin, sound), core(sound, rate))
    assert plugin.latency_samples == LIVE(rate, **BACKING).latency


@pytest.fixture(scope="module")
def boards():
    """pedalboard takes seconds to try every parameter."""
    names = ("harmonizer", "tuner")
    loaded = [pedalboard.load_plugin(BUNDLE, plugin_name=f"descant {name}") for name in names]
    return {name: (each, each.preset_data) for name, each in zip(names, loaded, strict=True)}


def fresh(boards, name):
    plugin, preset = boards[name]
    plugin.preset_data = preset
    return plugin


@pytest.mark.parametrize(("rate", "block"), [(44100, 8192), (48000, 100), (88200, 1024)])
def test_pedalboard_gives_the_cores_output_with_the_latency_taken_out(boards, rate, block):
    sound = singers.singer_at(rate, 2)
    voices, tuner = fresh(boards, "harmonizer"), fresh(boards, "tuner")
    voices.key, tuner.key, tuner.scale = "G", "D", "minor"
    corrector = descant.PitchCorrect(rate, key="D", scale="minor")
    tuned = np.tile(corrector._process([sound])[0][0], (2, 1))
    for plugin, wanted in ((voices, core(sound, rate, key="G")), (tuner, tuned)):
        got = plugin.process(np.tile(sound, (2, 1)), rate, buffer_size=block)
        late = plugin.reported_latency_samples
        assert_same(got[:, :-late], wanted[:, late:])


@pytest.mark.parametrize("knobs", [{}, {"engine": "pv"}, {"lookahead_ms": 10}, {"bypass": True}])
def test_the_lead_is_as_late_as_is_reported(boards, knobs):
    click, plugin = np.r_[s.silence(0.1), 0.5, s.silence(0.3)], fresh(boards, "harmonizer")
    for name, value in {"wet": 0, **knobs}.items():
        setattr(plugin, name, value)
    heard = plugin.process(np.tile(click, (2, 1)).astype(np.float32), RATE)[0]
    assert np.abs(heard).argmax() == click.argmax()


def test_midi_notes_and_the_pedal_act_on_their_frames():
    notes = [(3000, 144, 64, 100), (20011, 144, 67, 90), (50007, 128, 64, 0)]
    keys = [(frame, lambda live, row=row: live._act("midi", *row)) for frame, *row in notes]
    got = render(harmonizer(mode="midi"), SINGING, midi=notes)
    assert_same(got, core(SINGING, at=keys, mode="midi"))
    pedalled = render(harmonizer(mode="midi"), SINGING, midi=[(0, 176, 64, 127), *notes])
    assert np.array_equal(pedalled[:, :50007], got[:, :50007])
    assert not np.array_equal(pedalled, got)


def test_the_side_chain_is_the_guitar():
    guitar = s.guitar_chord(5, "min", seconds=2)[: len(SINGING)].astype(np.float32)
    got = render(harmonizer(sidechain=2, mode="chord"), SINGING, guitar)
    assert_same(got, core(SINGING, guitar=guitar, mode="chord"))
    assert s.rms(got - core(SINGING, mode="chord")) > 0.01


def test_automation_acts_on_its_frame():
    plugin = harmonizer()
    lanes = [(10001, "wet", 0.25), (30333, "key", "E"), (41000, "reverb", 0.5)]
    points = [(frame, *position(plugin, name, value)) for frame, name, value in lanes]
    changes = [(frame, lambda live, a={k: v}: live.set(**a)) for frame, k, v in lanes]
    assert_same(render(plugin, SINGING, automation=points), core(SINGING, at=changes))


def test_the_delays_follow_the_hosts_tempo():
    plugin, division = harmonizer(), LIVE.parameters["division"].choices[-1]
    plugin.set_param(*position(plugin, "division", division))
    plugin.set_transport(93)
    assert_same(render(plugin, SINGING), core(SINGING, tempo=93, division=division))


def test_bypass_fades_to_the_input():
    plugin, tone = harmonizer(), s.sine(220).astype(np.float32)
    got = render(plugin, tone, automation=[(20000, *position(plugin, "bypass", "on"))])[0]
    late = plugin.latency_samples
    assert got[24000:] == pytest.approx(tone[24000 - late : -late], abs=1e-5)
    assert s.sharpest_corner(got[19900:22000]) < 1.5 * s.sharpest_corner(got[10000:19900])


def test_pedalboard_learns_of_a_new_lookahead_once_that_is_still(boards):
    plugin, quiet = fresh(boards, "harmonizer"), np.zeros((2, RATE // 2), np.float32)
    plugin.process(quiet, RATE, buffer_size=512)
    for ms in (10, 30):
        before = plugin.reported_latency_samples
        plugin.lookahead_ms = ms
        assert plugin.reported_latency_samples == before
        plugin.process(quiet, RATE, buffer_size=512, reset=False)
        assert plugin.reported_latency_samples == LIVE(lookahead=ms).latency


def test_the_programs_are_the_instruments_presets():
    plugin, presets = harmonizer(), (ROOT / "patches/tables/descant-presets.txt").read_text()
    names = [plugin.get_program_name(number) for number in range(plugin.num_programs)]
    assert names == re.findall(r"^preset \d+ (.*)", presets, re.MULTILINE)
    sounds = []
    for number in range(len(names)):
        plugin = harmonizer()
        plugin.program = number
        sounds.append(render(plugin, SINGING))
    assert all(s.rms(a - b) > 1e-3 for a, b in itertools.combinations(sounds, 2))


def test_parameters_keep_their_ids_and_understand_their_own_words():
    plugin = harmonizer()
    knobs = [plugin.get_param_info(index) for index in range(plugin.num_params)]
    released = (RELEASED / "plugin-ids-0.3.0.txt").read_text().splitlines()
    assert set(released) <= {f"{knob['id']} {knob['name']}" for knob in knobs}
    assert len({knob["id"] for knob in knobs}) == len(knobs)
    for index, place in itertools.product(range(len(knobs)), (0, 0.3, 0.77, 1)):
        text = plugin.param_to_text(index, place)
        assert plugin.param_to_text(index, plugin.param_from_text(index, text)) == text


def automation_map():
    """Each parameter's id and name, and its value at eleven positions."""
    plugin = harmonizer()
    for index in range(plugin.num_params):
        values = (plugin.param_to_text(index, tenth / 10) for tenth in range(11))
        yield "{id} {name}: ".format(**plugin.get_param_info(index)) + ", ".join(values)


def test_saved_automation_gives_the_values_that_it_gave():
    released = (RELEASED / "plugin-values-0.3.0.txt").read_text().splitlines()
    assert list(automation_map())[: len(released)] == released


def test_a_state_restores_the_sound_on_a_machine_without_its_table(home):
    rows = (ROOT / "patches/tables/chords.txt").read_text()
    (home / "tables/chords.txt").write_text(
        re.sub(r"(?m)^(\d+), (\S+ ){4}", r"\1, -12 - - - ", rows)
    )
    knobs = {"mode": "major", "key": "A", "reverb": 0.4, "formant_2": -3}
    saved = harmonizer(**knobs)
    state, wanted = saved.get_state(), render(saved, SINGING)
    (home / "tables/chords.txt").unlink()
    assert s.rms(render(harmonizer(**knobs), SINGING) - wanted) > 0.01
    restored = harmonizer(block=100)
    restored.set_state(state)
    assert_same(render(restored, SINGING), wanted)


def state_of(plugin):
    """The first chunk of a .vstpreset file."""
    preset = plugin.preset_data
    return preset[48 : struct.unpack_from("<q", preset, 40)[0]]


def offer(plugin, state):
    end = 48 + len(state)
    index = b"List" + struct.pack("<i4sqq", 1, b"Comp", 48, len(state))
    try:
        plugin.preset_data = plugin.preset_data[:40] + struct.pack("<q", end) + state + index
    except RuntimeError:
        return False
    return True


@pytest.mark.parametrize("name", ["harmonizer", "tuner"])
@pytest.mark.parametrize("version", [1, 2])
def test_a_released_state_opens_whole(boards, name, version):
    plugin = fresh(boards, name)
    released = (RELEASED / f"plugin-{version}-{name}.txt").read_bytes()
    assert offer(plugin, released)
    lines = [read_atoms(line) for line in state_of(plugin).decode().splitlines()]
    assert all(read_atoms(line) in lines for line in released.decode().splitlines()[1:-1])


@pytest.mark.skipif(not SCANNERS, reason="needs Ardour")
def test_ardours_scanner_accepts_both_effects(home):
    settings = {"LD_LIBRARY_PATH": str(SCANNERS[-1].parent), "XDG_CACHE_HOME": str(home)}
    done = subprocess.run(
        [SCANNERS[-1], "-f", BUNDLE], env=os.environ | settings, capture_output=True, text=True
    )
    assert done.returncode == 0
    assert re.findall("Found Plugin: descant (.*)", done.stdout) == ["harmonizer", "tuner"]
