import functools
import subprocess
from importlib.util import find_spec

import pytest
import soundfile

import sounds as s
from descant import pd
from descant.studio import demo
from sounds import COMMAND, LIBRARY, RATE

pytest_plugins = ["selection"]

EXTRAS = {"live": ("pyo", "rtmidi"), "sheet": ("typst", "verovio")}
MISSING = [name for name, modules in EXTRAS.items() if not all(map(find_spec, modules))]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """A test that is refused an extra which could not be installed is skipped, by name."""
    report = yield
    for extra in MISSING if report.failed else ():
        if f"needs the {extra} extra" in report.longreprtext + report.capstderr:
            report.outcome = "skipped"
            report.longrepr = (str(item.path), 0, f"{item.name} needs the {extra} extra")
    return report


@pytest.fixture(scope="session")
def play():
    """`descant.pd.run`, with the built library on Pd's path."""
    assert LIBRARY.is_dir(), "the Pd library is not built: run `make test`"
    return functools.partial(pd.run, path=[LIBRARY])


@pytest.fixture(scope="session")
def singing():
    return demo.sing()


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command in a folder that holds in.wav, a G4."""
    monkeypatch.chdir(tmp_path)
    soundfile.write("in.wav", s.tone(s.hz_of(67)), RATE)

    def run(line, **options):
        return subprocess.run([COMMAND, *line.split()], capture_output=True, text=True, **options)

    return run
