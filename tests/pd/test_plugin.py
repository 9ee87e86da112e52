"""The pytest plug-in in a project of its own, and the comparison with a stored sound."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

import sounds as s
from commands import attempt
from descant import DescantError, pd
from sounds import BUILD, ROOT

TESTS = """
import os
import re
import numpy as np

def test_sound(pd):
    pd.assert_sounds_like(pd.run("healthy~ " + os.environ["HZ"], np.ones(999)).signals)

def test_console(pd):
    assert pd.run("print said", outlets="", messages=["hello"]).messages

def test_crash(pd):
    pd.run("crashes_with_dsp~")

def test_check(pd):
    pd.check("keeps_nan~", only="nan")
"""


@pytest.fixture
def run_pytest(tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\npd_path = built\npd_libraries = faulty\n")
    (tmp_path / "built").symlink_to(BUILD / "tests")
    (tmp_path / "test_mine.py").write_text(TESTS)

    def run(*options, **variables):
        usual = {k: v for k, v in os.environ.items() if k != "CI" and "PYTEST" not in k}
        command = [sys.executable, "-m", "pytest", "-rs", "-p", "no:hypothesispytest", *options]
        command += ["test_mine.py"]
        settings = {"cwd": tmp_path, "env": usual | variables, "text": True}
        return subprocess.run(command, capture_output=True, **settings).stdout

    return run


@pytest.mark.skipif(sys.platform != "linux", reason="the probes need Linux")
def test_failures_show_the_difference_the_console_the_signal_and_the_table(run_pytest, tmp_path):
    assert "1 passed" in run_pytest("-k", "sound", "--pd-store", HZ="100")
    stored = (tmp_path / "sounds/test_sound.wav").read_bytes()
    said = run_pytest(HZ="120")
    assert "4 failed" in said
    assert "the sound differs from test_sound.wav" in said
    assert (tmp_path / "descant-check/test_sound-difference.png").stat().st_size > 10000
    assert (tmp_path / "sounds/test_sound.wav").read_bytes() == stored
    assert "- Pd's console -" in said
    assert "\nsaid: hello\n" in said
    assert "Pd crashed with SIGSEGV" in said
    assert "nan        FAIL  after NaN at inlet 1" in said


def test_without_pd_the_tests_are_skipped_except_in_ci(run_pytest):
    skipped, failed = run_pytest(PATH="", PD=""), run_pytest(PATH="", PD="", CI="true")
    assert ("4 skipped" in skipped, "4 errors" in failed) == (True, True)
    assert "Pd was not found: install Pure Data" in skipped
    assert "Pd was not found: install Pure Data" in failed


class TestAStoredSound:
    SOUND = np.float32([np.r_[s.tone(440, 0.1), np.nan, np.inf]] * 2)

    @pytest.fixture(autouse=True)
    def stored(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        pd.store_sound(self.SOUND, "right.wav")

    def test_matches_within_the_tolerance(self):
        pd.assert_sounds_like(self.SOUND, "right.wav", tolerance=0)
        pd.assert_sounds_like(self.SOUND + 5e-6, "right.wav")
        assert [file.name for file in Path().iterdir()] == ["right.wav"]

    def test_does_not_match_nan(self):
        sound = self.SOUND.copy()
        sound[1, 441] = np.nan
        with pytest.raises(AssertionError, match=r"1 samples .* 0.0100 s in channel 2: nan, not"):
            pd.assert_sounds_like(sound, "right.wav", tolerance=1)
        assert np.isnan(soundfile.read("right-now.wav")[0][441, 1])

    def test_has_a_rate_a_length_and_channels(self):
        wanted = "48000 samples a second, not 44100; .* 1 channels, not 2; .* 0 frames, not 4412"
        with pytest.raises(AssertionError, match=wanted):
            pd.assert_sounds_like([], "right.wav", sample_rate=48000)

    def test_must_be_readable(self):
        Path("text.wav").write_text("no sound")
        for name in ("text.wav", "missing.wav"):
            with pytest.raises(DescantError, match=f"cannot read {name}"):
                pd.assert_sounds_like(self.SOUND, name)


@pytest.mark.skipif(sys.platform != "linux", reason="the page builds for Linux")
@pytest.mark.parametrize("build", ["make", "cmake -B build && cmake --build build"])
def test_the_manual_leads_from_an_empty_folder_to_passing_tests(build, tmp_path, monkeypatch):
    if build == "make" and not Path("/usr/share/pd-lib-builder").is_dir():
        pytest.skip("needs Debian's pd-lib-builder")
    page = (ROOT / "docs/testing.md").read_text()
    blocks = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page, re.DOTALL | re.MULTILINE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for name, text in ((name, text) for _, name, text in blocks if name):
        Path(Path(name).name).write_text(text)
    unnamed = {kind: text for kind, name, text in blocks if not name}

    def without_times(table):
        return [line for line in table.splitlines() if not line.startswith(("$", "  cpu"))]

    assert f"`{build}`" in page
    subprocess.run(build, shell=True, check=True)
    assert without_times("".join(attempt("check smooth~")[1:])) == without_times(unnamed["console"])
    source = Path("smooth~.c")
    source.write_text(source.read_text().replace("    return w + 5", unnamed["c"] + "return w + 5"))
    subprocess.run(f"rm smooth~.pd_linux && {build} && pytest --pd-store", shell=True, check=True)
