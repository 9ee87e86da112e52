"""The key, with its quality, belongs to the song, and the supplied presets follow it."""

import pytest
import soundfile

import descant
import sounds as s
from descant.cli import main
from descant.core.presets import Presets
from panels import Panel
from sounds import RATE

A_MINOR = {9, 11, 0, 2, 4, 5, 7}
MAJOR_THIRD, LEADING_NOTE = 1, 8
# The notes on which A minor and A major differ are C, F and G.
TUNE = [57, 60, 64, 65, 62, 60]
SOUND = s.melody(TUNE, 0.5)
# These two take their notes from a guitar or from keys.
BY_KEY = [number for number in Presets().names if number not in (7, 8)]
PLAIN = {"humanize": 0, "vibrato_depth": 0, "choir": 1, "double": 0, "division": "off"}
PLAIN |= {f"{name}{k}": 0 for name in ("delay", "feedback") for k in range(1, 5)}
WAYS = [{"key": "Am"}, {"key": "A", "scale": "minor"}]


def heard(sound):
    """The pitch class in the second half of each note, or None."""
    contour = descant.track(sound, RATE)
    pitches = [contour.pitch_between(k / 2 + 0.28, k / 2 + 0.45) for k in range(len(TUNE))]
    return [pitch and round(pitch) % 12 for pitch in pitches]


def check(lead, *voices):
    assert heard(lead) == [note % 12 for note in TUNE]
    sung = {note for voice in voices if s.rms(voice) > 1e-4 for note in heard(voice)} - {None}
    # A style may borrow a chord, but the major third would make it another key.
    assert len(sung & A_MINOR) >= 3
    assert len(sung - A_MINOR - {LEADING_NOTE}) <= 1
    assert MAJOR_THIRD not in sung


@pytest.mark.parametrize("number", BY_KEY)
def test_in_pd(tmp_path, number):
    plain = [[name, value] for name, value in PLAIN.items()]
    messages = ["input microphone, outputs desk, key A minor", f"preset {number}", *plain]
    check(*Panel("descant-live.pd", "descant-live", tmp_path)(SOUND, messages=messages).signals[2:])


@pytest.mark.parametrize("number", BY_KEY)
def test_in_python(number):
    instrument = descant.Instrument(RATE, outputs="desk", key="A", mode="minor")
    for preset in (number, 3, 1, number):
        instrument.preset(preset)
    instrument.set(**PLAIN)
    check(*instrument.process(SOUND).T[2:])


@pytest.mark.parametrize("song", WAYS, ids=str)
@pytest.mark.parametrize("number", BY_KEY)
def test_in_the_command(tmp_path, monkeypatch, number, song):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    soundfile.write("in.wav", SOUND, RATE)
    options = [f"--{name}={value}" for name, value in (song | PLAIN).items()]
    assert main(["harmonize", "in.wav", "o.wav", "--stems=.", f"--preset={number}", *options]) == 0
    stems = [tmp_path / "o-lead.wav", *tmp_path.glob("o-voice*.wav")]
    check(*(soundfile.read(stem)[0].mean(axis=1) for stem in stems))


@pytest.mark.parametrize(
    ("moves", "mode"),
    [
        ([{"key": "Am"}, 7, 8], "intelli-min"),
        ([{"key": "Am"}, 3, {"key": "A major"}], "intelli-maj"),
        ([{"key": "Am"}, 3, {"mode": "major"}], "intelli-maj"),
        ([3, {"key": "Am"}, {"scale": "major"}], "intelli-maj"),
        ([3, {"scale": "dorian"}], "intelli-min"),
    ],
)
def test_the_last_choice_gives_the_quality(moves, mode):
    instrument = descant.Instrument(RATE)
    for move in [*moves, 3]:
        instrument.set(**move) if isinstance(move, dict) else instrument.preset(move)
    assert instrument.settings["mode"] == mode


def test_vibrato_rate_moves_the_rates_of_a_preset():
    instrument = descant.Instrument(RATE)
    instrument.preset(11)
    instrument.set(vibrato_rate=7.5)
    rates = instrument.settings["vibrato_rates"]
    assert rates == pytest.approx([6.7, 7.3, 7, 7.8])
    instrument.set(vibrato_rates=[1, 2], vibrato_rate=3)
    assert instrument.settings["vibrato_rates"] == (1, 2)
    moved, listed, usual = (
        descant.harmonize(SOUND[:RATE], RATE, preset=11, key="C", **given)
        for given in ({"vibrato_rate": 7.5}, {"vibrato_rates": rates}, {})
    )
    assert s.rms(moved - listed) < 0.01 * s.rms(moved - usual)
