"""What the four shifters have in common, and what each of the three that keep formants promises."""

import numpy as np
import pytest

import sounds as s
from descant import DlShift, HarmShift, PitchDetect, PsolaShift, PvShift
from descant.studio import demo
from sounds import RATE

KEEPERS = [PsolaShift, PvShift, HarmShift]
SHIFTERS = [DlShift, *KEEPERS]


def aligned(shifter, sound):
    return shifter.process(np.r_[sound, np.zeros(shifter.latency)])[shifter.latency :]


@pytest.mark.parametrize("shifter", SHIFTERS)
@pytest.mark.parametrize("semitones", [-24, -12, -1, 0.5, 7, 24])
@pytest.mark.parametrize("sound", [s.sine, s.vowel])
def test_shifts_are_exact_in_pd(play, shifter, semitones, sound):
    result = play(shifter.pd_name, sound(233, 1.5), messages=[f"transpose {semitones}"])
    out, wanted = result.signals[0][RATE // 2 :], 233 * 2 ** (semitones / 12)
    [strongest] = s.peaks(out, 1)
    assert abs(s.cents(strongest / round(strongest / wanted), wanted)) < 2
    assert s.off_pitch_db(out, wanted) < -25
    assert abs(s.db(s.rms(out) / s.rms(sound(233)))) < (3 if abs(semitones) <= 12 else 7)


@pytest.mark.parametrize("shifter", SHIFTERS)
def test_the_right_inlet_adds_semitones(play, shifter):
    out = play(f"{shifter.pd_name} 4", s.tone(200), np.full(RATE, 3)).signals[0]
    assert s.off_pitch_db(out[RATE // 4 :], 200 * 2 ** (7 / 12)) < -35


@pytest.mark.parametrize("shifter", KEEPERS)
@pytest.mark.parametrize("hz", [82.4, 196, 880])
@pytest.mark.parametrize("semitones", [-12, -5, 4, 12])
def test_bass_and_soprano_stay_clean_and_at_level(shifter, hz, semitones):
    sound = s.vowel(hz, 1.5)
    out = shifter(transpose=semitones).process(sound)[RATE // 2 :]
    assert s.off_pitch_db(out, hz * 2 ** (semitones / 12)) < (-40 if hz > 100 else -25)
    assert abs(s.db(s.rms(out) / s.rms(sound))) < 1.5


@pytest.mark.parametrize("shifter", KEEPERS)
@pytest.mark.parametrize("rate", [8000, 48000, 192000])
def test_any_sample_rate(shifter, rate):
    out = shifter(rate, transpose=5).process(s.vowel(200, 1, rate))[rate // 2 :]
    assert s.off_pitch_db(out, 200 * 2 ** (5 / 12), rate) < -30


@pytest.mark.parametrize("shifter", KEEPERS)
@pytest.mark.parametrize(
    ("settings", "moved"),
    [
        ({"transpose": 7}, 0),
        ({"formant": 3}, 3),
        ({"transpose": 2, "formant": -3}, -3),
        ({"transpose": 4, "preserve": 0}, 4),
    ],
)
def test_formants_go_only_where_they_are_sent(shifter, settings, moved):
    hz = 110 * 2 ** (settings.get("transpose", 0) / 12)
    out = shifter(**settings).process(s.vowel(110))[RATE // 2 :]
    assert s.off_pitch_db(out, hz) < -30
    for formant in (700, 2600):
        wanted = s.formant_near(s.vowel(110), 110, formant) * 2 ** (moved / 12)
        assert abs(s.cents(s.formant_near(out, hz, wanted), wanted)) < 70


@pytest.mark.parametrize("shifter", KEEPERS)
@pytest.mark.parametrize("semitones", [0, 7, -12])
def test_a_click_arrives_whole_after_the_reported_latency(play, shifter, semitones):
    click = np.eye(1, RATE // 4, 3000)[0]
    result = play(f"{shifter.pd_name} {semitones}", click, outlets="~m", messages=["latency"])
    [(ms,)] = result.sent("latency")
    assert np.allclose(result.signals[0], np.roll(click, round(ms * RATE / 1000)), atol=0.01)


@pytest.mark.parametrize("shifter", [PsolaShift, HarmShift])
def test_breath_passes_unchanged(shifter):
    breath = s.noise(0.5)
    assert np.allclose(aligned(shifter(transpose=7), breath), breath, atol=1e-4)


@pytest.mark.parametrize("shifter", KEEPERS)
@pytest.mark.parametrize("semitones", [-7, 7])
def test_ta_after_silence_is_prompt_and_not_doubled(shifter, semitones):
    burst = np.diff(s.noise(0.03, 0.15)) * np.exp(-s.times(0.03)[1:] / 0.005)
    sound = np.r_[s.silence(0.2), burst, s.vowel(180, 0.3)]
    out = aligned(shifter(transpose=semitones), sound)
    before, consonant, gap = (s.during(out, *t) for t in [(0, 0.198), (0.2, 0.21), (0.215, 0.222)])
    level = s.rms(s.during(sound, 0.2, 0.21))
    assert abs(s.db(s.rms(consonant) / level)) < 2
    assert s.db(s.rms(before[-400:]) / level) < -18
    assert s.db(s.rms(np.diff(gap)) / level) < -12


@pytest.mark.parametrize("shifter", SHIFTERS)
def test_a_ramp_of_transpose_does_not_click(play, shifter):
    steps = [(0.3 + k / 200, f"transpose {k / 50}") for k in range(101)]
    out = play(shifter.pd_name, s.sine(220), messages=steps).signals[0]
    assert s.sharpest_corner(out[RATE // 4 :]) < 0.005


@pytest.mark.parametrize("shifter", KEEPERS)
@pytest.mark.parametrize("change", ["transpose 12", "transpose -24", "formant 12", "formant -12"])
def test_a_sudden_change_does_not_click(play, shifter, change):
    out = play(f"{shifter.pd_name} 3", s.sine(150), messages=[(0.5, change)]).signals[0]
    assert s.sharpest_corner(out[RATE // 4 :]) < 0.03


@pytest.mark.parametrize(
    "shifter", [PsolaShift(marks="energy"), PsolaShift(marks="peaks"), PvShift(), HarmShift()]
)
def test_a_sung_phrase_keeps_its_line(shifter):
    sound = demo.sing(demo.PHRASE[:5])
    shifter.set(transpose=-5)
    sung, shifted = (PitchDetect().process(x).hz for x in (sound, aligned(shifter, sound)))
    error = s.cents(shifted[sung > 0], sung[sung > 0]) + 500
    assert np.mean(np.abs(error) < 20) > 0.95


def test_the_vocoder_shifts_every_note_of_a_chord():
    notes = np.array([60, 64, 67, 74])
    chord = sum(s.sine(hz) for hz in s.hz_of(notes)) / 4
    for preserve in (0, 1):
        out = PvShift(transpose=5, preserve=preserve).process(chord)[RATE // 4 :]
        assert np.abs([s.cents_off(out, note + 5) for note in notes]).max() < 3
        assert s.peaks(out, 4) == pytest.approx(s.hz_of(notes + 5), abs=1)


def test_the_vocoder_keeps_an_attack_sharp_over_a_held_note():
    held = 0.2 * s.sine(220)
    click = np.eye(1, RATE, RATE // 2)[0]
    with_click, without = (aligned(PvShift(transpose=7), x) for x in (held + click, held))
    extra = (with_click - without) ** 2
    assert extra[RATE // 2 - 44 : RATE // 2 + 44].sum() > 0.8


def test_the_harmonic_model_keeps_the_breath_in_a_voice():
    def breath_db(level):
        sound = s.vowel(200) + s.noise(1, level)
        return s.off_pitch_db(
            HarmShift(transpose=4).process(sound)[RATE // 4 :], 200 * 2 ** (1 / 3)
        )

    assert breath_db(0.02) == pytest.approx(s.db(0.02 / s.rms(s.vowel(200))), abs=5)
    assert breath_db(0.002) < breath_db(0.02) - 15
