"""Harmony that follows an instrument, a keyboard or the melody: in Pd, Python and the command."""

from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile

import sounds as s
from descant import Harmonizer
from descant.studio import demo
from sounds import RATE

HELD_E = s.tone(s.hz_of(64), 3)


def guitar(rate=RATE):
    return np.r_[
        s.guitar_chord(0, seconds=1.5, rate=rate), s.guitar_chord(9, "min", seconds=1.5, rate=rate)
    ]


def sounding(signal, start, end):
    """The pitch classes of the strong partials below 700 Hz."""
    hz, level = s.spectrum(s.during(signal, start, end))
    strong = (level > 0.35 * level.max()) & (hz < 700)
    return set(np.round(69 + s.cents(hz[strong], 440) / 100) % 12)


def test_e_over_c_and_then_a_minor(play):
    result = play(
        "harmonizer~ -mode chord -dry 0 -engine dl", s.sine(s.hz_of(64), 3), guitar(), outlets="~~m"
    )
    assert sounding(sum(result.signals), 0.5, 1.5) | {4} == {0, 4, 7}
    assert sounding(sum(result.signals), 2.1, 3) | {4} == {9, 0, 4}


@pytest.mark.parametrize(
    "settings",
    [
        {"mode": "chord", "voicing": "open"},
        {"mode": "scale", "key": "A", "scale": "minor"},
        {"mode": "auto", "variety": 1, "seed": 4},
        {"mode": "auto", "key": "auto"},
    ],
)
def test_pd_and_python_agree(play, singing, settings):
    backing = np.resize(guitar(), len(singing))
    box = "harmonizer~ " + " ".join(f"-{name} {value}" for name, value in settings.items())
    result = play(box, singing, backing, outlets="~~m")
    harmonizer = Harmonizer(**settings)
    stereo = harmonizer.process(singing, backing)
    assert len(harmonizer.chords) > 10
    assert result.sent("chord") == [chord.notes for chord in harmonizer.chords]
    assert np.allclose(stereo.T, result.signals, atol=1e-4)
    assert result.errors == []


def test_midi_notes_20_ms_apart_do_not_move_the_voices_that_sound(play):
    keys = [(0.3 + k / 50, f"{note} 90", 2) for k, note in enumerate([67, 60, 72])]
    result = play("harmonizer~ -mode midi", HELD_E, outlets="--m", messages=keys)
    assert result.sent("chord") == [(0, 0, 0, 0), (67, 0, 0, 0), (67, 60, 0, 0), (67, 60, 72, 0)]


def test_a_score_can_name_the_chords(play):
    result = play("harmonizer~ -mode chord", HELD_E, outlets="--m", messages=["chord A min"])
    harmonizer = Harmonizer(mode="chord")
    harmonizer.chord("A", "min")
    harmonizer.process(HELD_E)
    assert result.sent("chord") == [harmonizer.chords[0].notes]
    assert {note % 12 for note in harmonizer.chords[0].notes} <= {9, 0, 4}


@pytest.mark.parametrize("mode", ["major", "auto"])
def test_freeze_holds_the_chord_while_the_singer_moves(play, mode):
    sound = s.melody([67, 62, 62], 0.6)
    messages = [(0.4, "freeze 1"), (1.2, "freeze 0")]
    result = play(f"harmonizer~ -mode {mode} -dry 0", sound, outlets="~~m", messages=messages)
    first, frozen, thawed = result.sent("chord")
    assert first == frozen != thawed
    for chord, start in [(frozen, 0.7), (thawed, 1.3)]:
        mix = s.during(sum(result.signals), start, start + 0.5)
        assert np.abs([s.cents_off(mix, note) for note in chord]).max() < 5

    harmonizer = Harmonizer(mode=mode)
    chords = []
    for freeze, block in enumerate(np.split(sound, [17640, 52920])):
        harmonizer.set(freeze=freeze % 2)
        harmonizer.process(block)
        chords += [chord.notes for chord in harmonizer.chords]
    assert chords == [first, frozen, thawed]


def test_the_mode_can_change_on_a_held_note(play):
    messages = [(0.3, "mode scale"), (0.6, "mode major")]
    chords = play("harmonizer~", s.tone(s.hz_of(67)), outlets="--m", messages=messages).sent(
        "chord"
    )
    assert chords == [(62, 65, 67, 71), (71, 62, 59, 55), (62, 65, 67, 71)]


def test_read_takes_a_style_in_the_mode_auto(play, tmp_path):
    (tmp_path / "four.txt").write_text(
        "".join(f"{r}, {'0 0 0 1 0 0 0 ' * 2};" for r in range(1, 8))
    )
    messages = [(0, ["read", tmp_path / "four.txt"])]
    result = play("harmonizer~ C auto", s.tone(s.hz_of(60)), outlets="--m", messages=messages)
    assert {note % 12 for note in result.sent("chord")[0]} | {0} == {5, 9, 0}


def written():
    return soundfile.read("out.wav")[0].sum(axis=1)


@pytest.mark.parametrize("rate", [RATE, 32000])
def test_the_command_follows_a_guitar(command, rate):
    soundfile.write("in.wav", s.sine(s.hz_of(64), 3), RATE)
    soundfile.write("guitar.wav", guitar(rate), rate)
    command("harmonize in.wav out.wav --follow guitar.wav --dry 0 --engine dl", check=True)
    assert sounding(written(), 0.3, 1.4) | {4} == {0, 4, 7}
    assert sounding(written(), 1.85, 2.9) | {4} == {9, 0, 4}


def write_midi(name):
    """C and G for a second; the tempo then doubles, for A and C, pedalled, with a drum."""
    conductor = [
        mido.MetaMessage("set_tempo", tempo=1_000_000),
        mido.MetaMessage("set_tempo", tempo=500_000, time=480),
    ]
    keys = [(60, 90, 0), (67, 90, 0), (60, 0, 480), (67, 0, 0), (57, 90, 0), (72, 90, 0)]
    piano = [mido.Message("note_on", note=n, velocity=v, time=t) for n, v, t in keys]
    piano += [
        mido.Message("control_change", control=64, value=127),
        mido.Message("note_on", channel=9, note=66, velocity=90),
        mido.Message("note_off", note=57, time=240),
        mido.Message("note_off", note=72),
        mido.Message("control_change", control=64, value=0, time=720),
    ]
    mido.MidiFile(tracks=[mido.MidiTrack(conductor), mido.MidiTrack(piano)]).save(name)


def test_the_command_sings_a_midi_file(command):
    soundfile.write("in.wav", s.sine(s.hz_of(64), 3), RATE)
    write_midi("chords.mid")
    command("harmonize in.wav out.wav --midi chords.mid --dry 0 --engine dl", check=True)
    assert sounding(written(), 0.2, 0.98) == {0, 7}
    assert sounding(written(), 1.03, 1.45) == sounding(written(), 1.5, 1.98) == {9, 0}
    assert not s.during(written(), 2.05, 3).any()
    assert command("key chords.mid").stdout.startswith("C major\n")


def test_with_no_options_the_command_finds_the_key(command):
    phrase = [
        syllable._replace(pitch=syllable.pitch and syllable.pitch - 3) for syllable in demo.PHRASE
    ]
    soundfile.write("in.wav", demo.sing(phrase), RATE)
    assert command("harmonize in.wav out.wav").stdout.startswith("Key: A major\n")
    assert {9, 1, 4} >= sounding(written(), 7, 8)
    ending = s.during(written(), 7, 8)
    assert [s.cents_off(ending, note) for note in (45, 52, 73)] == pytest.approx([0] * 3, abs=40)
    assert command("key in.wav").stdout.startswith("A major\nscale: ")


def test_the_command_lists_chords_and_finds_their_key(command):
    chords = [(3, "maj"), (8, "maj"), (10, "maj"), (0, "min"), (3, "maj")]
    sound = np.concatenate([s.silence(1), *(s.guitar_chord(*c, seconds=1.5) for c in chords)])
    soundfile.write("in.wav", sound, RATE)
    starts, ends, labels = zip(
        *map(str.split, command("chords in.wav").stdout.splitlines()), strict=True
    )
    assert labels == ("N", "Eb:maj", "Ab:maj", "Bb:maj", "C:min", "Eb:maj")
    assert (starts[1:], ends[-1]) == (ends[:-1], "8.500")
    assert list(map(float, starts[1:])) == pytest.approx([1, 2.5, 4, 5.5, 7], abs=0.25)
    assert command("key in.wav").stdout.startswith("Eb major\n")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("harmonize in.wav out.wav --midi in.wav", "in.wav is not MIDI"),
        ("harmonize in.wav out.wav --midi cut.mid", "cut.mid cannot be read as MIDI"),
        ("harmonize in.wav out.wav --midi none.mid", "No such file"),
        ("harmonize in.wav out.wav --follow none.wav", "cannot read none.wav"),
        ("harmonize in.wav quiet.wav --follow quiet.wav", "quiet.wav is the input"),
        ("harmonize in.wav out.wav --follow in.wav --midi cut.mid", "not both"),
        ("harmonize in.wav out.wav --follow in.wav --mode blues", "the mode must be chord"),
        ("harmonize in.wav out.wav --mode midi", "needs a MIDI file"),
        ("key quiet.wav", "no notes to find a key in"),
        ("chords none.wav", "cannot read none.wav"),
    ],
)
def test_a_mistake_gets_one_line(command, line, cause):
    write_midi("cut.mid")
    Path("cut.mid").write_bytes(Path("cut.mid").read_bytes()[:50])
    soundfile.write("quiet.wav", s.silence(1), RATE)
    done = command(line)
    assert (done.returncode, done.stderr.count("\n"), Path("out.wav").exists()) == (1, 1, False)
    assert cause in done.stderr
