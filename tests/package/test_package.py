"""The package as pip users get it, and the manual."""

import contextlib
import os
import re
import subprocess
import sys
import sysconfig
import tomllib
import webbrowser
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import run, use_manual_card, write_tune
from sounds import LIBRARY, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A page's examples run in order: its Python, its lines that begin with `descant` and a command,
# and its blocks marked ```text NAME, which are written as that file.
EXAMPLE = re.compile(
    r"^```python\n(?P<python>.*?)^```"
    r"|^```text (?P<file>\S+)\n(?P<text>.*?)^```"
    r"|^ {4,}descant (?P<command>[a-z][^\n]*)",
    re.DOTALL | re.MULTILINE,
)


def test_a_wheel_built_from_the_sdist_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
    [wheel] = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, wheel]
    subprocess.run(pip, check=True)

    # With -S, Python sees the dependencies but not the checkout's own editable install.
    search = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    environment = {**os.environ, "PYTHONPATH": search}

    def descant_says(line):
        command = [sys.executable, "-S", site / "bin/descant", *line.split()]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    descant_says("demo .")
    assert soundfile.read(tmp_path / "harmony.wav")[0].std() > 0.05
    assert descant_says("track solo.wav --plot solo.png").startswith("time,hz,clarity")
    assert descant_says("transcribe solo.wav solo.mid --sheet solo.svg").startswith("10 notes")
    (tmp_path / "edits.txt").write_text("descant edits 1\nmove note 1 semitones 2")
    descant_says("edit solo.wav edits.txt moved.wav")
    descant_says("stretch moved.wav slow.wav --tempo 0.5")
    assert "note 1, E4" in descant_says("practice solo.mid slow.wav --speed 0.5")
    assert "lifecycle  pass" in descant_says("check lop~ --only lifecycle")
    assert descant_says("live --list").startswith("Sound inputs:")


def test_starting_the_command_loads_nothing_slow():
    code = "import sys, descant.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "mido", "multiprocessing", "pyo", "rich", "soundfile"} & {*loaded}


def test_every_public_name_is_there():
    assert [name for name in descant.__all__ if getattr(descant, name, None) is None] == []
    assert set(descant.__all__) <= set(dir(descant))


def test_the_version_is_the_one_that_pip_sees():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert descant.__version__ == project["version"]


def test_the_reference_is_up_to_date():
    page = subprocess.run([sys.executable, ROOT / "tools/reference.py"], capture_output=True)
    assert page.stdout == (ROOT / "docs/reference.md").read_bytes(), "run `make reference`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_has_working_links(page):
    prose = re.sub(r"`[^`\n]*`|^ {4}.*", "", page.read_text(), flags=re.MULTILINE)
    for link in re.findall(r"\]\(([^)#:]+)[)#]", prose):
        assert (page.parent / link).exists(), link


@pytest.fixture
def readers_files(command, singing):
    """What the examples may take for granted."""
    soundfile.write("voice.wav", singing, s.RATE)
    for name in ("guitar.wav", "band.wav"):
        soundfile.write(name, np.tile(s.guitar_chord(0, seconds=0.5), 16), s.RATE)
    write_tune("chords.mid", [(60, 8), (67, 8)])
    Path("takes").mkdir()
    for name in ("first", "second"):
        soundfile.write(f"takes/{name}.wav", singing[: 2 * s.RATE], s.RATE)
    Path("build").mkdir()
    Path("build/descant").symlink_to(LIBRARY)


def press_control_c(address):
    """The editor serves until it is stopped."""
    raise KeyboardInterrupt


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text())], ids=lambda page: page.name
)
def test_the_examples_on_a_page_run(page, readers_files, monkeypatch):
    servers = use_manual_card(monkeypatch) if "live" in page.read_text() else []
    monkeypatch.setattr(mido, "get_input_names", lambda: ["Keystation"])
    monkeypatch.setattr(mido, "open_input", lambda name, callback: contextlib.nullcontext())
    monkeypatch.setattr(webbrowser, "open", press_control_c)
    names = {}
    for example in EXAMPLE.finditer(page.read_text()):
        if example["python"]:
            exec(example["python"], names)
        elif example["file"]:
            Path(example["file"]).write_text(example["text"])
        else:
            line, _, output = example["command"].split(" #")[0].partition(" > ")
            printed = run(line + " --seconds 0.01" * line.startswith("live")).out
            if output:
                Path(output.strip()).write_text(printed)
    names.clear()
    for server in servers:
        if server.getIsBooted():
            server.stop()
            server.shutdown()
