"""The command without the cost of a new process, and files for it to work on."""

import contextlib
import csv
import functools
import io
import shlex
import signal
from pathlib import Path
from typing import NamedTuple

import mido
import numpy as np
import soundfile

from descant import cli
from descant.studio import demo
from sounds import RATE


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))


def attempt(line):
    out, err = io.StringIO(), io.StringIO()
    handler = signal.getsignal(signal.SIGTERM)
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = cli.main(shlex.split(line, comments=True))
    except SystemExit as refusal:
        status = refusal.code
    finally:
        signal.signal(signal.SIGTERM, handler)
    # A busy machine makes even a short job show its progress.
    remarks = (line for line in err.getvalue().splitlines(True) if not line.endswith("%\n"))
    return Done(status, out.getvalue(), "".join(remarks))


def run(line):
    done = attempt(line)
    assert (done.status, done.err) == (0, ""), line
    return done


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refusal(line):
    """The one line that a mistake gets, once it is known to have changed no file."""
    before, done = files(), attempt(line)
    assert (done.status != 0, done.out, done.err.count("\n")) == (True, "", 1), done
    assert files() == before
    return done.err


def read(name):
    return soundfile.read(name)[0]


@functools.cache
def sung(pitches, seconds=0.5, rate=RATE):
    """MIDI notes, with 0 for a rest, by the demonstration's singer."""
    lengths = np.broadcast_to(seconds, len(pitches))
    syllables = ["sa" if a == b else "la" for a, b in zip((0, *pitches), pitches, strict=False)]
    phrase = [demo.Syllable(*each) for each in zip(pitches, lengths, syllables, strict=True)]
    return demo.sing([each if each.pitch else each._replace(text="a") for each in phrase], rate)


def write_sung(name, pitches, seconds=0.5):
    soundfile.write(name, sung(tuple(pitches), seconds, 16000), 16000)


def write_tune(name, notes, **options):
    """A MIDI file from (pitch, beats) at 120 beats a minute."""
    track = mido.MidiTrack()
    for pitch, beats in notes:
        track.append(mido.Message("note_on", note=pitch))
        track.append(mido.Message("note_off", note=pitch, time=round(480 * beats)))
    mido.MidiFile(tracks=[track], **options).save(name)


def use_manual_card(monkeypatch):
    """Makes every pyo server a manual one, with two devices of each kind. Returns the servers."""
    from descant.live import devices, playing
    from descant.live.graph import pyo

    servers, real = [], pyo.Server

    def manual(**options):
        servers.append(real(**{**options, "audio": "manual"}))
        servers[-1].deactivateMidi()
        return servers[-1]

    monkeypatch.setattr(pyo, "Server", manual)
    monkeypatch.setattr(devices, "_jack_server", lambda: None)
    for kind in ("input", "output"):
        monkeypatch.setattr(
            pyo, f"pa_get_{kind}_devices", lambda: (["Built-in", "USB Audio"], [0, 1])
        )
        monkeypatch.setattr(pyo, f"pa_get_default_{kind}", lambda: 1)
        monkeypatch.setattr(pyo, f"pa_get_{kind}_max_channels", lambda _: 2)
    monkeypatch.setattr(playing, "_PARKED_SECONDS", 0)
    return servers
