"""`descant check`, on the externals of tests/probes, each of which has one planted fault."""

import contextlib
import os
import re
import shlex
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import patchfile
from commands import attempt
from descant import DescantError, pd
from descant.pd.checks.subject import Subject
from descant.pd.process import HEADLESS, find_pd
from sounds import BUILD

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the probes need Linux")

FAULTS = {
    "crashes_when_made": ("creation", "as it is created, Pd crashes with SIGSEGV"),
    "crashes_with_dsp": ("dsp", "with DSP on, Pd crashes with SIGSEGV"),
    "leaves_a_clock": ("lifecycle", "deleted with DSP on, Pd crashes"),
    "frees_twice": ("lifecycle", "corrupts memory"),
    "scratch_of_64": ("blocks", "in blocks of 256, .*Pd crashes"),
    "steps_of_8": ("blocks", "in blocks of 1, .*Pd crashes"),
    "forgets_each_block": ("blocks", "in blocks of 1, outlet 1 differs"),
    "sized_once": ("blocks", "when the block size changes while it runs"),
    "rate_when_made": ("rates", "after a change from 44100 to 88200 Hz"),
    "rate_at_first": ("rates", "after a change from 44100 to 88200 Hz"),
    "nan_at_192k": ("rates", "at 192000 Hz, outlet 1 gives NaN"),
    "fixed_rate": ("rates", "the same samples at any rate, and has 44100 Hz"),
    "writes_before_reading": ("buffers", "share buffers, outlet 1 differs"),
    "scribbles_on_input": ("buffers", "writes into the signal at inlet 1"),
    "static_state": ("instances", "beside a second one, outlet 1 differs"),
    "static_setting": ("instances", "beside a second one, outlet 1 differs"),
    "keeps_nan": ("nan", "after NaN at inlet 1, outlet 1 is still NaN"),
    "nan_as_index": ("nan", "after NaN at inlet 1, Pd crashes"),
    "keeps_denormals": ("denormals", "computing with denormal numbers"),
    "allocates": ("realtime", "calls malloc, free"),
    "prints": ("realtime", "calls (fputs|printf)"),
    "locks": ("realtime", "calls pthread_mutex_lock"),
    "trusts_argc": ("messages", r"after \[name.*, Pd crashes"),
    "trusts_an_index": ("messages", r"after \[store .*, Pd crashes"),
    "loops_for_ever": ("messages", r"after \[gain 1e\+30\(, Pd hangs"),
    "deadlocks": ("messages", r"after \[gain -1\(, Pd hangs"),
    "needs_two_messages": ("messages", r"after \[arm\(, then \[gain -.*, Pd crashes"),
    "open_dsp_method": ("messages", r"after \[dsp\(, Pd crashes"),
    "divides_by_argument": ("arguments", r"after making \[divides_by_argument~ 0\], .* SIGFPE"),
    "has_no_help": ("help", "Pd finds no has_no_help~-help.pd"),
    "broken_help": ("help", "nonesuch: couldn't create"),
}


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    (folder := tmp_path / "my pröject").mkdir()
    monkeypatch.chdir(folder)
    for name in ("faulty", "careless"):
        shutil.copy(BUILD / f"tests/{name}.pd_linux", folder)
    Path("fixed_rate~.pd_linux").symlink_to("faulty.pd_linux")
    for name, box in {"faulty": "healthy~", "broken_help~": "nonesuch"}.items():
        Path(f"{name}-help.pd").write_text(f"#N canvas 0 0 99 99 12;\n#X obj 9 9 {box};\n")


def check(name, **keywords):
    usual = {"path": ".", "libraries": "faulty", "patches": "shown", "patience": 0.2}
    return pd.check(f"{name}~", **usual | keywords)


def test_a_healthy_object_passes_every_check():
    report = check("healthy")
    assert [f[:2] for f in report.findings] == [
        (c, "pass") for c in ["creation", "dsp", *pd.CHECKS]
    ]
    assert report
    assert report["creation"].detail == "inlets ~ ~; outlets ~ m"
    assert 0 < report.cpu < 1
    assert not Path("shown").exists()


def test_output_that_differs_from_run_to_run_is_no_fault():
    report = check("random_output", only="blocks, rates, buffers, instances", strict=True)
    assert report
    assert all("was not compared" in finding.detail for finding in report.findings[2:])


@pytest.mark.parametrize("name", FAULTS)
def test_each_planted_fault_is_found_and_nothing_else(name):
    [failure] = check(name, strict=True).failures
    assert failure.check == FAULTS[name][0]
    assert re.search(FAULTS[name][1], failure.detail)
    for window in patchfile.read(failure.patch):
        assert (window.overlapping(), window.outside()) == ([], []), window.name


@pytest.mark.parametrize(
    "name", ["leaves_a_clock", "nan_as_index", "needs_two_messages", "divides_by_argument"]
)
def test_the_patch_for_a_crash_crashes_a_plain_pd_wherever_the_project_is(name, tmp_path):
    [failure] = check(name, only=FAULTS[name][0]).failures
    moved = shutil.copytree(Path.cwd(), tmp_path / "moved", symlinks=True)
    Path("faulty.pd_linux").unlink()
    command = re.search(r"Run: (.*), f \d+;", failure.patch.read_text())[1]
    command = command.replace("pd -r", f"exec {shlex.join([find_pd(), *HEADLESS])} -r")
    done = subprocess.run(command, shell=True, cwd=moved / "shown", capture_output=True, timeout=60)
    assert done.returncode < 0
    assert b"couldn't create" not in done.stderr


@pytest.mark.parametrize("name", ["rate_at_first", "writes_before_reading", "static_state"])
def test_the_patch_for_a_wrong_sound_draws_it_beside_the_right_one(name):
    [failure] = check(name, only=FAULTS[name][0]).failures
    text = failure.patch.read_text()

    def difference():
        graphs = {"what-it-gives": None, "what-it-should-give": None}
        result = pd.run("f", outlets="", seconds=1, arrays=graphs, options=["-open", patch])
        assert result.errors == []
        gives, should = result.arrays.values()
        return abs(gives - should)[:-64].max() / abs(should).max()

    patch = failure.patch.resolve()
    assert difference() > 0.1
    patch.write_text(text.replace(f" {name}~,", " healthy~,"))
    assert difference() < 1e-6


def test_a_finding_is_kept_if_its_patch_cannot_be_written():
    Path("shown").write_text("mine")
    [failure] = check("keeps_nan", only="nan").failures
    assert re.search("still NaN.*no patch: .*shown is not a folder", failure.detail)
    assert Path("shown").read_text() == "mine"


def test_a_note_fails_only_when_strict():
    report = check("locks", only="realtime")
    assert (bool(report), report["realtime"].status) == (True, "note")


def test_an_object_whose_help_speaks_of_blocks_may_depend_on_them():
    with Path("faulty-help.pd").open("a") as file:
        file.write("#X text 9 40 Each block is filtered by itself.;\n")
    assert check("forgets_each_block", only="blocks")["blocks"].status == "note"
    assert check("scratch_of_64", only="blocks")["blocks"].status == "FAIL"


def test_messages_set_it_up_and_can_be_spared():
    assert not check("needs_two_messages", only="realtime", messages=["arm", (0.5, "gain -1")])
    assert check("needs_two_messages", only="messages", spare="arm")


def test_an_object_that_needs_an_array_gets_it():
    assert "is constant" in pd.check("tabosc4~ wave", only="help")["dsp"].detail
    report = pd.check("tabosc4~ wave", only="blocks", arrays={"wave": range(515)})
    assert report
    assert "is constant" not in report["dsp"].detail


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"only": "nans"}, "there is no check nans: choose from cpu, lifecycle"),
        ({"path": "nowhere"}, "nowhere is not a folder"),
        ({"patience": 0}, "patience must be"),
        ({"sound": []}, "the sound is empty"),
        ({"messages": [(0, "bang", 2)]}, "too few inlets"),
    ],
)
def test_a_mistake_is_named(keywords, cause):
    with pytest.raises(DescantError, match=cause):
        check("healthy", **keywords)


class TestTheUsersThingsAreSafe:
    NAMES = ("overwritten", "deleted", "cut", "locked", "moved")

    @pytest.fixture
    def harm(self, tmp_path):
        """Checks [careless], and returns what it did to a folder and a port of our own."""
        (folder := tmp_path / "mine").mkdir()
        for name in self.NAMES:
            (folder / name).write_text("precious")

        def state():
            return {(f.name, f.stat().st_size, f.stat().st_mode) for f in folder.iterdir()}

        def run(**keywords):
            before = state()
            with socket.socket(type=socket.SOCK_DGRAM) as listener:
                listener.bind(("127.0.0.1", 0))
                box = ["careless", folder, listener.getsockname()[1]]
                report = pd.check(box, path=".", only="messages", **keywords)
                done = {name for name, *_ in state() ^ before}
                with contextlib.suppress(BlockingIOError):
                    done |= {"called"} if listener.recv(1, socket.MSG_DONTWAIT) else set()
            return done, report["messages"].detail

        return run

    def test_the_object_is_harmful_if_it_is_trusted(self, harm):
        assert harm(trust=True)[0] == {*self.NAMES, "made", "elsewhere", "commanded", "called"}

    def test_otherwise_it_can_do_nothing(self, harm):
        assert harm()[0] == set()

    def test_where_pd_cannot_be_confined_it_gets_no_words(self, harm, monkeypatch):
        variables = Subject.variables.fget

        def unconfined(subject):
            return {k: v for k, v in variables(subject).items() if k != "DESCANT_PROBE_CONFINE"}

        monkeypatch.setattr(Subject, "variables", property(unconfined))
        done, detail = harm()
        assert done == set()
        assert "only numbers" in detail


def test_the_command_goes_on_after_a_crash_and_says_so_in_its_status():
    line = "check --lib faulty --only nan crashes_with_dsp~ missing~ 'healthy~ 200' keeps_nan~"
    done = attempt(line)
    assert (done.status, done.err) == (1, "descant: 3 of 4 objects failed\n")
    assert re.findall(r"^  (\w+) +FAIL", done.out, re.MULTILINE) == ["dsp", "creation", "nan"]
    assert "[healthy~ 200]\n  creation   pass  inlets" in done.out
    assert all(map(os.path.isfile, re.findall(r"see (\S+)", done.out)))
    assert "see descant-check/keeps_nan~-nan.pd" in done.out
    assert attempt("check careless.pd_linux --only lifecycle")[::2] == (0, "")


def test_the_command_says_that_pd_is_missing(monkeypatch):
    monkeypatch.setenv("PD", "no-such-pd")
    wanted = "descant: the variable PD names no-such-pd, which is not a program\n"
    assert attempt("check osc~") == (1, "", wanted)
