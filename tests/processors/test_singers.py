"""Voices that behave like singers, judged by their sound."""

import numpy as np
import pytest

import descant
import sounds as s
from descant import Harmonizer, PitchDetect
from singers import smoothed
from sounds import RATE

ALONE = {"dry": 0, "pan1": -1, "level2": 0, "level3": 0, "level4": 0}
THIRD = {"mode": "scale", "steps": 3, **ALONE}
STEP = descant.core.contour.STEP_SECONDS
SHIFTERS = ["psola", "pv", "harm", "dl"]


def voice_over(sound, keys=(), **settings):
    """The first voice, lined up with the sound."""
    harmonizer = Harmonizer(**settings)
    for key in keys:
        harmonizer.note(key)
    late = harmonizer.latency
    return harmonizer.process(np.r_[sound, np.zeros(late)])[late:, 0]


def pitch_of(sound):
    return descant.track(sound, RATE).midi


def at(pitch, start, end):
    return pitch[round(start / STEP) : round(end / STEP)]


def line(*corners, smooth=0.02):
    """A voice through pairs of seconds and MIDI pitch."""
    times, pitches = np.reshape(corners, (-1, 2)).T
    coarse = smoothed(np.interp(s.times(times[-1], 1000), times, pitches), smooth)
    return s.tone(s.hz_of(np.interp(s.times(times[-1]), s.times(times[-1], 1000), coarse)))


def jumps(lead, voice):
    """Changes of the interval by 70 cents in 60 ms, while the lead stays where it is."""
    interval = np.lib.stride_tricks.sliding_window_view(voice - lead, 8)
    change = np.abs(np.median(interval[12:], 1) - np.median(interval[:-12], 1))
    mean = np.convolve(lead, np.ones(30) / 30, "same")
    still = np.abs(np.roll(mean, 15) - np.roll(mean, -15))[10 : 10 + len(change)] < 0.4
    return np.count_nonzero(np.diff(((change > 0.7) & (change < 9) & still).astype(int)) > 0)


def test_a_singer_who_creeps_from_note_to_note_makes_no_jump():
    sound = line(0, 64, 0.4, 64, 1.6, 65, 2, 65, 3.2, 64, 3.5, 64)
    lead = pitch_of(sound)
    exact, natural = (pitch_of(voice_over(sound, natural=n, **THIRD)) for n in (0, 1))
    assert (jumps(lead, exact), jumps(lead, natural)) == (2, 0)
    assert at(natural, 1.8, 2) == pytest.approx(69, abs=0.15)


def test_a_real_singer_makes_far_fewer_jumps():
    sound = s.real_take()
    lead = pitch_of(sound)
    exact, natural = (
        sum(jumps(lead, pitch_of(voice_over(sound, natural=n, key=key, **THIRD))) for key in "CE")
        for n in (0, 1)
    )
    assert natural <= exact / 3
    assert exact >= 3


@pytest.mark.parametrize(("mode", "seconds"), [("scale", 0.04), ("major", 0.11)])
def test_a_clean_leap_stays_quick(mode, seconds):
    sound = line(0, 60, 0.5, 60, 0.52, 69, 1, 69)
    voice = pitch_of(voice_over(sound, mode=mode, steps=3, **ALONE))
    assert at(voice, 0.52 + seconds, 0.9) == pytest.approx(np.median(at(voice, 0.8, 0.9)), abs=0.4)
    assert abs(np.median(at(voice, 0.8, 0.9)) - np.median(at(voice, 0.3, 0.4))) > 1.5


def test_a_voice_that_keeps_its_note_does_not_slide_with_the_lead():
    sound = line(0, 60, 0.5, 60, 0.65, 64, 1.2, 64)
    harmonizer = Harmonizer(separate=1, mode="auto")
    stems = harmonizer.process(sound)[:, 3:].T
    first, last = harmonizer.chords[0].notes, harmonizer.chords[-1].notes
    kept = [(stem, a) for stem, a, b in zip(stems, first, last, strict=True) if a == b]
    assert kept
    for stem, note in kept:
        assert at(pitch_of(stem), 0.2, 1.1) == pytest.approx(note, abs=0.5)


def test_no_voice_takes_a_note_that_it_must_leave_at_once():
    def lengths(**settings):
        harmonizer = Harmonizer(key="D", mode="auto", **settings)
        harmonizer.process(s.real_take())
        times = np.array([chord.time for chord in harmonizer.chords])
        for notes in np.array([chord.notes for chord in harmonizer.chords]).T:
            changes = np.flatnonzero(np.diff(notes, prepend=0))
            yield from np.diff(times[changes])[notes[changes[:-1]] > 0]

    assert min(lengths(natural=0)) < 0.1
    assert min(lengths()) > 0.12


def test_a_fader_that_moves_changes_no_voice_s_note():
    sound, still, moved = s.real_take()[: 4 * RATE], Harmonizer(dry=0), Harmonizer(dry=0)
    for block in np.array_split(sound, 500):
        moved.set(reverb_decay=1 + float(block[0]))
        assert np.array_equal(moved.process(block), still.process(block))


@pytest.mark.parametrize("mode", ["scale", "major", "auto", "midi"])
def test_voices_start_with_the_lead_s_attack(mode):
    sound = np.r_[s.silence(0.3), line(0, 62.5, 0.08, 64, 0.4, 64)]

    def late(**settings):
        voice = voice_over(sound, [67], mode=mode, steps=3, **ALONE, **settings)
        return np.argmax(np.abs(voice) > np.abs(voice).max() / 4) / RATE - 0.3

    assert late() < 0.012 < late(natural=0)


def test_a_guess_at_the_first_note_is_not_reported():
    sound = np.r_[s.silence(0.3), line(0, 62.5, 0.08, 64, 0.4, 64)]
    natural, exact = Harmonizer(), Harmonizer(natural=0)
    natural.process(sound)
    exact.process(sound)
    assert natural.chords == exact.chords != []


def test_voices_come_and_go_without_a_click():
    note = s.sine(220, 0.5) * np.minimum(1, 8 * np.hanning(RATE // 2))
    sound = np.r_[s.silence(0.1), note, s.silence(0.3), note, s.silence(0.3)]
    voice = voice_over(sound, **THIRD | {"steps": -8, "consonants": 0, "humanize": 1})
    assert s.sharpest_corner(voice) < 3 * s.sharpest_corner(s.during(voice, 0.3, 0.4))
    assert s.rms(s.during(voice, 0.56, 0.58)) > 0.3 * s.rms(s.during(sound, 0.56, 0.58))


def test_voices_sing_on_through_a_moment_of_roughness():
    smooth = s.vowel(220, 1)
    rasp = np.convolve(s.noise(1, 1), np.hanning(25), "same")
    rough = np.abs(s.times(1) - 0.5) < 0.03
    sound = np.where(rough, 0.5 * smooth + 0.9 * rasp * s.rms(smooth) / s.rms(rasp), smooth)
    exact, natural = (
        s.rms(s.during(voice_over(sound, natural=n, consonants=0, **THIRD), 0.505, 0.525))
        for n in (0, 1)
    )
    assert exact < 0.4 * natural


def test_humanize_gives_each_voice_its_own_vibrato_in_place_of_the_lead_s():
    sound = s.wavering(60, 40, rate_hz=7, seconds=4)
    lead = at(pitch_of(sound), 0.7, 3.9)

    def voices(amount):
        harmonizer = Harmonizer(mode="scale", steps=[3, 5], separate=1, humanize=amount)
        stems = harmonizer.process(sound)[harmonizer.latency :, 3:5].T
        return [at(pitch_of(stem), 0.7, 3.9) for stem in stems]

    assert np.corrcoef(lead, voices(0)[0])[0, 1] > 0.95
    third, fifth = voices(1)
    assert np.abs(np.corrcoef([lead, third, fifth]) - np.eye(3)).max() < 0.4
    assert 0.1 < third.std() < 0.4
    assert (third.mean(), fifth.mean()) == pytest.approx((64, 67), abs=0.12)


def test_humanize_gives_each_voice_its_own_onset():
    sound = np.tile(np.r_[s.silence(0.25), s.tone(220, 0.25)], 4)
    stems = Harmonizer(separate=1, humanize=1).process(sound)[:, 3:].T.reshape(4, 4, -1)
    onsets = np.argmax(np.abs(stems[:, :, RATE // 5 :]) > 0.02, axis=2) / RATE
    assert 0.005 < np.ptp(onsets, axis=0).mean() < 0.03


@pytest.mark.parametrize("engine", SHIFTERS)
def test_a_voice_on_a_fixed_note_lives_unless_a_flat_one_is_asked_for(engine):
    sound, settings = s.wavering(57, 33), {"mode": "midi", "engine": engine, **ALONE}
    alive, flat = (
        at(pitch_of(voice_over(sound, [64], natural=natural, **settings)), 0.5, 1.9)
        for natural in (1, 0)
    )
    assert 0.1 < alive.std() < 0.25
    assert alive.std() > 2.5 * flat.std()
    assert alive.mean() == pytest.approx(64, abs=0.05)


def harmonics(sound, hz):
    """The power of the first twenty, in dB."""
    middle = s.during(sound, 0.4, 0.9)
    power = np.abs(np.fft.rfft(middle * np.hanning(len(middle)))) ** 2
    numbers = np.round(np.fft.rfftfreq(len(middle), 1 / RATE) / hz).astype(int)
    return 10 * np.log10(np.bincount(numbers, power)[1:21])


@pytest.mark.parametrize("midi", [52, 60, 69])
def test_an_octave_below_has_a_bottom_and_is_no_louder(midi):
    sound, below = s.vowel(s.hz_of(midi)), THIRD | {"steps": -8}
    exact, natural = (voice_over(sound, natural=n, **below) for n in (0, 1))
    assert np.diff(harmonics(exact, s.hz_of(midi - 12))[:2]) > 4
    assert 1 < -np.diff(harmonics(natural, s.hz_of(midi - 12))[:2]) < 8
    assert s.db(s.rms(natural) / s.rms(exact)) == pytest.approx(0, abs=1)


@pytest.mark.parametrize(
    ("midi", "steps", "db"), [(60, 8, 6), (69, -8, -6), (41, 8, 0), (60, 3, 0)]
)
def test_a_high_voice_is_brighter_and_the_resonances_stay(midi, steps, db):
    """As an instrument's must: the change is a smooth slope, and no formant moves."""
    sound, hz = s.vowel(s.hz_of(midi)), s.hz_of(midi + {8: 12, -8: -12, 3: 4}[steps])
    exact, natural = (
        harmonics(voice_over(sound, natural=n, humanize=0, **THIRD | {"steps": steps}), hz)
        for n in (0, 1)
    )
    change = (natural - exact)[: int(3500 / hz)]
    assert np.abs(np.diff(change[2:])).max() < 2.5
    assert change[-1] - change[0 if steps > 0 else 3] == pytest.approx(db * 0.75, abs=1.8)


@pytest.mark.parametrize("ms", [0, 300])
def test_a_glide_that_is_given_takes_its_time(ms):
    harmonizer = Harmonizer(mode="midi", glide=ms, humanize=0, **ALONE)
    harmonizer.note(60)
    before = harmonizer.process(s.tone(220, 0.5))
    harmonizer.note(60, 0)
    harmonizer.note(66)
    pitch = pitch_of(np.r_[before, harmonizer.process(s.tone(220, 0.7))][:, 0])
    wanted = np.interp(np.arange(len(pitch)) * STEP, [0.5, 0.501 + ms / 1000], [60, 66])
    assert at(pitch - wanted, 0.53, 1.1) == pytest.approx(0, abs=0.2)


def test_an_accidental_that_is_held_a_little_sharp_is_named():
    harmonizer = Harmonizer(key="C")
    harmonizer.process(line(0, 67, 0.5, 67, 0.52, 66.27, 1.4, 66.27))
    assert [chord.lead for chord in harmonizer.chords] == [67, 66]
    assert harmonizer.chords[1].time < 0.8


def test_a_breath_before_the_first_note_is_no_note_but_a_faint_note_is():
    def notes(sound):
        _, events = PitchDetect()._process([np.r_[s.silence(0.1), sound].astype(np.float32)])
        return [event.atoms[0] for event in events if event.atoms[1]]

    faint = 0.007 * s.wavering(41, 20, seconds=0.4)
    air = np.convolve(s.noise(0.4, 1), np.hanning(60), "same")
    breath = faint + 0.0008 * air / s.rms(air)
    assert (notes(breath), notes(faint), set(notes(20 * breath))) == ([], [41], {41})


@pytest.mark.parametrize("engine", SHIFTERS)
@pytest.mark.parametrize("steps", [3, -8])
def test_dc_under_a_fading_note_changes_no_voice(engine, steps):
    sound = s.vowel(220, 1.5) * 0.03 ** np.maximum(s.times(1.5) - 0.5, 0)

    def levels(dc):
        voice = voice_over(sound + dc, **THIRD | {"key": "A", "steps": steps, "engine": engine})
        tenths = voice.reshape(-1, RATE // 10)[3:14] * np.hanning(RATE // 10)
        return s.db(np.linalg.norm(np.fft.rfft(tenths)[:, 4:], axis=1))

    assert levels(0.02) == pytest.approx(levels(0), abs=1.5)
