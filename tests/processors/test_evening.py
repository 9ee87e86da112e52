"""What is learnt is also forgotten, and an instrument that sings nothing says why."""

import numpy as np
import pytest
import soundfile

import descant
import evening
import singers
import sounds as s
from commands import read, run
from judging import THIRD_ABOVE, Judge
from scenes import send
from sounds import RATE

PLAIN = singers.SINGERS["plain"]
VERSE = np.array([0, 2, 4, 5, 7, 9, 11, 12, 7, 5, 4, 2, 0])


def sung(tonic, steps=VERSE, habits=PLAIN):
    return singers.sing(habits, melody=(tonic, tonic + np.array(steps), np.full(len(steps), 0.45)))


def found(live, name):
    """What the instrument says when it is asked now, if that has changed."""
    send(live, "peaks")
    return [event.atoms for event in live._take_events() if event.selector == name]


def test_each_song_of_an_evening_is_sung_as_from_cold():
    songs = [singers.sing(PLAIN, seed, seconds=8) for seed in range(5)]
    assert len({song.key for song in songs}) > 3
    rows = np.array(list(evening.play(songs, evening.interludes(5))))
    assert rows[:, 2:].mean() > 85
    assert (rows[:, :2] - rows[:, 2:]).min() > -8  # of 8 s, where one note is 7


@pytest.mark.parametrize(
    ("rest", "kept"),
    [
        (lambda: s.silence(3), True),
        (lambda: 0.3 * singers.strumming(4, 20), True),
        (lambda: 0.3 * singers.strumming(10, 12), False),
        (lambda: s.silence(9), False),
        (lambda: np.r_[singers.talk(9), s.silence(1)], False),
    ],
    ids=["breath", "solo", "guitar in another key", "silence", "talk"],
)
def test_the_key_lasts_through_a_rest_only_within_a_song(rest, kept):
    """From cold, the phrase suggests B, where F sharp has a major third. In E, it has a minor."""
    live = evening.instrument()
    song = np.tile(sung(64).sound, 2)
    live.process(np.r_[song + kept * 0.3 * singers.strumming(4, len(song) / RATE), rest()])
    phrase = sung(64, [2, 7, 2])
    third = evening.scores(live, Judge(phrase), phrase.sound)[0]
    cold = evening.scores(evening.instrument(), Judge(phrase), phrase.sound)[0]
    assert cold < 50
    assert third > 90 if kept else third == pytest.approx(cold, abs=5)


def test_the_next_song_takes_over_in_its_first_phrase_even_after_a_breath():
    live, second = evening.instrument(), sung(61)
    live.process(np.r_[np.tile(sung(64).sound, 3), s.silence(2), second.sound])
    assert evening.scores(live, Judge(second), second.sound)[0] > 95


def test_newsong_forgets_at_once_and_keeps_what_was_set():
    live = evening.instrument()
    assert found(live, "found_tuning") == []
    for _ in range(3):
        send(live, "tap")
        live.process(s.silence(0.5))
    live.process(sung(64, habits=singers.SINGERS["flat"]).sound)
    assert found(live, "found_tuning")[0][0] == pytest.approx(430, abs=3)
    assert live.settings["tempo"] == pytest.approx(120, abs=1)
    send(live, "midi 176 82 127")
    assert (found(live, "found_tuning"), live.settings["tempo"]) == ([()], "off")

    given = descant.Harmonizer(key="D", tempo=90, tuning=442)
    send(given, "newsong")
    assert [given.settings[name] for name in ("key", "tempo", "tuning")] == ["D", 90, 442]


@pytest.mark.parametrize(("tapped_again", "tempo"), [(False, "off"), (True, 100)])
def test_a_tapped_tempo_ends_with_its_song(tapped_again, tempo):
    live = evening.instrument()

    def tap(seconds):
        for _ in range(4):
            send(live, "tap")
            live.process(s.silence(seconds))

    tap(0.5)
    live.process(np.r_[sung(64).sound, s.silence(3), sung(64).sound, s.silence(1)])
    assert live.settings["tempo"] == pytest.approx(120, abs=1)
    if tapped_again:
        tap(0.6)
    live.process(s.silence(12))
    assert live.settings["tempo"] == pytest.approx(tempo, abs=1)


@pytest.mark.parametrize("hindsight", [False, True])
def test_a_softer_bass_after_a_soprano_is_heard_over_the_guitar(command, hindsight):
    bass = sung(43)
    her, him = evening.at_level(sung(72).sound, -18), evening.at_level(bass.sound, -30)
    both = np.r_[her, s.silence(1), him]
    both += evening.at_level(singers.strumming(7, len(both) / RATE), -45)
    judge, harmonizer = Judge(bass), descant.Harmonizer(key="G", **THIRD_ABOVE)
    if hindsight:
        soundfile.write("in.wav", both, RATE, "FLOAT")
        run("shift in.wav out.wav --semitones 4")
        right = np.abs(judge.intervals(read("out.wav")[-len(him) :], 0) - 4) < 0.5
    else:
        voice = harmonizer.process(both)[-len(him) :, 0]
        right = judge.right(judge.intervals(voice, harmonizer.latency / RATE))
    assert right.mean() > 0.88


VOICE = s.vowel(220, 3)


@pytest.mark.parametrize(
    ("sound", "settings", "reasons"),
    [
        (VOICE, {}, []),
        (s.silence(3), {}, []),
        (s.real_take(), {}, []),
        (VOICE, {"harmony": 0}, []),
        (0.001 * VOICE, {}, ["quiet"]),
        (0.1 * VOICE, {"gate": -20}, ["quiet"]),
        (s.noise(3), {}, ["background"]),
        (s.sine(2500, 3), {}, ["range"]),
        (s.tone(41, 3), {}, ["range"]),
        (s.tone(110, 3), {"min": 200}, ["range"]),
        (VOICE, {"mode": "chord"}, ["chord"]),
        (VOICE, {"mode": "midi"}, ["chord"]),
        (np.r_[s.sine(2500, 3), VOICE], {}, ["range", "none"]),
        (np.r_[s.sine(2500, 3), s.silence(3)], {}, ["range", "none"]),
    ],
)
def test_it_says_why_it_sings_nothing(sound, settings, reasons):
    live, said = descant.Instrument(**settings), []
    for block in np.array_split(sound, 20 * len(sound) // RATE):
        live.process(block)
        said += [atoms[0] for atoms in found(live, "unsung")]
    assert said == reasons


def test_it_says_that_a_guitar_alone_is_background():
    song = singers.sing(PLAIN, seconds=8)
    sound = singers.with_bleed(song.sound, singers.strumming(song.key, len(song.sound) / RATE + 5))
    live, said = descant.Instrument(), []
    for block in np.array_split(sound, 250):
        live.process(block)
        said += found(live, "unsung")
    assert said[-1] == ("background",)
