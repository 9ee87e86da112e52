"""The tracker for recordings, and the commands that show and follow it."""

import tracemalloc
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from commands import attempt, read, refusal, run, write_sung
from descant import plot
from sounds import RATE

pytestmark = pytest.mark.usefixtures("command")


@pytest.mark.parametrize("rate", [4000, 8000, 44100, 192000, 384000])
@pytest.mark.parametrize("midi", [40, 57, 76])
def test_each_reading_describes_its_own_time(rate, midi):
    def pitch(time):
        return midi + np.sin(2 * np.pi * 4 * time)

    contour = descant.track(s.tone(s.hz_of(pitch(s.times(1, rate))), rate=rate), rate)
    assert np.allclose(contour.time, np.arange(200) * 0.005)
    # At its steepest this pitch moves 2.5 cents in a millisecond.
    assert np.abs(contour.midi - pitch(contour.time))[20:-20].max() < (0.15 if midi < 45 else 0.06)


def test_a_note_begins_and_ends_where_it_was_sung():
    contour = descant.track(np.r_[s.silence(0.5), s.vowel(220, 0.5), s.silence(0.5)])
    [note] = contour.notes
    assert (note.start, note.end) == pytest.approx((0.5, 1), abs=0.016)
    assert (note.name, note.cents) == ("A3", pytest.approx(0, abs=0.5))
    assert contour.clarity[120:180].min() > 0.95
    assert not contour.hz[:95].any()
    assert not contour.clarity[:90].any()


def test_hindsight_holds_a_note_through_a_moment_of_creak():
    sound = s.tone(300) + 0.6 * s.tone(150, 1, [1, 3]) * (np.abs(s.times(1) - 0.5) < 0.008)
    live = descant.PitchDetect().process(sound).hz
    assert s.during(live, 0.4, 0.6).min() < 160
    assert descant.track(sound).hz[20:-20] == pytest.approx(300, rel=0.03)


def test_hum_before_the_first_note_is_not_a_note():
    hum = 0.01 * s.tone(100, 0.6) + s.noise(0.6, 0.002)
    assert [note.name for note in descant.track(np.r_[hum, s.vowel(220)]).notes] == ["A3"]


@pytest.mark.parametrize(
    "sound", [s.noise(2), s.silence(1), s.silence(0), s.sine(440)[:9], np.full(999, np.nan)]
)
def test_what_has_no_pitch_has_no_notes(sound):
    contour = descant.track(sound)
    assert (contour.notes, contour.hz.any()) == ([], False)


def test_a_note_or_a_phrase_may_last_for_minutes():
    scale = np.tile([57, 59, 61, 62], 20)
    pitches = np.r_[np.repeat(scale, 4000), np.full(70 * 8000, 64)]
    soundfile.write("long.wav", s.tone(s.hz_of(pitches), harmonics=[1, 2], rate=8000), 8000)
    notes = list(descant.find_notes("long.wav"))
    assert [round(note.pitch) for note in notes] == [*scale, 64]
    assert [note.start for note in notes] == pytest.approx(np.arange(81) / 2, abs=0.02)
    assert notes[-1].end == 110
    assert notes == descant.track(read("long.wav"), 8000).notes


def test_track_prints_a_row_for_every_five_milliseconds():
    done = run("track in.wav")
    assert done.out.startswith("time,hz,clarity\n0.000,")
    assert len(done.rows) == 200
    assert done.rows[100] == {"time": "0.500", "hz": "392.00", "clarity": "1.00"}
    assert float(attempt("track in.wav --min 500").rows[100]["hz"]) != 392


def test_notes_lists_numbers_names_and_cents():
    soundfile.write("in.wav", s.melody([60, 63.25]), RATE)
    rows = [(row["note"], row["name"], row["cents"]) for row in run("notes in.wav").rows]
    assert rows == [("0", "C4", "0"), ("1", "Eb4", "25")]


def test_the_plot_draws_both_files_at_their_pitches():
    soundfile.write("low.wav", s.tone(s.hz_of(60)), RATE)
    assert run("track in.wav --plot out.png --overlay low.wav").out == run("track in.wav").out
    picture = matplotlib.image.imread("out.png")[:, :, :3]

    def highest_line_of(colour):
        painted = np.abs(picture - matplotlib.colors.to_rgb(colour)).max(axis=2) < 0.05
        return np.flatnonzero(painted.mean(axis=1) > 0.8)[0] / len(picture)

    first, second = map(highest_line_of, plot._COLOURS)
    assert first < 0.35 < second < 0.75


def test_a_plot_takes_a_span_and_any_name_as_text():
    name = "$x^$ <é日>.wav"
    Path("in.wav").rename(name)
    run(f"track '{name}' --plot out.svg --overlay '{name}' --span 0.2 0.6")
    picture = Path("out.svg").read_text()
    assert picture.count("$x^$ &lt;é日&gt;.wav") + picture.count("$x^$ <é日>.wav") == 3
    assert ("<!-- 0.60 -->" in picture, "<!-- 0.80 -->" in picture) == (True, False)


def test_the_harmony_of_a_file_is_right_from_the_start_of_a_scoop():
    """Live, the voice would first sing the minor third of the E that it sets out from."""
    scoop = s.hz_of(np.interp(s.times(1), [0, 0.06, 0.14], [63.9, 64.1, 65]))
    soundfile.write("in.wav", np.r_[s.silence(0.3), s.vowel(scoop)], RATE)

    def first_interval(options):
        run(f"harmonize in.wav out.wav --key C --mode scale --steps 3 - - - --dry 0 {options}")
        sung, voice = (
            descant.track_file(f).pitch_between(0.33, 0.37) for f in ("in.wav", "out.wav")
        )
        return round(voice - sung)

    assert (first_interval(""), first_interval("--method yin --natural 0")) == (4, 3)


def test_the_key_of_chords_can_favour_the_latest():
    tunes = [
        [(0, "maj"), (5, "maj"), (7, "maj"), (0, "maj")] * 2,
        [(4, "maj"), (11, "maj"), (4, "maj")],
    ]
    sound = np.concatenate([s.guitar_chord(*chord) for tune in tunes for chord in tune])
    soundfile.write("in.wav", sound, RATE)
    assert descant.find_key("in.wav").name == "C major"
    keys = descant.KeyDetect(memory=3)
    *_, last = map(keys.chroma, descant.ChordDetect().process(sound).chroma)
    found = descant.find_key("in.wav", memory=3)
    assert (found.root, found.name, found.strength) == (
        4,
        last.name,
        pytest.approx(last.strength, abs=0.02),
    )


@pytest.mark.parametrize(
    "job",
    [
        lambda name: sum(map(len, descant.track_pieces(name))),
        lambda name: descant.stretch_file(name, "out.wav", 0.8),
        lambda name: descant.correct_file(name, "out.wav"),
    ],
)
def test_a_longer_file_takes_no_more_memory(job):
    peaks = []
    for repeats in (60, 240):
        soundfile.write(
            "long.wav", np.tile(np.r_[s.sine(220, 0.8, 8000), np.zeros(1600)], repeats), 8000
        )
        tracemalloc.start()
        job("long.wav")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.15 * peaks[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("track none.wav", "cannot read none.wav"),
        ("track in.wav --plot out.bmp", "must end in .png, .svg, .pdf"),
        ("track in.wav --plot out.png --overlay none.wav", "cannot read none.wav"),
        ("track in.wav --plot out.png --span 2 1", "a start and a later end"),
        ("track in.wav --overlay in.wav", "add --plot"),
        ("notes in.wav --min 900 --max 300", "min (900 Hz) must be below max"),
    ],
)
def test_a_mistake_gets_one_line(line, cause):
    write_sung("in.wav", [60])
    assert cause in refusal(line)
