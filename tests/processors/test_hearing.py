"""Hearing the note as a musician does: in a key, in the singer's tuning, and through vibrato."""

from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile

import descant
import singers
import sounds as s
from commands import read, run
from descant import Harmonizer, PitchCorrect, PitchDetect
from descant.studio import demo
from judging import THIRD_ABOVE, Judge, latest
from sounds import RATE

TUNE = np.array([0, 4, 7, 4, 5, 2, -1, 0, 4, 5, 7, 9, 7, 5, 4, 2, 0])
ARPEGGIO = [60, 64, 67, 72, 67, 64, 60]


def leads(sound, **settings):
    harmonizer = Harmonizer(**settings)
    harmonizer.process(sound)
    return [(chord.time, chord.lead) for chord in harmonizer.chords]


def leads_at(times, sound, **settings):
    return latest(leads(sound, **settings), times).tolist()


def arpeggio(semitones, rate_hz=5.7):
    """Slurred, a second to each note, with the tremolo that a wide vibrato brings."""
    now = s.times(len(ARPEGGIO))
    line = singers.smoothed(np.repeat(np.array(ARPEGGIO, float), 1000), 0.2)
    swing = np.sin(2 * np.pi * rate_hz * now)
    pitch = np.interp(now, np.arange(len(line)) / 1000, line) + semitones * swing
    return s.tone(s.hz_of(pitch)) * (1 + 0.2 * semitones * swing) / 1.5


@pytest.mark.parametrize("name", singers.SINGERS)
def test_the_third_is_right_for_every_kind_of_singer_and_no_worse_from_a_file(name, tmp_path):
    song = singers.sing(singers.SINGERS[name], seed=7)
    judge, harmonizer = Judge(song), Harmonizer(key=song.key, **THIRD_ABOVE)
    live = judge.intervals(harmonizer.process(song.sound)[:, 0], harmonizer.latency / RATE)
    soundfile.write(tmp_path / "in.wav", song.sound, RATE, "FLOAT")
    descant.harmonize_file(tmp_path / "in.wav", tmp_path / "out.wav", key=song.key, **THIRD_ABOVE)
    hindsight = judge.intervals(read(tmp_path / "out.wav")[:, 0], 0)
    assert judge.right(live).mean() > (0.88 if name in ("opera", "runs") else 0.95)
    assert judge.right(hindsight).mean() > judge.right(live).mean() - 0.003


@pytest.mark.parametrize("box", ["harmonizer~", "harmonizer-patch~"])
@pytest.mark.parametrize("seconds", [0.1, 0.3])
def test_a_scoop_gives_way_to_its_note_once_it_is_there(play, box, seconds):
    scoop = np.interp(s.times(1), [0, 0.1, 0.1 + seconds], [59.2, 59.2, 60])
    sent = play(box, s.tone(s.hz_of(scoop)), outlets="--m").messages
    time, _, (_, lead) = [message for message in sent if message.atoms[0] == "lead"][-1]
    assert lead == 60
    assert time < 0.15 + seconds


@pytest.mark.parametrize("semitones", [0.7, 1.5, 2])
@pytest.mark.parametrize("rate_hz", [5, 6.5])
def test_a_slurred_arpeggio_is_heard_by_the_centre_of_its_vibrato(semitones, rate_hz):
    sound = arpeggio(semitones, rate_hz)
    held = np.add.outer(np.arange(7), np.arange(50, 90) / 100).ravel()
    wanted = np.repeat(ARPEGGIO, 40).tolist()
    assert leads_at(held, sound) == wanted
    notes = PitchDetect().process(sound).notes
    assert latest([(n.time, n.pitch) for n in notes if n.velocity], held).tolist() == wanted
    assert [heard.note.pitch for heard in descant.track(sound).heard] == ARPEGGIO


def test_a_trill_of_held_notes_is_no_vibrato():
    trill = np.repeat([60.0, 62] * 6, 130)
    sound = s.tone(s.hz_of(singers.smoothed(trill, 0.04).repeat(44)))
    assert [lead for _, lead in leads(sound)] == [60, 62] * 6


@pytest.mark.parametrize(
    ("before", "accidental"), [(67, 66), (65, 66), (62, 63), (64, 68), (0, 70)]
)
@pytest.mark.parametrize("syllable", ["a", "sa"])
def test_a_held_accidental_gets_its_own_row_within_250_ms(before, accidental, syllable):
    phrase = [demo.Syllable(60, 0.6), demo.Syllable(before, 0.6)]
    harmonizer = Harmonizer()
    harmonizer.process(demo.sing([*phrase, demo.Syllable(accidental, 1, syllable)]))
    last = harmonizer.chords[-1]
    row = descant.ChordTable().chord(accidental % 12)
    assert (last.lead, last.notes) == (accidental, tuple(np.add(row, accidental)))
    assert last.time < 1.2 + 0.25


@pytest.mark.parametrize(
    ("settings", "note"),
    [({}, 66), ({"key": "C"}, 65), ({"key": "G"}, 66), ({"key": "D", "scale": "minor"}, 65)],
)
def test_a_doubtful_pitch_goes_to_the_key(settings, note):
    notes = PitchDetect(tuning=440, **settings).process(s.tone(s.hz_of(65.6))).notes
    assert [each.pitch for each in notes] == [note]


@pytest.mark.parametrize(("root", "note"), [("F", 65), ("D", 66)])
def test_a_doubtful_pitch_goes_to_the_chord(root, note):
    harmonizer = Harmonizer(mode="chord", tuning=440)
    harmonizer.chord(root)
    harmonizer.process(s.tone(s.hz_of(65.45 if note == 66 else 65.55)))
    assert [chord.lead for chord in harmonizer.chords] == [note]


@pytest.mark.parametrize("key", ["Db", "Eb", "E", "F#", "B", "auto"])
def test_notes_that_are_in_tune_keep_their_names_in_any_key(key):
    written = np.r_[np.tile(60 + TUNE, 2), 61 + TUNE, np.arange(60, 72)]
    ends = 0.4 * np.arange(len(written)) + 0.35
    assert leads_at(ends, s.melody(written), key=key) == written.tolist()


@pytest.mark.parametrize("drift", [-0.85, 0.85])
def test_it_follows_a_singer_who_drifts_most_of_a_semitone(drift):
    written = np.tile(60 + TUNE, 3)
    sound = s.melody(written + np.linspace(0, drift, len(written)))
    ends = 0.4 * np.arange(len(written)) + 0.35
    assert leads_at(ends, sound) == written.tolist()
    assert leads_at(ends, sound, tuning=440) != written.tolist()


def test_a_given_tuning_names_the_notes_and_tunes_the_voices_that_hold_them(play):
    sound = s.tone(s.hz_of(64) * 415 / 440)
    box = "harmonizer~ -tuning 415 -mode midi -dry 0"
    result = play(box, sound, outlets="~~m", messages=["note 67 100"])
    assert (result.sent("lead"), result.sent("chord")) == ([(64,)], [(67, 0, 0, 0)])
    assert s.cents_off(result.signals[0][RATE // 4 :], 66) == pytest.approx(-1.3, abs=2)


def test_a_frozen_chord_stays_in_the_singers_tuning():
    harmonizer = Harmonizer(dry=0)
    harmonizer.process(s.melody(59.65 + TUNE))
    [*_, chord] = harmonizer.chords
    harmonizer.set(freeze=1)
    choir = harmonizer.process(s.tone(s.hz_of(61.65))).sum(axis=1)[RATE // 4 :]
    assert [s.cents_off(choir, note) for note in chord.notes] == pytest.approx([-35] * 4, abs=8)


@pytest.mark.parametrize("mode", ["intelli-maj", "auto"])
def test_a_guess_that_is_revised_is_no_part_of_the_melody(mode):
    def last_chord(line):
        harmonizer = Harmonizer(mode=mode)
        harmonizer.process(np.r_[s.tone(s.hz_of(62), 0.5), s.silence(0.06), s.tone(s.hz_of(line))])
        return [chord.lead for chord in harmonizer.chords], harmonizer.chords[-1].notes

    guessed, chord = last_chord(np.interp(s.times(0.6), [0, 0.035, 0.09], [65, 65.1, 67]))
    assert guessed == [62, 65, 67]
    assert last_chord(np.full(RATE // 2, 67)) == ([62, 67], chord)


@pytest.mark.parametrize("box", ["harmonizer~ auto", "pitchdetect~ -key auto"])
@pytest.mark.parametrize("root", [2, 6, 9])
def test_the_key_is_found_soon_and_does_not_wander(play, box, root):
    outlets = "--m" if box.startswith("harm") else "---m"
    tune = np.r_[TUNE, 4, 6, 7, 7, 9, 11, 12, 9, 4, 4, 9, 9, TUNE]
    sent = play(box, s.melody(59.7 + root + tune, 0.3), outlets=outlets).messages
    time, _, (_, *key) = [message for message in sent if message.atoms[0] == "key"][-1]
    assert (key, time < 2) == ([root, "maj"], True)


def test_a_given_key_is_reported_with_the_first_lead_and_at_each_change(play):
    messages = [(0.5, "mode minor"), (0.6, "key F#"), (0.7, "report_key 0, key A")]
    result = play("harmonizer~ G", s.tone(392), outlets="--m", messages=messages)
    assert result.messages[0].atoms == ("key", 7, "maj")
    assert result.sent("key") == [(7, "maj"), (7, "min"), (6, "min")]
    assert play("pitchdetect~", s.tone(392), outlets="---m").sent("key") == []


def test_python_has_the_key_in_use_too():
    for listener in Harmonizer(key="auto"), PitchDetect(key="auto"):
        assert listener.key_in_use is None
        listener.process(s.melody(63 + TUNE, 0.2))
        assert listener.key_in_use == (3, "maj")


def test_the_speller_takes_the_key_that_is_reported(play):
    result = play("descant_spell", outlets="m", messages=["key 10 min", "lead 61"])
    assert (result.errors, result.sent("note")[0][1]) == ([], "Db")


def test_a_new_key_is_followed_live_and_sooner_from_a_file(tmp_path):
    written = np.r_[np.tile(60 + TUNE, 3), np.tile(62 + TUNE, 3)]
    sound = s.melody(written, 0.3)
    thirds = np.tile([4, 3, 4, 3, 4, 3, 3, 4, 3, 4, 4, 3, 4, 4, 3, 3, 4], 6)
    soundfile.write(tmp_path / "in.wav", sound, RATE)
    descant.harmonize_file(tmp_path / "in.wav", tmp_path / "out.wav", **THIRD_ABOVE)

    def mistakes(voice):
        contour = descant.track(voice[:, 0])
        sung = [contour.pitch_between(t + 0.1, t + 0.28) for t in 0.3 * np.arange(len(written))]
        return np.count_nonzero(np.round(sung - written) != thirds)

    live = mistakes(Harmonizer(key="auto", **THIRD_ABOVE).process(sound))
    assert mistakes(read(tmp_path / "out.wav")) <= 1 < live <= 10


@pytest.mark.parametrize("semitones", [0.9, 1.5, 2])
@pytest.mark.parametrize("scale", ["chromatic", "major"])
def test_the_corrector_does_not_chase_a_vibrato(semitones, scale, tmp_path):
    sound = s.wavering(64.1, 100 * semitones)
    live = descant.track(PitchCorrect(retune=0, scale=scale).process(sound).sound)
    assert np.abs(live.midi[live.between(0.7, 1.9)] - 64).max() < 0.4
    # Until the swings have proved to be a vibrato, none is pulled as far as another note.
    young = live.between(0.02, 0.3)
    sung = descant.track(np.r_[np.zeros(PitchCorrect().latency), sound]).midi[young]
    assert scale == "major" or np.nanmax(np.abs(live.midi[young] - sung)) < 1
    soundfile.write(tmp_path / "in.wav", sound, RATE)
    descant.correct_file(tmp_path / "in.wav", tmp_path / "out.wav", retune=0, scale=scale)
    hindsight = descant.track_file(tmp_path / "out.wav")
    assert np.abs(hindsight.midi[hindsight.between(0.05, 1.9)] - 64).max() < 0.4


@pytest.mark.parametrize("singer", [67, 69, 74, 81])
def test_a_key_out_of_reach_is_sung_in_another_octave_as_reported(play, singer):
    box, sound = "harmonizer~ -mode midi -dry 0", s.vowel(s.hz_of(singer))
    result = play(box, sound, outlets="~~m", messages=["note 43 100"])
    [(note, *_)] = result.sent("chord")
    assert note == (43 if singer == 67 else 55 if singer < 80 else 67)
    assert descant.track(result.signals[0]).pitch_between(0.3, 1) == pytest.approx(note, abs=0.1)


def test_every_voice_out_of_reach_keeps_its_note():
    sound = s.wavering(67, 100)
    voice = descant.track(descant.Voices(voices=1, notes=[43]).process(sound)[:, 0])
    assert np.abs(voice.midi[voice.between(0.3, 1.9)] - 55).max() < 0.5
    harmonizer = Harmonizer(mode="scale", steps=3, range=[40, 52])
    harmonizer.process(s.tone(s.hz_of(84)))
    assert harmonizer.chords[-1].notes[0] == 64


A_MINOR = (48, 52, 57, 60)


@pytest.mark.usefixtures("command")
@pytest.mark.parametrize(("mode", "third", "key"), [("", 60, "Am"), ("--mode major", 61, "A")])
def test_the_command_sings_the_key_that_it_writes(mode, third, key):
    soundfile.write("in.wav", s.tone(s.hz_of(57)), RATE)
    run(f"harmonize in.wav out.wav --key A --scale minor --parts parts.mid --dry 0 {mode}")
    assert abs(s.cents_off(read("out.wav").sum(axis=1)[RATE // 4 :], third)) < 5
    assert [m.key for m in mido.MidiFile(Path("parts.mid")) if m.type == "key_signature"] == [key]


def test_a_scale_picks_the_mode_until_one_is_given(play):
    def chord(flags, *messages):
        sound = s.tone(s.hz_of(57))
        return play(f"harmonizer~ {flags}", sound, outlets="--m", messages=messages).sent("chord")

    assert chord("-key A -scale minor") == chord("A", "scale minor") == [A_MINOR]
    assert chord("A major -scale minor") == chord("A", "mode major, scale minor") != [A_MINOR]
    assert Harmonizer(key="D", scale="dorian").settings["mode"] == "scale"
