"""The parts that a file gets: in the plan, in the sound and on the page."""

import itertools
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import pytest
import soundfile
import soxr

import descant
import sounds as s
from commands import run, write_sung
from descant import Harmonizer, SungNote
from descant.core.arrangement import Arrangement, ChordText, PlainMelody
from descant.core.rhythm import Rhythm
from sounds import RATE, TAKE

pytestmark = pytest.mark.usefixtures("command")

LOW_RATE = 16000


def parts_in(name):
    """Each track's notes, as start, end and pitch."""
    song, parts = mido.MidiFile(name), {}
    for track in list(song.tracks[1:]):
        alone = mido.MidiFile(ticks_per_beat=song.ticks_per_beat, tracks=[song.tracks[0], track])
        times = itertools.accumulate(message.time for message in alone)
        keys = [(t, m.note) for t, m in zip(times, alone, strict=True) if m.type[:5] == "note_"]
        parts[track.name] = [
            (a, b, note) for (a, note), (b, _) in zip(keys[::2], keys[1::2], strict=True)
        ]
    return parts


def pitch_in(stem, start, end):
    sound = descant.track_file(f"stems/out-{stem}.wav")
    return sound.pitch_between(start, end)


def test_a_hymn_under_a_real_singer_in_the_parts_the_sound_and_the_score():
    options = "--style hymn --voices 3 --voicing below --stems stems"
    run(f"harmonize {TAKE} out.wav {options} --parts out.mid --sheet out.musicxml")
    parts, key = parts_in("out.mid"), descant.find_key(TAKE)
    for start, end, lead in parts.pop("Lead"):
        under = [p for notes in parts.values() for a, b, p in notes if a < (start + end) / 2 < b]
        assert len(under) == 3
        assert max(under) <= lead
    assert min(end - start for notes in parts.values() for start, end, _ in notes) >= 0.12

    bass = [pitch for *_, pitch in parts["Voice 1"]]
    assert max(map(bass.count, bass)) < 0.6 * len(bass)
    start, end, last = parts["Voice 1"][-1]
    assert last % 12 == key.root
    assert pitch_in("voice1", start + 0.1, end - 0.1) == pytest.approx(last, abs=0.7)

    score = ElementTree.parse("out.musicxml")
    clefs = ["".join(each.text for each in clef) for clef in score.iter("clef")]
    assert (clefs[0], clefs[1], clefs[-1]) == ("G2-1", "G2-1", "F4")
    assert len(score.findall(".//harmony")) > 3
    # The song's only sixteenths are in its four pick-ups.
    for part in score.iter("part"):
        assert [each.text for each in part.iter("type")].count("16th") <= 4


def test_a_chorus_that_comes_back_gets_the_same_harmony():
    """Each time it is a little faster or slower."""
    chorus = soxr.resample(s.real_take(), RATE, LOW_RATE)
    notes, again, start = descant.track(chorus, LOW_RATE).heard, [], 0.0
    for pace in (1, 1.04, 0.97, 1.02, 0.95, 1):
        again += [
            heard.note._replace(
                start=start + pace * heard.note.start, end=start + pace * heard.note.end
            )
            for heard in notes
        ]
        start = again[-1].end + 0.4
    for voices in (2, 4):
        steps = arranged(again, descant.find_key(TAKE).number, voices=voices)
        times = [step[0] for step in steps]
        sung = [steps[np.searchsorted(times, n.start + 0.01) - 1][2] for n in again]
        assert sung == sung[: len(notes)] * 6


def arranged(notes, key=0, chords=None, **settings):
    arrangement, keys = Arrangement(), np.broadcast_to(key, len(notes)).tolist()
    rhythm = Rhythm(PlainMelody.of(notes, keys).notes, None, None)
    harmonizer = Harmonizer(
        8000, mode="auto", scale="minor" if keys[0] >= 12 else "major", **settings
    )
    arrangement.compose(harmonizer, notes, keys, rhythm, chords and ChordText("chords", chords))
    return arrangement.steps


def tune(pitches, seconds, gap=0.0):
    edges = np.r_[0, np.cumsum(np.broadcast_to(seconds, len(pitches)))]
    return [
        SungNote(0, a, b - gap, p, 80) for p, a, b in zip(pitches, edges, edges[1:], strict=False)
    ]


def test_a_chorus_keeps_its_harmony_with_a_note_added_and_in_a_new_key():
    chorus, lengths = [60, 64, 67, 69, 67, 65, 64, 62, 65, 64, 62, 59, 62, 60], [0.5] * 13 + [1.5]
    varied = [*chorus[:4], 71, *chorus[4:], *np.add(chorus, 2)]
    notes = tune(
        chorus + varied, [*lengths, *lengths[:3], 0.25, 0.25, *lengths[4:], *lengths], 0.05
    )
    sung = [step[2] for step in arranged(notes, [0] * 29 + [2] * 14, variety=1)]
    assert sung[14:18] + sung[19:29] == sung[:14]
    assert np.array_equal(sung[29:], np.add(sung[:14], 2))


def test_voices_hold_through_a_scoop_and_a_turn_but_an_octave_goes_with_them():
    notes = tune([63, 64, 65, 64, 67], [0.2, 0.5, 0.07, 0.5, 0.8])
    assert [note.pitch for note in PlainMelody.of(notes, [0] * 5).notes] == [64, 64, 67]
    steps = arranged(notes, chords="0 9 C", steps=[3, -8])
    assert [step[1:] for step in steps] == [
        (lead, (third, lead - 12, 0, 0))
        for lead, third in zip([63, 64, 65, 64, 67], [67] * 4 + [72], strict=True)
    ]


def test_a_quick_run_stays_in_the_tune_and_the_voices_take_every_other_note():
    notes = tune([60, 62, 64, 65, 67, 69, 71, 72], [0.6, *[0.1] * 6, 0.6])
    assert PlainMelody.of(notes, [0] * 8).notes == notes
    third = [step[2][0] for step in arranged(notes, chords="0 9 C", voices=1)]
    assert third[1:7:2] == third[2:7:2]
    assert len(set(third)) > 2


def test_a_power_chord_takes_the_third_that_is_sung_or_else_the_key_s():
    steps = arranged(tune([71, 69, 73], 0.7), chords="0 0.7 E5\n0.7 9 A5")
    assert [{n % 12 for n in (lead, *notes)} for _, lead, notes in steps[::2]] == [
        {4, 7, 11},
        {9, 1, 4},
    ]


def test_steps_with_typed_chords_give_a_third_that_fits_and_only_its_stem():
    write_sung("in.wav", [60, 60, 67], 0.7)
    Path("song.lab").write_text("0 0.7 C\n0.7 1.4 Cm\n1.4 2.1 C\n")
    run("harmonize in.wav out.wav --key C --steps 3 --chords song.lab --stems stems")
    assert sorted(path.name for path in Path("stems").iterdir()) == [
        "out-lead.wav",
        "out-voice1.wav",
    ]
    heard = [pitch_in("voice1", start + 0.25, start + 0.6) for start in (0, 0.7, 1.4)]
    assert heard == pytest.approx([64, 63, 72], abs=0.4)


def band(roots, beat=0.45):
    """Drums, a bass that plays roots and fifths, and high chords in any inversion."""
    bars = []
    for root, third in roots:
        upper = s.strum([60 + (root + step) % 12 for step in (third, 7, 12)], 4 * beat, LOW_RATE)
        low = [28 + (root + step - 28) % 12 for step in (0, 0, 7, 0)]
        bass = np.concatenate([s.strum([note], beat, LOW_RATE) for note in low])
        drum = s.noise(beat, 0.3, LOW_RATE) * np.exp(-30 * s.times(beat, LOW_RATE))
        bars.append(0.3 * (2 * upper + bass + np.tile(drum, 4)))
    return np.concatenate(bars)


def test_the_chords_of_a_band_change_on_time_however_long_it_plays():
    soundfile.write("band.wav", np.tile(band([(0, 4), (9, 3), (5, 4), (7, 4)]), 8), LOW_RATE)
    spans = [span for span in descant.find_chords("band.wav") if span.label != "N"]
    assert [span.label for span in spans] == ["C:maj", "A:min", "F:maj", "G:maj"] * 8
    assert [span.start for span in spans] == pytest.approx(1.8 * np.arange(32), abs=0.08)


def test_a_recording_s_gaps_and_power_chords_are_named():
    chords = [s.guitar_chord(2, quality, seconds=1.5) for quality in ("5", "min")]
    soundfile.write("in.wav", np.r_[chords[0], s.silence(1.5), chords[1], s.noise(1.5)], RATE)
    spans = list(descant.find_chords("in.wav", qualities="power"))
    assert [span.label for span in spans][-4:] == ["D:5", "N", "D:min", "N"]
    assert [span.start for span in spans][-3:] == pytest.approx([1.5, 3, 4.5], abs=0.15)


def test_a_third_follows_a_band_from_the_start_of_each_chord_and_gets_its_symbols():
    soundfile.write("band.wav", band([(0, 4), (0, 3), (5, 4)]), LOW_RATE)
    write_sung("in.wav", [60, 60, 60], 1.8)
    run("harmonize in.wav out.wav --follow band.wav --steps 3 --stems stems --sheet out.musicxml")
    heard = [pitch_in("voice1", start + 0.2, start + 0.35) for start in (0, 1.8, 3.6)]
    assert heard == pytest.approx([64, 63, 65], abs=0.4)
    kinds = ElementTree.parse("out.musicxml").iter("kind")
    assert [kind.text for kind in kinds] == ["major", "minor", "major"]


def test_the_passing_notes_are_the_band_s_when_the_tune_leaves_the_key_open():
    """By itself, the tune could be in C."""
    soundfile.write("band.wav", band([(0, 3), (5, 3), (0, 3)]), LOW_RATE)
    write_sung("in.wav", [60, 62, 60, 62, 60, 60, 65, 67, 65, 67, 65, 65], 0.3)
    run("harmonize in.wav out.wav --follow band.wav --voices 1 --parts out.mid --sheet out.xml")
    assert ElementTree.parse("out.xml").findtext(".//fifths") in ("-3", "-4")
    sung = {pitch % 12 for *_, pitch in parts_in("out.mid")["Voice 1"]}
    assert {3, 8, 10} <= sung <= {0, 2, 3, 5, 7, 8, 10}


def test_a_stem_that_has_fallen_silent_is_not_left_as_it_was():
    run("harmonize in.wav out.wav --voices 3 --stems stems")
    run("harmonize in.wav out.wav --voices 2 --stems stems")
    stems = [soundfile.read(path)[0] for path in sorted(Path("stems").iterdir())]
    assert [stem.any() for stem in stems] == [True, True, True, False]
    assert np.allclose(sum(stems), soundfile.read("out.wav")[0], atol=1e-3)


@pytest.mark.parametrize(
    ("key", "chord", "lead", "names"),
    [
        ("G", "Cm", 67, {"C0", "E-1", "G0"}),
        ("F", "B7", 66, {"B0", "D1", "F1", "A0"}),
        ("C", "Ab", 63, {"A-1", "C0", "E-1"}),
    ],
)
def test_the_notes_of_a_score_are_spelt_from_the_chord(key, chord, lead, names):
    write_sung("in.wav", [lead], 0.6)
    run(f"harmonize in.wav out.wav --key {key} --chords '| {chord} |' --sheet out.musicxml")
    pitches = ElementTree.parse("out.musicxml").iter("pitch")
    assert {each.findtext("step") + each.findtext("alter") for each in pitches} == names
