"""What a written piece needs of the sound: any pitch, other scales, drones, long delays, angles."""

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import read, run
from descant import DescantError, Harmonizer, Instrument
from sounds import RATE

NINETEEN = "! 19.scl\nequal\n19\n" + "".join(f"{1200 * k / 19:.4f}\n" for k in range(1, 20))


def made(**settings):
    return Harmonizer(**{"separate": 1, "humanize": 0} | settings)


def pitches(harmonizer, sound, start=0.45, end=0.58):
    """Of each voice in the sound, or 0 if it is silent."""
    voices = harmonizer.process(sound)[:, 3:].T
    return [
        descant.track(voice, RATE).pitch_between(start, end)
        if s.during(voice, start, end).any()
        else 0
        for voice in voices
    ]


def note(midi, seconds=0.6):
    return s.tone(s.hz_of(midi), seconds)


def near(*wanted):
    return pytest.approx(wanted, abs=0.04)


@pytest.mark.parametrize("natural", [0, 1])
def test_intervals_and_notes_take_fractions_until_the_mode_changes(natural):
    harmonizer = made(intervals=[3.5, -7.25], natural=natural)
    assert pitches(harmonizer, note(60.2)) == near(63.7, 52.95, 0, 0)
    harmonizer.set(notes=["-", 55.5, 67.25])
    assert pitches(harmonizer, note(62)) == near(65.5, 55.5, 67.25, 0)
    assert harmonizer.chords[-1].notes == (65.5, 55.5, 67.25, 0)
    harmonizer.set(mode="scale", steps=3)
    assert pitches(harmonizer, note(62)) == near(65, 0, 0, 0)


def test_given_intervals_can_be_frozen():
    harmonizer = made(intervals=[3.5])
    harmonizer.process(note(60))
    harmonizer.set(freeze=1)
    assert pitches(harmonizer, note(65)) == near(63.5, 0, 0, 0)


def test_keys_a_quarter_tone_apart_are_two_notes():
    harmonizer = made(mode="midi")
    harmonizer.note(64)
    harmonizer.note(64.4)
    assert pitches(harmonizer, note(60)) == near(64, 64.4, 0, 0)


@pytest.mark.parametrize(
    ("scale", "lead", "wanted"),
    [("pentatonic", 64, (69, 62, 52)), ("minor-pentatonic", 63, (67, 60, 51))],
)
def test_steps_count_along_a_pentatonic_scale(scale, lead, wanted):
    assert pitches(made(scale=scale, steps=[3, -2, -8]), note(lead)) == near(*wanted, 0)


def test_other_modes_take_the_key_that_a_pentatonic_scale_belongs_to():
    five, seven = (made(mode="auto", scale=scale) for scale in ("minor-pentatonic", "minor"))
    assert np.array_equal(five.process(note(63)), seven.process(note(63)))


def test_voices_and_lead_follow_a_scala_scale(tmp_path):
    (tmp_path / "19.scl").write_text(NINETEEN)
    (tmp_path / "bad.scl").write_text("! bad\nshort\n3\n100.0\n")
    step, harmonizer = 12 / 19, made(steps=[7, -2, 8], correct=1)
    harmonizer.read(tmp_path / "19.scl")
    with pytest.raises(DescantError, match=r"bad\.scl"):
        harmonizer.read(tmp_path / "bad.scl")
    lead = 60 + step
    sound = note(lead + 0.15)
    assert pitches(harmonizer, sound) == near(lead + 6 * step, 60, lead + 7 * step, 0)
    assert s.cents_off(harmonizer.process(sound)[:, 2], lead) == pytest.approx(0, abs=3)


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ("--scale pentatonic", 69),
        (f"--table {s.LIBRARY}/tables/just.scl", 64 + 3.16),
        ("--intervals 3.5", 67.5),
    ],
    ids=["pentatonic", "scala", "intervals"],
)
def test_the_command_takes_them_too(command, options, wanted):
    soundfile.write("in.wav", note(64, 1), RATE)
    third = "--mode scale --steps 3"
    run(f"harmonize in.wav out.wav --key C {third} --dry 0 --parts parts.mid {options}")
    assert s.cents_off(s.during(read("out.wav").sum(1), 0.3, 0.9), wanted) == pytest.approx(
        0, abs=6
    )


def test_a_drone_holds_through_a_rest_and_fades_while_the_others_go_on():
    harmonizer = made(mode="scale", steps=3, drone=[0, 48.5])
    assert not harmonizer.process(s.noise(0.2, 0.0001))[:, 3:].any()
    assert pitches(harmonizer, note(60)) == near(64, 48.5, 0, 0)
    assert pitches(harmonizer, s.silence(0.6)) == near(0, 48.5, 0, 0)
    harmonizer.ramp("level2", 0, 1000)
    third, drone = harmonizer.process(note(62, 1.2))[:, 3:5].T
    levels = [s.rms(s.during(drone, start, start + 0.1)) for start in (0.15, 0.55, 1.05)]
    assert np.array(levels) / levels[0] == pytest.approx([1, 0.5, 0], abs=0.05)
    assert s.cents_off(third[RATE // 2 :], 65) == pytest.approx(0, abs=4)


def entries(harmonizer, seconds, rate=8000):
    sound = np.r_[s.tone(220, 0.3, rate=rate), s.silence(seconds, rate)]
    voices = np.abs(harmonizer.process(sound)[:, 3:].T)
    starts = np.argmax(voices > 0.3 * voices.max(axis=1, keepdims=True), axis=1) / rate
    return starts - starts[3]


def test_delays_reach_30_seconds_by_a_flag():
    long = Harmonizer(8000, separate=1, delay1=30000, delay2=2500, longest_delay=30000)
    assert entries(long, 30.2) == pytest.approx([30, 2.5, 0, 0], abs=0.02)
    usual = Harmonizer(delay1=500)
    with pytest.raises(DescantError, match="longest_delay"):
        usual.set(delay1=2500)
    with pytest.raises(DescantError, match="longest_delay"):
        usual.set(longest_delay=5000)
    assert usual.settings["delay1"] == 500


def test_a_file_needs_no_flag_for_a_long_delay(command):
    soundfile.write("in.wav", note(64, 0.3), RATE)
    run("harmonize in.wav out.wav --intervals 3 --dry 0 --delay1 2500")
    assert np.argmax(np.abs(read("out.wav")[:, 0]) > 0.02) / RATE == pytest.approx(2.5, abs=0.03)


def test_delays_in_beats_follow_the_tempo_and_stay_in_time_when_too_long():
    harmonizer = Harmonizer(8000, separate=1, tempo=120, delay_beats=[6, 1.5, 0], delay3=100)
    assert entries(harmonizer, 3) == pytest.approx([1.5, 0.75, 0.1, 0], abs=0.02)
    harmonizer.set(tempo=180)
    assert entries(harmonizer, 3) == pytest.approx([2, 0.5, 0.1, 0], abs=0.02)


@pytest.mark.parametrize(
    ("angle", "powers"),
    [(-45, [1, 0, 0, 0]), (0, [0.5, 0.5, 0, 0]), (105, [0, 0.25, 0, 0.75]), (225, [0, 0, 1, 0])],
)
def test_a_voice_has_an_angle_in_quad(angle, powers):
    def heard(**settings):
        live = Instrument(outputs="quad", dry=0, intervals=[4], **settings)
        return (live.process(note(60, 0.3))[:, :4] ** 2).sum(axis=0)

    assert heard(angle1=angle) / heard().sum() == pytest.approx(powers, abs=1e-3)
