import functools
import subprocess

import pytest
import soundfile

import sounds as s
from descant import pd
from descant.studio import demo
from sounds import COMMAND, LIBRARY, RATE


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
