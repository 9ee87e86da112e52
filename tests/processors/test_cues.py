"""Cues, goto and ramps."""

import numpy as np
import pytest

import descant
import sounds as s
from descant import DescantError
from pieces import TUNE, perform, write_cues, write_piece
from sounds import RATE, ROOT

CUES = [
    "start mode score",
    "start send lamp 0",
    "1 3 wet 0.25",
    "2 1 send lamp 1",
    "2 1 send sampler bang",
    "2 2.5 send half way",
    "3 1 preset 4 1000",
    "3 1 mode score",
    "4 1 dry 0 4000",
    "4 1 label Late",
    "6 1 key Eb",
]


def with_cues(module, folder, *rows, markers=()):
    module.read_score(write_piece(folder / "a.mid", *markers), write_cues(folder / "c.txt", *rows))
    return module


def sent(module, sound):
    module.process(sound)
    return [(cue.receiver, *cue.message) for cue in module.cues]


def test_cues_come_on_their_beat_at_the_performers_pace(tmp_path):
    follower = with_cues(descant.ScoreFollow(), tmp_path, *CUES)
    sound, onsets = perform(TUNE[:7])
    assert sent(follower, sound)[-4:] == [
        (None, "wet", 0.25),
        ("lamp", 1),
        ("sampler", "bang"),
        ("half", "way"),
    ]
    times = [cue.time for cue in follower.cues[-4:]]
    assert times == pytest.approx(onsets[[2, 4, 4, 5]] + [0, 0, 0, 0.175], abs=0.06)


def test_only_a_marked_marker_is_a_message(tmp_path):
    markers = [(1, "wet 0"), (2, "; pd quit"), (3, "descant: dry 0.5; send lamp 2")]
    harmonizer = with_cues(descant.Harmonizer(wet=0.7), tmp_path, markers=markers)
    assert sent(harmonizer, perform(TUNE[:5]).sound) == [("lamp", 2)]
    assert (harmonizer.settings["wet"], harmonizer.settings["dry"]) == (0.7, 0.5)
    assert harmonizer.label == "; pd quit"


def test_goto_leaves_the_settings_as_playing_does_whichever_way_it_goes(tmp_path):
    played, sent_there = (with_cues(descant.Instrument(), tmp_path, *CUES) for _ in range(2))
    start = sent_there.settings
    played.process(perform(TUNE[:16], 0.5).sound)
    for places in ([5], [6, 2, 5], ["Late", 5]):
        for place in places:
            sent_there.goto(place)
        assert sent_there.settings["dry"] == pytest.approx(played.settings["dry"], abs=0.01)
        assert sent_there.settings | {"dry": 0} == played.settings | {"dry": 0}
    half = sent_there.settings["dry"]
    sent_there.process(s.silence(0.3))
    assert sent_there.settings["dry"] == half > 0
    sent_there.process(perform(TUNE[16:21], 0.5).sound)
    assert sent_there.settings["dry"] == 0
    sent_there.set(volume=-3)
    sent_there.goto("start")
    assert sent_there.settings == start | {"volume": -3}


def test_goto_repeats_what_receivers_were_told_without_the_bangs(tmp_path):
    many = [f"2 3 send count {number}" for number in range(1000)]
    instrument = with_cues(descant.Instrument(), tmp_path, *CUES, *many)
    instrument.goto(3)
    counted = [("count", number) for number in range(1000)]
    assert sent(instrument, s.silence(0.01)) == [
        ("lamp", 0),
        ("lamp", 1),
        ("half", "way"),
        *counted,
    ]


def test_a_performer_who_starts_again_gets_the_settings_of_that_place(tmp_path):
    harmonizer = with_cues(descant.Harmonizer(), tmp_path, "1 1 wet 0.9", "4 1 wet 0.1")
    harmonizer.process(perform([*TUNE[:15], 0], [0.35] * 15 + [2]).sound)
    assert harmonizer.settings["wet"] == 0.1
    harmonizer.process(perform(TUNE[2:8]).sound)
    assert harmonizer.settings["wet"] == 0.9


def test_pedals_hold_and_step_the_cues(tmp_path):
    rows = ["1 1 send a 1", "1 2 send a 2", "1 2 send b 2", "1 3 send a 3", "2 1 send a 4"]
    instrument = with_cues(descant.Instrument(), tmp_path, *rows)
    instrument.map(67, "nextcue")
    instrument.map(69, "hold_cues")
    first, second, third = np.array_split(
        perform(TUNE[:6]).sound, [round(1.1 * RATE), round(1.3 * RATE)]
    )
    instrument.midi(176, 69, 127)
    assert sent(instrument, first) == []
    instrument.midi(176, 67, 127)
    instrument.midi(176, 67, 127)
    assert sent(instrument, second) == [("a", 1), ("a", 2), ("b", 2)]
    instrument.midi(176, 69, 0)
    assert sent(instrument, third) == [("a", 3), ("a", 4)]
    with pytest.raises(DescantError, match="no further cue"):
        instrument.nextcue()


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1 1 wett 0", "unknown name 'wett'; the nearest: wet"),
        ("1 1 wet 2", "wet must be"),
        ("1 1 wet 0 -5", "a ramp's time in ms must be"),
        ("1 1 preset Nonesuch", "no preset 'Nonesuch'"),
        ("8 1 wet 0", "the score has no bar 8"),
        ("1 5 wet 0", "bar 1 has no beat 5"),
        ("1 wet 0", "a cue is BAR BEAT MESSAGE"),
        ("1 1 send lamp", "send takes a receiver's name and a message"),
        ("1 1 send pd quit", "Pd itself"),
        ("start send pd-piece.pd clear", "Pd itself"),
        ("1 1 record x.wav", "a cue cannot give the message record"),
        ("1 1 goto 1", "a cue cannot give the message goto"),
    ],
)
def test_a_bad_cue_is_refused_with_its_line_and_the_old_cues_stay(tmp_path, row, cause):
    instrument = with_cues(descant.Instrument(), tmp_path, "2 1 wet 0.25")
    with pytest.raises(DescantError, match=f"bad.txt, line 3: .*{cause}"):
        instrument.read_score(write_cues(tmp_path / "bad.txt", "start dry 0.125", row))
    instrument.goto(3)
    assert instrument.settings == descant.Instrument(wet=0.25).settings


def test_a_bad_marker_and_a_cue_file_out_of_turn_are_refused(tmp_path):
    with pytest.raises(DescantError, match=r"a\.mid: the marker in bar 3: .*Pd itself"):
        descant.Harmonizer().read(write_piece(tmp_path / "a.mid", (9, "descant: send pd quit")))
    with pytest.raises(DescantError, match="read the score first"):
        descant.Harmonizer().read(write_cues(tmp_path / "c.txt"))
    (tmp_path / "2.txt").write_text("descant-cues 2")
    with pytest.raises(DescantError, match="reads version 1 of the format, not 2"):
        with_cues(descant.Harmonizer(), tmp_path).read(tmp_path / "2.txt")


def test_cues_of_version_1_open_whole(tmp_path):
    instrument = descant.Instrument()
    instrument.read_score(write_piece(tmp_path / "a.mid"), ROOT / "tests/released/cues-1.txt")
    instrument.goto("The end")
    assert sent(instrument, s.silence(0.01)) == [("lights", 0), ("lights", "fade", 1, 500)]
    wanted = {"mode": "score", "wet": 0.25, "choir": 2, "formant": (0, -2, 0, 0)}
    assert {name: instrument.settings[name] for name in wanted} == wanted


def test_a_ramp_is_a_straight_line_in_the_sound():
    harmonizer = descant.Harmonizer(wet=0, dry=1)
    harmonizer.ramp("dry", 0, 1000)
    sound = s.sine(500, 1.2)
    out, steady = (
        harmonizer.process(sound)[:, 0],
        descant.Harmonizer(wet=0, dry=1).process(sound)[:, 0],
    )
    shares = [s.rms(s.during(out, t, t + 0.02)) / s.rms(steady) for t in (0.25, 0.5, 0.75, 1.1)]
    assert shares == pytest.approx([0.75, 0.5, 0.25, 0], abs=0.02)
    assert s.sharpest_corner(out[200:]) <= 1.05 * s.sharpest_corner(steady[200:])


def test_a_new_value_or_a_panic_ends_a_ramp_and_other_settings_do_not():
    harmonizer = descant.Harmonizer(wet=0, reverb=0, glide=0)
    for name, value in (("wet", 1), ("reverb", 1), ("glide", 1000)):
        harmonizer.ramp(name, value, 400)
    harmonizer.process(s.silence(0.1))
    harmonizer.set(wet=0.1, key="D")
    harmonizer.process(s.silence(0.4))
    assert [harmonizer.settings[name] for name in ("wet", "reverb", "glide")] == [0.1, 1, 1000]
    harmonizer.panic()
    harmonizer.ramp("wet", 1, 100)
    harmonizer.panic()
    harmonizer.process(s.silence(0.2))
    assert harmonizer.settings["wet"] == 0


def test_a_preset_ramps_its_numbers_and_switches_its_choices():
    moving, there = descant.Instrument(), descant.Instrument()
    before = moving.settings
    there.preset("Large choir")
    moving.preset("Large choir", 1000)
    moving.process(s.silence(0.5))
    assert moving.settings["mode"] == there.settings["mode"]
    half_way = (before["reverb"] + there.settings["reverb"]) / 2
    assert before["reverb"] != moving.settings["reverb"] == pytest.approx(half_way, abs=0.01)
    moving.process(s.silence(0.6))
    assert moving.settings == there.settings


@pytest.mark.parametrize("name", ["voices", "lookahead", "mode"])
def test_what_cannot_ramp_says_so(name):
    with pytest.raises(DescantError, match=f"{name} takes one value"):
        descant.Harmonizer().ramp(name, 4, 100)
