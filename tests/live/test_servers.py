"""Singing through a real JACK server, which needs no sound card, and finding PulseAudio."""

import shutil
import subprocess
import time
import uuid
from importlib.util import find_spec

import numpy as np
import pytest
import soundfile

import descant
from descant.pd.patchtext import Canvas
from descant.pd.process import find_pd
from screen import pulseaudio, running, until
from singers import singer_at
from sounds import COMMAND, LIBRARY

RATE = 48000
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "stdin": subprocess.DEVNULL}
PD = "-nogui", "-noprefs", "-nomidi", "-nrt", "-jack", "-nojackconnect", "-r", str(RATE)
needs_pyo = pytest.mark.skipif(not find_spec("pyo"), reason="needs the live extra")


@pytest.fixture
def jack(monkeypatch, tmp_path):
    if not shutil.which("jackd"):
        pytest.skip("needs jackd2")
    name = f"descant-{uuid.uuid4().hex[:8]}"
    for variable, value in [
        ("JACK_DEFAULT_SERVER", name),
        ("JACK_NO_START_SERVER", "1"),
        ("DESCANT_HOME", str(tmp_path)),
    ]:
        monkeypatch.setenv(variable, value)
    with running(
        ["jackd", "-n", name, "-r", "-d", "dummy", "-r", str(RATE), "-p", "4096"], **QUIET
    ):
        until(lambda: "system" in ports())
        yield


def ports():
    return subprocess.run(["jack_lsp"], capture_output=True, text=True).stdout


def sing_into(client, folder):
    """A second Pd sings, and records itself beside what comes back."""
    sound = singer_at(RATE)
    soundfile.write(folder / "in.wav", sound, RATE)
    patch = Canvas()
    files, start = patch.add("soundfiler"), patch.add("loadbang")
    for name in ("in", "sung", "heard"):
        patch.add(f"table {name} {len(sound)}")
    patch.connect(patch.add("read in.wav in; pd dsp 1", start, kind="msg"), 0, files, 0)
    poll = patch.add("metro 100", start)
    once = patch.add("select 1", patch.add("file isfile", patch.add("symbol ./go", poll)))
    patch.connect(patch.add("0", once, kind="msg"), 0, poll, 0)
    singer = patch.add("tabplay~ in")
    patch.connect(once, 0, singer, 0)
    patch.add("dac~ 1", singer)
    for name, source in (("sung", singer), ("heard", patch.add("adc~ 1"))):
        patch.connect(once, 0, patch.add(f"tabwrite~ {name}", source), 0)
    ending = patch.add("write -bytes 4 out.wav sung heard; pd quit", singer, 1, kind="msg")
    patch.connect(ending, 0, files, 0)
    (folder / "singer.pd").write_text(patch.text())
    with running([find_pd(), *PD, "-jackname", "singer", "singer.pd"], cwd=folder, **QUIET) as pd:
        until(lambda: all(f"{name}:output_1" in ports() for name in ("singer", client)))
        for source, sink in (("singer", client), (client, "singer")):
            cord = ["jack_connect", f"{source}:output_1", f"{sink}:input_1"]
            until(lambda cord=cord: subprocess.run(cord, **QUIET).returncode == 0)
        time.sleep(0.5)
        (folder / "go").touch()
        pd.wait(60)
    return soundfile.read(folder / "out.wav")[0].T


def share_a_third_above(sung, heard):
    """At the best delay, of the time in which both sound."""
    lead, voice = (descant.track(each, RATE).midi for each in (sung, heard))
    gaps = [voice[late:] - lead[: len(lead) - late] for late in range(150)]
    best = max(gaps, key=lambda gap: np.sum(np.abs(gap - 3.5) < 0.8))
    assert np.isfinite(best).sum() > 0.5 * np.isfinite(lead).sum()
    return np.mean(np.abs(best[np.isfinite(best)] - 3.5) < 0.8)


def test_the_instrument_sings_a_third_above_a_singer(jack, tmp_path):
    sending = "descant-live preset 2, dry 0, humanize 0, pan1 -1, input microphone"
    patch = LIBRARY / "descant-live.pd"
    command = [find_pd(), *PD, "-jackname", "gig", "-open", patch, "-send", sending]
    with running(command, **QUIET):
        assert share_a_third_above(*sing_into("gig", tmp_path)) > 0.7


@needs_pyo
def test_the_command_finds_jack_sings_and_shows_it(jack, tmp_path):
    assert "JACK" in subprocess.check_output([COMMAND, "live", "--list"], text=True)
    options = ["--preset", "thirds", "--dry", "0", "--humanize", "0", "--pan1", "-1"]
    with running([COMMAND, "live", *options], stdout=subprocess.PIPE, text=True) as live:
        assert "Playing JACK to JACK at 48000 Hz" in live.stdout.readline()
        share = share_a_third_above(*sing_into("descant", tmp_path))
        live.terminate()
        shown = [line.split() for line in live.stdout if line[0] != "-"]
    assert share > 0.7
    assert len({words[0] for words in shown}) >= 3
    assert any("###" in "".join(words) for words in shown)


@needs_pyo
@pytest.mark.skipif(not shutil.which("pulseaudio"), reason="needs pulseaudio")
def test_pulseaudio_is_listed(tmp_path_factory):
    with pulseaudio(tmp_path_factory.mktemp("pa")) as own:
        listing = subprocess.check_output([COMMAND, "live", "--list"], env=own, text=True)
    assert listing.count(" pulse\n") == 2
