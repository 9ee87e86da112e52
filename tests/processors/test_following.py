"""The score follower, and the voices that sing a score."""

import itertools
import runpy

import numpy as np
import pytest

import descant
import sounds as s
from descant import DescantError
from pieces import INTERVALS, TUNE, numbers_at, perform, pitch_during, write_piece
from songfiles import message, meta, named, played, write_midi
from sounds import RATE, ROOT

ALL = list(range(len(TUNE)))
ANOTHER_TUNE = np.random.default_rng(1).integers(55, 76, 20).tolist()


@pytest.fixture
def piece(tmp_path):
    return write_piece(tmp_path / "piece.mid", (8, "Second half"))


def follower_of(score, rate=RATE):
    follower = descant.ScoreFollow(rate)
    follower.read_score(score)
    return follower


def followed(follower, pitches, seconds=0.35):
    sound, onsets = perform(pitches, seconds)
    return numbers_at(follower.process(sound), onsets + 0.2)


@pytest.mark.parametrize(("key", "seconds"), [(0, 0.5), (-12, 0.25), (2.4, 0.35), (-5.8, 0.7)])
def test_it_follows_in_any_key_and_tempo_and_tells_them(piece, key, seconds):
    follower = follower_of(piece)
    sound, onsets = perform(np.add(TUNE[:14], key), seconds)
    times, numbers = np.array(follower.process(sound)).T
    assert numbers.tolist() == ALL[:14]
    assert np.abs(times - onsets).max() < 0.06
    assert (follower.bar, follower.label, follower.lost) == ((4, 2), "Second half", False)
    assert follower.transposition == pytest.approx(key, abs=0.15)
    assert follower.found_tempo == pytest.approx(60 / seconds, rel=0.05)


def test_it_keeps_its_place_through_mistakes_and_a_fermata(piece):
    order = [*ALL[:6], *ALL[7:13], 12, *ALL[13:]]
    pitches, seconds = np.take(TUNE, order), np.full(len(order), 0.35)
    pitches[3] += 3
    seconds[17] = 3
    found = followed(follower_of(piece), pitches, seconds)
    assert sum(a != b for a, b in zip(found, order, strict=True)) <= 2
    assert found[15:] == order[15:]


def test_it_counts_repeated_notes(tmp_path):
    pitches = [62, 62, 62, 62, 67, 67, 67, 64]
    score = write_piece(tmp_path / "a.mid", lead=[(pitch, 1) for pitch in pitches])
    assert followed(follower_of(score), pitches) == ALL[:8]


def test_it_finds_a_performer_who_stops_and_starts_again(piece):
    pitches = [*TUNE[:14], 0, *TUNE[4:12]]
    assert followed(follower_of(piece), pitches, [0.35] * 14 + [2] + [0.35] * 8)[-6:] == ALL[6:12]


def test_it_finds_a_performer_anywhere_in_a_long_table(tmp_path):
    pitches = np.random.default_rng(0).integers(55, 76, 5000)
    (tmp_path / "long.txt").write_text("tempo 150\n" + "".join(f"{p} 1\n" for p in pitches))
    follower = follower_of(tmp_path / "long.txt")
    assert followed(follower, pitches[4000:4018] + 1)[-6:] == list(range(4012, 4018))
    assert (follower.bar, follower.lost) == ((1005, 2), False)


def test_it_follows_a_real_singer_at_another_rate(tmp_path):
    sound = s.real_take()
    notes = descant.track(sound, RATE).notes
    spans = np.diff([note.start for note in notes], append=notes[-1].end)
    rows = (
        f"{round(n.pitch) + 3} {max(1, round(6 * x))}\n" for n, x in zip(notes, spans, strict=True)
    )
    (tmp_path / "tune.txt").write_text("tempo 300\n" + "".join(rows))
    changes = follower_of(tmp_path / "tune.txt", RATE // 2).process(sound[::2])
    found = numbers_at(changes, [(note.start + 2 * note.end) / 3 for note in notes])
    assert np.mean(np.equal(found, range(len(notes)))) > 0.85


@pytest.mark.parametrize("place", [(3, None), ("second HALF", None), (2, 4.99)])
def test_goto_makes_it_right_from_the_first_note(piece, place):
    follower = follower_of(piece)
    follower.goto(*place)
    assert followed(follower, TUNE[8:12]) == ALL[8:12]


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ((9, None), "no bar 9: it goes from bar 1 to bar 6"),
        ((2, 5), "bar 2 has no beat 5"),
        (("Coda", None), "no label 'Coda'; goto takes a bar, or one of: start, Second half"),
    ],
)
def test_goto_says_what_the_score_lacks(piece, place, cause):
    with pytest.raises(DescantError, match=cause):
        follower_of(piece).goto(*place)


def test_bars_count_in_the_metre_of_the_score(tmp_path):
    metres = [
        meta(0, "time_signature", numerator=3),
        meta(3, "time_signature", numerator=6, denominator=8),
    ]
    lead = played([(pitch, 1) for pitch in TUNE])
    follower = follower_of(write_midi(tmp_path / "a.mid", metres, lead))
    follower.process(perform(TUNE[:8], 0.5).sound[: round(3.7 * RATE)])
    assert follower.bar == (3, 3)


def test_a_bad_score_is_refused_and_the_old_one_stays(piece, tmp_path):
    follower = follower_of(piece)
    notes = [(60 + number % 2, 0.25) for number in range(20001)]
    for name, data, cause in [
        ("cut.mid", piece.read_bytes()[:40], "cut.mid"),
        ("text.mid", b"C4 1", "text.mid"),
        ("rests.txt", b"- 4", "only rests"),
        ("typo.txt", b"C4 1\nH4 1", "typo.txt, line 2"),
        ("long.mid", write_piece(tmp_path / "x", lead=notes).read_bytes(), "limit of 20000"),
        ("huge.mid", piece.read_bytes() + bytes(2**20), "1 MB|too large|larger"),
    ]:
        (tmp_path / name).write_bytes(data)
        with pytest.raises(DescantError, match=cause):
            follower.read_score(tmp_path / name)
    assert followed(follower, TUNE[:5]) == ALL[:5]


def voices_of(score, sound, **settings):
    harmonizer = descant.Harmonizer(RATE, mode="score", separate=1, **settings)
    harmonizer.read(score)
    return harmonizer.process(sound)[:, 3:].T


def sung_at(voice, times):
    return [pitch_during(voice, time, time + 0.08) for time in times]


def test_the_voices_sing_their_part_in_the_performers_key_even_over_a_wrong_note(piece):
    pitches = np.add(TUNE[:12], -1.6)
    written = pitches + INTERVALS[:12]
    pitches[7] -= 3
    sound, onsets = perform(pitches, 0.45)
    first, *others = voices_of(piece, sound)
    assert sung_at(first, onsets + 0.3) == pytest.approx(written, abs=0.35)
    assert not np.any(others)


def test_the_voices_keep_their_own_rhythm_rests_and_velocities_at_the_performers_pace(tmp_path):
    lead = [(pitch, 1) for pitch in TUNE[:6]] + [(67, 4), (60, 1)]
    moving = played([(None, 6), (64, 1), (62, 1), (None, 1), (59, 1), (55, 1)], 1)
    levels = [
        event
        for beat, velocity in [(6, 90), (8, 45)]
        for event in (
            message(beat, "note_on", note=72, velocity=velocity, channel=2),
            message(beat + 2, "note_off", note=72, channel=2),
        )
    ]
    score = write_midi(tmp_path / "a.mid", named("Lead", played(lead)), moving, levels)
    # The long note is a fermata too, on which the voices must wait.
    sound, onsets = perform([pitch for pitch, _ in lead], [0.4] * 6 + [2.6, 0.4])
    first, second, *_ = voices_of(score, sound)
    beats = onsets[6] + 0.4 * np.array([-1, 0, 1, 2, 3, 5, 6.5]) + 0.22
    assert sung_at(first, beats) == pytest.approx([0, 64, 62, 0, 59, 59, 55], abs=0.35)
    loud, soft = (s.rms(s.during(second, at, at + 0.4)) for at in beats[[1, 3]])
    assert s.db(soft / loud) == pytest.approx(-12, abs=1.5)


def test_the_voices_sing_on_through_the_leads_rest_and_then_stop(tmp_path):
    lead = [(pitch, 1) for pitch in TUNE[:6]] + [(None, 3), (60, 1)]
    score = write_piece(tmp_path / "a.mid", lead=lead, voices=[[(None, 5), (64, 2), (62, 2)]])
    sound, onsets = perform([*TUNE[:6], 0], [0.4] * 6 + [4])
    voice = voices_of(score, sound)[0]
    assert sung_at(voice, onsets[6] + [0.2, 0.8, 3.7]) == pytest.approx([64, 62, 0], abs=0.35)


def test_a_voice_shares_a_scoop_into_its_note_and_a_held_one_stands_still(tmp_path):
    lead = [(60, 1), (64, 1), (67, 1)]
    voices = [[(57, 1), (60, 1), (64, 1)], [(55, 3)]]
    line = np.interp(s.times(1.5), [0, 0.5, 0.52, 0.75, 1.5], [60, 60, 62.8, 64, 64])
    sound = s.tone(s.hz_of(line))
    moving, held, *_ = voices_of(write_piece(tmp_path / "a.mid", lead=lead, voices=voices), sound)
    assert pitch_during(moving, 0.61, 0.65) == pytest.approx(line[round(0.61 * RATE)] - 4, abs=0.3)
    assert pitch_during(held, 0.61, 0.65) == pytest.approx(55, abs=0.35)


def test_two_staves_of_chords_give_three_voices(tmp_path):
    upper, lower = played([([72, 64], 2)]), played([([55, 48], 2)], 1)
    score = write_midi(tmp_path / "a.mid", named("Lead", upper), lower)
    voices = voices_of(score, perform([72], 0.8).sound)
    assert [pitch_during(v, 0.5, 0.6) for v in voices] == pytest.approx([55, 64, 48, 0], abs=0.35)


def test_the_voices_fade_while_the_performer_is_lost_and_then_return(piece):
    sound, onsets = perform([*TUNE[:8], *ANOTHER_TUNE, *TUNE[8:]])
    voice = voices_of(piece, sound)[0]
    levels = [s.rms(s.during(voice, a, b)) for a, b in itertools.pairwise(onsets)]
    assert min(levels[:8]) > 0.01
    assert max(levels[14:28]) < 1e-3
    assert sung_at(voice, onsets[-6:] + 0.2) == pytest.approx(
        np.add(TUNE, INTERVALS)[-6:], abs=0.35
    )


def test_without_a_score_the_mode_is_silent():
    harmonizer = descant.Harmonizer(RATE, mode="score", dry=0)
    assert not harmonizer.process(perform(TUNE[:3]).sound).any()


def test_the_example_score_is_what_its_script_writes(tmp_path):
    script = runpy.run_path(ROOT / "tools/example_piece.py")
    script["write_score"](tmp_path / "piece.mid")
    assert (tmp_path / "piece.mid").read_bytes() == (
        ROOT / "patches/examples/piece.mid"
    ).read_bytes()
    assert script["performance"]() in (ROOT / "patches/demo/performer~.pd").read_text()
