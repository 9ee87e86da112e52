"""`pitchcorrect~`, its scales and Scala files."""

import re

import numpy as np
import pytest

import sounds as s
from descant import DescantError, PitchCorrect, PitchDetect
from sounds import RATE

SCALES = {
    "chromatic": "1 b2 2 b3 3 4 b5 5 b6 6 b7 7",
    "major": "1 2 3 4 5 6 7",
    "minor": "1 2 b3 4 5 b6 b7",
    "harmonic-minor": "1 2 b3 4 5 b6 7",
    "melodic-minor": "1 2 b3 4 5 6 7",
    "ionian": "1 2 3 4 5 6 7",
    "dorian": "1 2 b3 4 5 6 b7",
    "phrygian": "1 b2 b3 4 5 b6 b7",
    "lydian": "1 2 3 b5 5 6 7",
    "mixolydian": "1 2 3 4 5 6 b7",
    "aeolian": "1 2 b3 4 5 b6 b7",
    "locrian": "1 b2 b3 4 b5 b6 b7",
    "pentatonic": "1 2 3 5 6",
    "minor-pentatonic": "1 b3 4 5 b7",
    "blues": "1 b3 4 b5 5 b7",
}
NINETEEN = "! 19.scl\n19 equal steps\n19\n!\n" + "".join(
    f"{1200 * k / 19:.5f}\n" for k in range(1, 20)
)
JUST = "! just.scl\n!\nJust major\n 7\n!\n 9/8\n 5/4\n 4/3 ! fa\n 3/2\n 884.359\n 15/8\n 2\n"
WHITE_KEYS = "! white\n12\n0\n127\n60\n69\n440.0\n7\n" + "\n".join("0x1x23x4x5x6") + "\n"


def midi_of(sound):
    return 69 + s.cents(s.peaks(sound[-RATE // 2 :], 1)[0], 440) / 100


def corrected(midi, corrector=None, **settings):
    corrector = corrector or PitchCorrect(**settings)
    return midi_of(corrector.process(s.tone(s.hz_of(midi))).sound)


def line(sound):
    """The MIDI pitch of each cycle of a sine, once it is under way."""
    return 69 + s.cents(s.cycle_hz(sound[RATE // 4 :]), 440) / 100


@pytest.mark.parametrize("note", [40, 57, 69, 84])
@pytest.mark.parametrize("flags", ["", "-lookahead 0 -retune 0"])
def test_a_flat_tone_comes_out_within_a_cent(play, note, flags):
    result = play(f"pitchcorrect~ {flags}", s.vowel(s.hz_of(note - 0.3), 1.5), outlets="~~")
    sound, cents = (signal[RATE // 2 :] for signal in result.signals)
    assert abs(s.cents_off(sound, note)) < 1
    assert s.off_pitch_db(sound, s.hz_of(note)) < -40
    assert cents == pytest.approx(30, abs=1)


@pytest.mark.parametrize("scale", SCALES)
def test_each_scale_has_its_notes(scale):
    glide = np.linspace(62, 73.2, 3 * RATE)
    cents = PitchCorrect(key="D", scale=scale, retune=0).process(s.tone(s.hz_of(glide))).cents
    visited, frames = np.unique(np.round(glide + cents / 100 - 62) % 12, return_counts=True)
    steps = SCALES["chromatic"].split()
    assert [steps[int(k)] for k in visited[frames > 1000]] == SCALES[scale].split()


def test_a_list_of_notes_holds_until_a_scale_is_chosen(play):
    sound = s.tone(s.hz_of(62.2))
    assert midi_of(play("pitchcorrect~ -notes C E G", sound).signals[0]) == pytest.approx(
        64, abs=0.01
    )
    out = play("pitchcorrect~ -notes C E G", sound, messages=["scale chromatic"]).signals[0]
    assert midi_of(out) == pytest.approx(62, abs=0.01)


def test_amount_tuning_and_deadzone():
    assert corrected(59.6, amount=0.5) == pytest.approx(59.8, abs=0.01)
    assert corrected(69.1, tuning=432) == pytest.approx(69 + s.cents(432, 440) / 100, abs=0.01)
    assert corrected(59.85, deadzone=20) == pytest.approx(59.85, abs=0.001)
    assert corrected(59.6, deadzone=20) == pytest.approx(59.8, abs=0.01)


def test_retune_sets_the_speed_and_spares_vibrato():
    cents = PitchCorrect(retune=200).process(s.tone(s.hz_of(59.6))).cents
    assert cents[np.argmax(cents > 0) + RATE // 5] == pytest.approx(40 * (1 - 1 / np.e), abs=1.5)

    sung = s.sine(s.hz_of(69 + 0.3 * np.sin(2 * np.pi * 6 * s.times(1))))
    assert np.ptp(line(PitchCorrect(retune=0).process(sung).sound)) < 0.06
    assert np.ptp(line(PitchCorrect(retune=300).process(sung).sound)) > 0.55


def test_a_note_between_two_stays_on_one_neighbour():
    jitter = np.interp(
        s.times(2), np.arange(100) / 50, np.random.default_rng(0).uniform(-1, 1, 100)
    )
    sung = s.sine(s.hz_of(69.5 + 0.15 * jitter))
    assert np.ptp(line(PitchCorrect(retune=0).process(sung).sound)) < 0.2
    assert np.ptp(line(PitchCorrect(retune=0, hysteresis=0).process(sung).sound)) > 0.9


def test_the_latest_held_key_is_the_target_with_its_bend(play):
    messages = [(0, "64 90", 1), (1, "55 90", 1), (2, "bend 0.5"), (3, "note 55 0"), (4, "64 0", 1)]
    out = play("pitchcorrect~", s.tone(s.hz_of(60.2), 5), messages=messages).signals[0]
    heard = [midi_of(second) for second in np.split(out, 5)]
    assert heard == pytest.approx([64, 55, 55.5, 64.5, 60], abs=0.01)
    assert (
        s.sharpest_corner(
            play("pitchcorrect~", s.sine(200, 5), messages=messages).signals[0][4000:]
        )
        < 0.01
    )


def test_added_vibrato_has_its_depth_rate_and_delay():
    corrector = PitchCorrect(vibrato=40, vibrato_rate=4, vibrato_delay=600)
    sound, cents = corrector.process(s.sine(440, 3))
    assert np.ptp(line(s.during(sound, 0, 0.6))) < 0.01
    assert np.ptp(line(sound[RATE:])) == pytest.approx(0.8, abs=0.02)
    assert s.peaks(cents[RATE:], 1) == pytest.approx(4, abs=0.02)


@pytest.mark.parametrize("lookahead", [0, 9])
def test_unpitched_sound_passes_unchanged_even_after_a_note(lookahead):
    corrector = PitchCorrect(lookahead=lookahead, retune=0, vibrato=50)
    sound = np.r_[s.tone(s.hz_of(60.4), 0.5), s.noise(0.5)]
    out = corrector.process(sound).sound
    delayed = np.roll(sound, corrector.latency)
    assert np.allclose(s.during(out, 0.62, 1), s.during(delayed, 0.62, 1), atol=1e-6)


def test_a_consonant_after_silence_passes_at_the_reported_latency(play):
    sound = np.r_[s.silence(0.1), s.noise(0.02), s.vowel(225, 0.2)]
    result = play("pitchcorrect~", sound, outlets="~-m", messages=["latency"])
    delay = round(result.sent("latency")[0][0] * RATE / 1000)
    assert np.allclose(
        s.during(result.signals[0][delay:], 0, 0.115), s.during(sound, 0, 0.115), atol=1e-6
    )


@pytest.mark.parametrize("cents", [-40, 40])
def test_without_lookahead_the_delay_at_a4_is_at_most_3_ms(cents):
    # The level rises steadily, so the output's level tells how old it is.
    now = s.times(1)
    sound = s.sine(440 * 2 ** (cents / 1200)) * now
    out = PitchCorrect(lookahead=0, retune=0).process(sound).sound
    tops = 1 + np.flatnonzero((out[1:-1] > out[:-2]) & (out[1:-1] >= out[2:]))[50:]
    before, at, after = (out[tops + k].astype(float) for k in (-1, 0, 1))
    heights = at - (after - before) ** 2 / (8 * (before - 2 * at + after))
    delays_ms = 1000 * (now[tops] - heights / 0.5)
    assert 0.5 < delays_ms.min() < delays_ms.max() < 3.1
    assert delays_ms.mean() < 2.2


def test_lookahead_buys_accuracy():
    sung = s.tone(s.hz_of(50 + 0.4 * np.sin(2 * np.pi * 7 * s.times(2))))

    def wobble(lookahead):
        out = PitchCorrect(lookahead=lookahead, retune=0).process(sung).sound
        return s.cents(PitchDetect().process(out).hz[RATE // 2 :], s.hz_of(50)).std()

    assert wobble(15) < wobble(0) / 2


def reading(tmp_path, *files, **settings):
    corrector = PitchCorrect(**settings)
    for name, text in files:
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        corrector.read(tmp_path / name)
    return corrector


def test_a_19_note_scale_in_pd_even_after_a_change_of_rate(play, tmp_path):
    (tmp_path / "19.scl").write_text(NINETEEN)
    messages = [(0, ["read", tmp_path / "19.scl"]), (0.1, "; descant-block set 32 1 0.5")]
    for step in (-7, 1, 12):
        target = 60 + 12 * step / 19
        result = play("pitchcorrect~", s.tone(s.hz_of(target + 0.2)), messages=messages)
        assert midi_of(result.signals[0]) == pytest.approx(target, abs=0.01)


def test_a_scala_scale_starts_on_the_key(tmp_path):
    corrector = reading(tmp_path, ("just.scl", JUST), key="A")
    assert [corrector.frequency(key) for key in (69, 71, 73, 62)] == pytest.approx(
        [440, 550, 660, 220]
    )
    assert s.hz_of(corrected(73.2, corrector)) == pytest.approx(550, abs=0.1)


def test_a_keyboard_mapping_places_the_scale(tmp_path):
    corrector = reading(tmp_path, ("just.scl", JUST), ("white.KBM", WHITE_KEYS))
    frequencies = [corrector.frequency(key) for key in (60, 61, 64, 69, 72, 55)]
    assert frequencies == pytest.approx([264, None, 330, 440, 528, 198], abs=0.001)
    corrector.note(67)
    assert s.hz_of(corrected(62, corrector)) == pytest.approx(396, abs=0.1)


@pytest.mark.parametrize(
    "saved",
    [
        JUST.replace("\n", "\r\n"),
        JUST.replace("\n", "\r"),
        JUST.replace("\n", "\n\n"),
        JUST.replace("Just major", ""),
        JUST.replace("/", " / ").replace(" ", "\t").rstrip(),
        JUST.replace("Just", "Jüst").encode("latin-1"),
        JUST.encode("utf-16"),
        JUST.encode("utf-8-sig"),
    ],
    ids=lambda saved: str(len(saved)),
)
def test_a_scale_reads_the_same_however_it_was_saved(tmp_path, saved):
    assert reading(tmp_path, ("own.scl", saved), key="A").frequency(75) == pytest.approx(825)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("bad.scl", JUST.replace("5/4", "third"), "line 7: expected a pitch"),
        ("bad.scl", JUST.replace("5/4", "5/0"), "line 7: expected a pitch"),
        ("bad.scl", JUST.replace("884.359", "884,359"), "line 10: expected a pitch"),
        (
            "bad.scl",
            JUST.replace("5/4", ""),
            "line 7: expected a pitch such as 701.955 or 3/2, but",
        ),
        ("bad.scl", JUST.replace(" 7\n", " 8\n"), "line 13: expected a pitch"),
        ("bad.scl", JUST.replace(" 7\n", " seven\n"), "line 4: expected the number of notes"),
        ("bad.scl", JUST.replace(" 2\n", " 1/1\n"), "line 12: expected a last pitch above 1/1"),
        ("bad.scl", "", "but the file ends"),
        ("bad.kbm", WHITE_KEYS.replace("440.0", "A"), "line 7: expected the reference frequency"),
        ("bad.kbm", WHITE_KEYS.replace("x", "y", 1), "line 10: expected a degree, or x"),
        ("bad.kbm", "1\n0\n127\n60\n60\n440\n0\nx\n", "every key is unmapped"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_the_old_scale_stays(
    play, tmp_path, name, text, cause
):
    corrector = reading(tmp_path, ("just.scl", JUST), key="A")
    (tmp_path / name).write_text(text)
    with pytest.raises(DescantError, match=f"{name}.*{re.escape(cause)}"):
        corrector.read(tmp_path / name)
    assert corrector.frequency(71) == pytest.approx(550)

    messages = ["read just.scl", (0, ["read", tmp_path / name]), "frequency 71"]
    result = play("pitchcorrect~ A", outlets="--m", messages=messages)
    assert [cause in error for error in result.errors] == [True]
    assert result.sent("frequency") == [(550,)]
