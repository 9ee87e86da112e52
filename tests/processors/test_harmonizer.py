import numpy as np
import pytest

import sounds as s
from descant import Harmonizer
from descant.studio import demo
from sounds import LIBRARY, RATE, ROOT

KEYS = ["C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"]
G7 = np.array([62, 65, 67, 71])
SILENT = (0, 0, 0, 0)


def solo(voice):
    return " ".join(f"-level{k} {int(k == voice)}" for k in range(1, 5))


@pytest.mark.parametrize("root", range(12))
def test_the_fifth_gets_a_dominant_seventh_in_every_key(play, root):
    box = f"harmonizer~ -key {KEYS[root]} -mode major -dry 0"
    result = play(box, s.tone(s.hz_of(67 + root)), outlets="~~m")
    assert result.sent("lead") == [(67 + root,)]
    assert result.sent("chord") == [tuple(G7 + root)]
    mix = sum(result.signals)[RATE // 4 :]
    assert np.abs([s.cents_off(mix, note) for note in G7 + root]).max() < 10


@pytest.mark.parametrize("voice", [1, 2, 3, 4])
def test_each_level_belongs_to_its_voice(play, voice):
    left = play(f"harmonizer~ -dry 0 -humanize 0 {solo(voice)}", s.tone(s.hz_of(67))).signals[0]
    assert s.off_pitch_db(left[RATE // 4 :], s.hz_of(G7[voice - 1])) < -30


def test_intellichord_voices_two_five_differently_from_four_five(play):
    def last_chord(notes):
        result = play("harmonizer~ C intelli-maj -dry 0", s.melody(notes, 0.6), outlets="~~m")
        chord = result.sent("chord")[-1]
        ending = s.during(sum(result.signals), 0.8, 1.2)
        assert np.abs([s.cents_off(ending, note) for note in chord]).max() < 10
        return chord

    assert last_chord([62, 67]) == tuple(G7)
    assert last_chord([65, 67]) == (59, 62, 67, 71)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"key": "A", "mode": "intelli-min", "align": 1, "micropitch": -20, "vibrato_depth": 30},
        {"engine": "pv", "humanize": 0.5, "seed": 3, "glide": 40, "formant": 2},
        {"engine": "dl", "splice": 0},
        {"mode": "blues", "delay_mode": "fixed", "delay1": 90, "feedback2": 0.6, "pan4": 1},
    ],
)
def test_pd_and_python_agree(play, singing, settings):
    box = "harmonizer~ " + " ".join(f"-{name} {value}" for name, value in settings.items())
    result = play(box, singing, outlets="~~m")
    harmonizer = Harmonizer(**settings)
    stereo = harmonizer.process(singing)
    assert len(harmonizer.chords) > 10
    assert result.sent("chord") == [chord.notes for chord in harmonizer.chords]
    assert result.sent("lead") == [(chord.lead,) for chord in harmonizer.chords]
    for ours, theirs in zip(stereo.T, result.signals, strict=True):
        assert abs(s.db(s.rms(ours) / s.rms(theirs))) < 0.1
    assert result.errors == []


def test_a_new_key_mode_or_table_takes_effect_on_a_held_note(play, tmp_path):
    table = tmp_path / "own.txt"
    table.write_text(
        "".join(f"{row}, {f'{row - 12} {row} - {row + 7} ' * 5};" for row in range(12))
    )
    messages = [(0.3, "key G"), (0.5, "mode minor"), (0.6, "dry 0"), (0.7, ["read", table])]
    result = play("harmonizer~", s.tone(s.hz_of(67)), outlets="--m", messages=messages)
    wanted = [tuple(G7), (59, 62, 67, 71), (58, 62, 67, 70), (55, 67, 0, 74)]
    assert result.sent("chord") == wanted

    harmonizer, heard = Harmonizer(), []
    changes = [{}, {"key": "G"}, {"mode": "minor"}, {"dry": 0}, None]
    for change, block in zip(changes, np.split(s.tone(s.hz_of(67)), 5), strict=True):
        harmonizer.read(table) if change is None else harmonizer.set(**change)
        harmonizer.process(block)
        heard += [chord.notes for chord in harmonizer.chords]
    assert heard == wanted


@pytest.mark.parametrize(("depth", "rate"), [(30, 7), (50, 5), (70, 6), (100, 5.5)])
def test_chords_do_not_flutter_under_vibrato(play, depth, rate):
    result = play("harmonizer~", s.wavering(67, depth, rate), outlets="--m")
    assert result.sent("chord") == [tuple(G7)]


def test_a_note_between_two_keeps_one_chord():
    jitter = np.repeat(np.random.default_rng(1).uniform(-0.12, 0.12, 100), RATE // 50)
    harmonizer = Harmonizer()
    harmonizer.process(s.tone(s.hz_of(67.5 + jitter)))
    assert [chord.lead for chord in harmonizer.chords] in ([67], [68])


def test_the_voices_fall_silent_with_the_singer(play):
    sound = np.r_[s.tone(s.hz_of(67), 0.5), s.noise(0.5, 0.02)]
    result = play("harmonizer~ -dry 0", sound, outlets="~~m")
    assert result.sent("chord") == [tuple(G7), SILENT]
    assert s.rms(s.during(result.signals[0], 0.2, 0.5)) > 0.03
    assert not s.during(result.signals[0], 0.7, 1).any()


def test_the_voices_sing_on_through_a_consonant():
    harmonizer = Harmonizer()
    harmonizer.process(demo.sing([demo.Syllable(60, 0.4, "sa"), demo.Syllable(64, 0.4, "sa")]))
    assert [chord.lead for chord in harmonizer.chords] == [60, 64]


def test_a_note_outside_the_blues_scale_is_sung_alone(play):
    result = play("harmonizer~ C blues -dry 0", s.tone(s.hz_of(62)), outlets="~~m")
    assert (result.sent("lead"), result.sent("chord")) == ([(62,)], [SILENT])
    assert not np.any(result.signals)


@pytest.mark.parametrize("cents", [-50, 25])
def test_micropitch_moves_every_voice(play, cents):
    result = play(f"harmonizer~ -dry 0 -micropitch {cents}", s.tone(s.hz_of(67)), outlets="~~")
    mix = sum(result.signals)[RATE // 4 :]
    assert [s.cents_off(mix, note) for note in G7] == pytest.approx([cents] * 4, abs=2)


def test_vibrato_moves_the_voices(play):
    box = f"harmonizer~ -dry 0 -vibrato_depth 50 -vibrato_rate 3 {solo(4)}"
    bend = s.cents(s.cycle_hz(play(box, s.sine(s.hz_of(67))).signals[0][RATE // 4 :]), s.hz_of(71))
    assert (bend.min(), bend.max()) == pytest.approx((-50, 50), abs=5)


@pytest.mark.parametrize("align", [0, 1])
def test_the_dry_sound_is_untouched_and_delayed_only_on_request(play, align):
    sound = s.noise(0.3)
    box = f"harmonizer~ -dry 1 -wet 0 -align {align}"
    result = play(box, sound, outlets="~~m", messages=["latency"])
    delay = align * round(result.sent("latency")[0][0] * RATE / 1000)
    assert delay == align * Harmonizer().latency
    assert np.allclose(result.signals, np.r_[np.zeros(delay), sound][: len(sound)], atol=1e-6)


def test_panic_silences_at_once_and_empties_the_delays(play):
    sound = np.r_[s.tone(s.hz_of(67), 0.5), s.silence(1)]
    box = "harmonizer~ -delay1 300 -feedback1 0.9"
    restore = (0.7, "dry 1, wet 1, level1 1")
    ringing = play(box, sound, messages=[restore]).signals[0]
    left = play(box, sound, messages=[(0.501, "panic"), (0.52, "print"), restore])
    assert s.rms(ringing[RATE:]) > 0.03
    assert s.rms(s.during(left.signals[0], 0.4, 0.48)) > 0.1
    assert not s.during(left.signals[0], 0.501, 1.5).any()
    assert all(f"{name} 0\n" in left.console for name in ["dry", "wet", "level1", "level4"])

    harmonizer = Harmonizer(delay1=300, feedback1=0.9)
    harmonizer.process(sound[: RATE // 2])
    harmonizer.panic()
    assert harmonizer.settings["dry"] == harmonizer.settings["level3"] == 0
    harmonizer.set(wet=1, level1=1)
    assert not harmonizer.process(s.silence(1)).any()


def test_two_copies_are_independent(play):
    sounds = s.tone(s.hz_of(67)), s.melody([57, 60], 0.5)
    messages = ["key D, delay1 100, feedback1 0.5, micropitch 30", (0.6, "panic")]
    pair = ROOT / "tests/patches/two-harmonizers.pd"
    first, second = play(pair, *sounds, outlets="~~", messages=messages).signals
    assert np.array_equal(first, play("harmonizer~", sounds[0], messages=messages).signals[0])
    assert np.array_equal(second, play("harmonizer~ A minor", sounds[1]).signals[0])


def test_read_looks_beside_the_users_patch(play, tmp_path):
    (tmp_path / "chords.txt").write_text("".join(f"{d}, {f'{d + 1} ' * 20};" for d in range(12)))
    patch = (ROOT / "tests/patches/two-harmonizers.pd").read_text()
    (tmp_path / "piece.pd").write_text(patch)
    messages = ["read chords.txt, dry 0"]
    left = play(tmp_path / "piece.pd", s.tone(s.hz_of(67)), messages=messages, path=[LIBRARY])
    assert s.off_pitch_db(left.signals[0][RATE // 4 :], s.hz_of(68)) < -30


def test_tables_keys_and_a_frozen_chord_outlast_a_change_of_rate(play, tmp_path):
    table = tmp_path / "own.txt"
    table.write_text("".join(f"{row}, {f'{row + 1} - - - ' * 5};" for row in range(12)))
    doubled = (0.5, "; descant-block set 128 1 2")
    for box, message in [
        ("harmonizer~", (0, ["read", table])),
        ("harmonizer~ -mode midi", "note 68 100"),
        ("harmonizer~ -mode scale -key Ab -steps 2", (0.3, "freeze 1, steps 3")),
    ]:
        options = {"outlets": "~~m", "block": "64 1 1", "messages": [message, doubled]}
        result = play(f"{box} -dry 0", s.tone(s.hz_of(67), 1.2), **options)
        assert result.sent("chord")[-1] == (68, 0, 0, 0)
        assert s.off_pitch_db(s.during(result.signals[0], 0.8, 1.2), s.hz_of(68)) < -30
