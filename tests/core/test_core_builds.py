"""The core as each compiler and processor runs it, with no host. See machines.py."""

import contextlib
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import descant
import machines
import sounds as s
from descant.pd.patchtext import read_atoms

QEMU_ARM = ("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu")
# What starts a program, and the kernels that it must choose where the processor is known.
EMULATED = {
    "Linux-amd64": ((), None),
    "Linux-amd64 without AVX": (("qemu-x86_64", "-cpu", "qemu64"), "sse2"),
    "Linux-arm64": (QEMU_ARM, "neon"),
    "Windows-amd64": (("wine",), None),
}
TONE = s.tone(s.hz_of(57), 0.6)


@dataclass
class Core:
    build: Path = s.BUILD
    launcher: tuple[str, ...] = ()
    kernels: str | None = None

    def run(self, program, *arguments, folder=None):
        path = self.build / "tests" / (program + (".exe" if "wine" in self.launcher else ""))
        command = [*self.launcher, path, *arguments]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    def play(self, folder, name, *messages, sound=TONE):
        """The module's outputs, and its events."""
        sound[: len(sound) // 64 * 64].tofile(folder / "in.raw")
        events = self.run("run_module", name, "in.raw", "out.raw", *messages, folder=folder)
        samples = np.fromfile(folder / "out.raw", np.float32)
        return samples.reshape(len(sound) // 64 * 64, -1).T, events


@pytest.fixture(scope="module", params=machines.chosen(EMULATED) if machines.CROSS else ["native"])
def core(request, tmp_path_factory):
    if request.param == "native":
        yield Core()
        return
    launcher, kernels = EMULATED[request.param]
    if launcher:
        machines.need(launcher[0])
    with contextlib.ExitStack() as stack:
        if "wine" in launcher:
            stack.enter_context(machines.wine(tmp_path_factory.mktemp("wine")))
        yield Core(machines.PLATFORMS[request.param.split()[0]].build_folder, launcher, kernels)


def choices(pd_name, parameter):
    module = next(each for each in descant.MODULES.values() if each.pd_name == pd_name)
    return module.parameters[parameter].choices


def cents_off(signal, midi):
    return abs(s.cents_off(s.during(signal, 0.3, 0.58), midi))


def test_the_right_kernels_are_chosen_and_agree_with_the_scalar_ones(core):
    *rows, chosen = (line.split() for line in core.run("check_kernels"))
    assert all(float(error) < 1e-4 for _, _, error in rows), rows
    native = Core().run("check_kernels")[-1].split()[0]
    assert chosen[0] == rows[-1][0] == (core.kernels or native)


def test_avx2_is_used_if_and_only_if_linux_reports_it():
    cpuinfo = Path("/proc/cpuinfo")
    if not cpuinfo.exists():
        pytest.skip("reads /proc/cpuinfo")
    reported = {"avx2", "fma"} <= set(cpuinfo.read_text().split())
    assert Core().run("check_kernels")[-1].startswith("avx2") == reported


@pytest.mark.parametrize("method", choices("pitchdetect~", "method"))
def test_the_pitch_is_found(core, tmp_path, method):
    outputs, events = core.play(tmp_path, "pitchdetect~", f"method {method}")
    assert np.abs(s.cents(s.during(outputs[0], 0.2, 0.58), 220)).max() < 5
    assert [event.split()[:2] for event in events] == [["note", "57"]]


@pytest.mark.parametrize("name", ["dlshift~", "psolashift~", "pvshift~", "harmshift~"])
def test_a_tone_is_shifted(core, tmp_path, name):
    outputs, _ = core.play(tmp_path, name, "transpose 4")
    assert cents_off(outputs[0], 61) < 5
    assert 0.5 < s.rms(s.during(outputs[0], 0.3, 0.58)) / s.rms(TONE) < 2


@pytest.mark.parametrize("engine", choices("voices~", "engine"))
def test_each_voice_sings_its_interval(core, tmp_path, engine):
    outputs, _ = core.play(tmp_path, "voices~", f"engine {engine}", "intervals -5 3 4 9")
    for voice, note in zip(outputs, (52, 60, 61, 66), strict=True):
        assert cents_off(voice, note) < 5


def test_a_sharp_note_is_corrected(core, tmp_path):
    outputs, _ = core.play(tmp_path, "pitchcorrect~", sound=s.tone(s.hz_of(57.3), 0.6))
    assert cents_off(outputs[0], 57) < 5


@pytest.mark.parametrize("method", choices("chorddetect~", "method"))
def test_a_chord_is_named(core, tmp_path, method):
    sound = s.guitar_chord(9, "min", seconds=0.6)
    _, events = core.play(tmp_path, "chorddetect~", f"method {method}", sound=sound)
    assert [event for event in events if event.startswith("chord")][-1] == "chord 9 min"


def test_the_harmonizer_sings_its_chord(core, tmp_path):
    outputs, _ = core.play(tmp_path, "harmonizer~", "dry 0", sound=s.tone(s.hz_of(67), 0.6))
    for note in (62, 65, 67, 71):
        assert cents_off(outputs[0] + outputs[1], note) < 5


def test_every_class_is_finite_and_does_what_it_does_natively(core, tmp_path):
    prompts = {
        "chordtable": ["float 7"],
        "descant_lfo~": ["depth 50"],
        "inoctave": ["float 62"],
        "keydetect": [f"float {note}" for note in (60, 64, 67, 65, 62, 71, 60)],
        "quaddelay~": ["delay1 30", "feedback1 0.5"],
        "vibrato~": ["depth 50"],
        "voicelead": ["chord 0 maj", "float 64"],
    }
    names = core.run("run_module")
    assert {module.pd_name for module in descant.MODULES.values()} <= set(names)
    for name in names:
        outputs, events = core.play(tmp_path, name, *prompts.get(name, ()))
        wanted, wanted_events = Core().play(tmp_path, name, *prompts.get(name, ()))
        assert np.isfinite(outputs).all(), name
        assert name not in prompts or events or outputs.any(), name
        levels, wanted_levels = ([s.rms(signal) for signal in each] for each in (outputs, wanted))
        assert levels == pytest.approx(wanted_levels, rel=0.01, abs=1e-3), name
        atoms, wanted_atoms = (read_atoms(" ".join(each)) for each in (events, wanted_events))
        assert atoms == pytest.approx(wanted_atoms, abs=0.01), name
