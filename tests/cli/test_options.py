"""Keys however they are written, presets, options that would do nothing, and the help."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from classes import CLASSES
from commands import attempt, read, refusal, run
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")


@pytest.mark.parametrize("key", ["F#m", "F# minor", "gb min", "F♯:min", "6 min", "F#minor"])
def test_a_key_is_written_in_one_way_everywhere(key, play):
    for cls in (descant.Harmonizer, descant.PitchCorrect, descant.PitchDetect, descant.VoiceLead):
        settings = cls(key=key).settings
        assert (settings["key"], settings["scale"]) == ("F#", "minor")
    result = play(f"harmonizer~ -key {key} -wet 1", outlets="", messages=["print"])
    assert "harmonizer~: mode minor" in result.console
    assert play("inoctave", outlets="m", messages=[f"key {key}", "69"]).messages[0].atoms == (3,)
    assert "F# minor" in run(f"transcribe in.wav out.mid --key '{key}'").out
    assert descant.Take(s.tone(s.hz_of(69.8)), RATE).tune(key=key).notes[0].name == "A4"


def test_a_key_turns_a_table_that_was_chosen_and_a_bare_root_does_not():
    harmonizer = descant.Harmonizer(mode="intelli-maj")
    modes = [harmonizer.set(key=key) or harmonizer.settings["mode"] for key in ("Bbm", "D", "DM")]
    assert modes == ["intelli-min", "intelli-min", "intelli-maj"]
    assert descant.Harmonizer(key="D dorian").settings["mode"] == "scale"


def test_what_descant_key_prints_is_a_key():
    soundfile.write("in.wav", s.melody([57, 60, 64, 62, 60, 59, 56, 57]), RATE)
    for key in (run("key in.wav").out, descant.find_key("in.wav")):
        assert descant.Harmonizer(key=key).settings == descant.Harmonizer(key="Am").settings


def test_american_spelling_and_underscores():
    run("harmonize in.wav ours.wav --mode colours --vibrato-depth 20")
    run("harmonize in.wav theirs.wav --mode colors --vibrato_depth=20")
    assert np.array_equal(read("ours.wav"), read("theirs.wav"))


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("correct --key B", "add a --scale other than chromatic"),
        ("harmonize --key C --steps 3 - - -", "add --mode scale"),
        ("harmonize --vibrato-rate 7", "add --vibrato-depth"),
        ("harmonize --presets in.wav", "add --preset NAME"),
        ("harmonize --follow silent.wav", "--follow a recording of chords"),
        ("shift --semitones 1 --window 30", "add --engine dl"),
    ],
)
def test_an_option_with_no_effect_says_what_to_add(line, remedy):
    soundfile.write("silent.wav", s.silence(1), RATE)
    name, options = line.split(maxsplit=1)
    done = attempt(f"{name} in.wav out.wav {options}")
    assert (done.status, done.err.count("\n")) == (0, 1)
    assert remedy in done.err


@pytest.mark.parametrize("cls", CLASSES, ids=lambda cls: cls.pd_name)
def test_what_a_parameter_needs_exists(cls):
    for name, *choices in (row.needs.split() for row in cls.parameters.values() if row.needs):
        assert set(choices) - {"not"} <= set(cls.parameters[name].choices)


def test_presets_are_the_instrument_s():
    run("harmonize in.wav preset.wav --preset duet --key C --wet 0.5")
    settings = {**descant.Presets()[2], "key": "C", "wet": 0.5}
    assert (settings["mode"], settings["steps"]) == ("scale", (3, None, None, None))
    descant.harmonize_file("in.wav", "plain.wav", **settings)
    assert np.array_equal(read("preset.wav"), read("plain.wav"))
    assert "2 Duet in thirds" in refusal("harmonize in.wav out.wav --preset trio")

    Path("mine.txt").write_text("descant-presets 1\npreset 9 Mute\nwet 0\ndry 0\nend\n")
    run("harmonize in.wav out.wav --presets mine.txt --preset mute")
    assert not read("out.wav").any()


@pytest.mark.parametrize("number", [n for n in descant.Presets().names if n not in (7, 8)])
def test_a_preset_gives_the_instrument_s_sound(number):
    """With another `method`, a file is heard as it is live, and so the samples can be compared."""
    take = 0.3 * s.real_take()[: 3 * RATE]
    soundfile.write("in.wav", take, RATE, "FLOAT")
    run(f"harmonize in.wav out.wav --preset {number} --key D --method yin")
    instrument = descant.Instrument(RATE, volume=0)
    instrument.preset(number)
    instrument.set(key="D", method="yin", align=1)
    filed, late = read("out.wav"), instrument.latency
    played = instrument.process(np.pad(take, (0, len(filed) + late - len(take))))[late:, :2]
    assert s.rms(filed[: len(take)]) > 0.003
    assert np.allclose(filed, played, atol=1e-4)


@pytest.mark.parametrize("number", [3, 5, 10])
def test_a_preset_corrects_the_lead_with_hindsight_too(number):
    soundfile.write("in.wav", s.vowel(s.hz_of(64.35), 1.5), RATE)
    run(f"harmonize in.wav out.wav --preset {number} --key C --stems stems")
    assert abs(s.cents_off(s.during(read("stems/out-lead.wav")[:, 0], 0.6, 1.3), 64)) < 3


def test_shift_takes_the_gate():
    soundfile.write("in.wav", 0.02 * s.vowel(220), RATE)
    for gate, pitch in ((-60, 60), (-10, 57)):
        attempt(f"shift in.wav out.wav --semitones 3 --gate {gate}")
        assert abs(s.cents_off(read("out.wav")[RATE // 3 :], pitch)) < 3


def test_a_parameter_s_other_name_works_wherever_it_does(singing):
    soundfile.write("in.wav", singing[: 2 * RATE], RATE)
    for name in ("note_delay", "patience"):
        run(f"harmonize in.wav {name}.wav --{name} 10 --method yin")
        run(f"notes in.wav --{name} 10")
    run("harmonize in.wav usual.wav --method yin")
    assert np.array_equal(read("note_delay.wav"), read("patience.wav"))
    assert not np.array_equal(read("note_delay.wav"), read("usual.wav"))
    sound = read("in.wav")
    assert descant.track(sound, note_delay=10).notes == descant.track(sound, patience=10).notes
    assert descant.Take(sound, RATE, note_delay=10).notes
    new, old = (descant.harmonize(sound, RATE, **{n: 500}) for n in ("freeze_hold", "breath"))
    assert np.array_equal(new, old)
    with pytest.raises(descant.DescantError, match="has no use for median"):
        descant.track(sound, median=3)


def test_the_help_is_short_and_gives_the_defaults_that_apply():
    short, long = (run(f"harmonize --{word}").out for word in ("help", "help-all"))
    assert short.count("\n") < 64 < long.count("\n")
    assert "default found" in " ".join(short.split())
    assert "default 20" in " ".join(run("correct --help-all").out.split())


def test_a_misspelt_option_gets_the_nearest(command):
    assert "the nearest: --humanize" in command("harmonize in.wav o.wav --humanise 1").stderr
