"""MIDI and karaoke files as songs."""

import pickle
from pathlib import Path

import pytest

from descant import DescantError, read_song
from descant.core.symbols import label_of
from descant.io.midi import read_keys
from songfiles import control, message, meta, named, played, write_midi

pytestmark = pytest.mark.usefixtures("command")

TUNE = [(None, 4), (64, 1), (62, 1), (60, 1), (64, 1), (65, 1), (69, 1), (65, 2), (67, 3), (60, 5)]
BASS = played([(36, 2), (43, 2), (41, 2), (43, 2), (36, 2)] * 2, 1)
PIANO = played([((64, 67, 72), 4), ((65, 69, 72), 4), ((62, 67, 71), 2)] * 2, 2)
FLUTE = played([(pitch, 1) for pitch in (76, 77, 79, 77) * 5], 4)
ONSETS = [beat for beat, event in played(TUNE) if event.type == "note_on"]


def song_of(*tracks, **options):
    return read_song(write_midi("song.mid", *tracks, **options))


def spans(song):
    return [(note.start, note.end, note.pitch) for part in song.parts for note in part.notes]


def strokes(text):
    """Such as "+0 -1": note-ons and note-offs of one key, at those beats."""
    kinds = {"+": "note_on", "-": "note_off"}
    return [message(float(word[1:]), kinds[word[0]], note=60) for word in text.split()]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("+0 +1 -1 -2", [(0, 1), (1, 2)]),
        ("+0 +1 -1.1 +2 -2.1 -3", [(0, 1), (1, 2), (2, 3)]),
        ("+0 +0 -1 -1", [(0, 1)]),
        ("+0 +1 -2 +4 -5 +7 -8", [(0, 1), (1, 2), (4, 5), (7, 8)]),
        ("-0 +1 -2 -3 +4 -4", [(1, 2)]),
    ],
)
def test_notes_of_one_key_are_told_apart(text, times):
    assert [span[:2] for span in spans(song_of(strokes(text)))] == times


def test_the_pedal_holds_a_note_until_it_lifts_or_the_key_is_struck_again():
    pedal = [control(0.5, 64, 127), control(6, 64, 0)]
    song = song_of(played([(60, 1), (64, 1), (60, 1), (None, 4), (67, 1)]) + pedal)
    assert [(n.end, n.held) for n in song.parts[0].notes] == [(1, 2), (2, 6), (3, 6), (8, 8)]


@pytest.mark.parametrize(
    ("setting", "semitones"),
    [([], 1), ([(101, 0), (100, 0), (6, 12)], 6), ([(101, 0), (100, 2), (6, 61)], -2)],
)
def test_a_bend_counts_in_its_range(setting, semitones):
    setup = [control(0, *each) for each in [*setting, (99, 1), (98, 8), (6, 100)]]
    wheel = [message(0, "pitchwheel", pitch=-8000), message(0.25, "pitchwheel", pitch=4096)]
    song = song_of(setup + wheel + played([(60, 2)]))
    assert song.in_seconds(song.tune)[0].pitch == 60 + semitones
    assert song.parts[0].bends[-1] == (0.25, semitones)
    assert read_keys(song)[0].pitch == 60 + semitones


def sysex(text):
    return [message(0, "sysex", data=bytes.fromhex(text))]


@pytest.mark.parametrize(
    ("setup", "channel", "heard"),
    [
        ([], 9, False),
        ([control(0, 0, 0, 9)], 9, False),
        ([control(0, 0, 121, 9)], 9, True),
        ([control(0, 0, 120, 3)], 3, False),
        ([control(0, 0, 127, 3)], 3, False),
        (sysex("43 10 4C 08 03 07 02"), 3, False),
        (sysex("41 10 42 12 40 14 15 02 15"), 3, False),
        (sysex("41 10 42 12 40 1A 15 02 0F"), 10, False),
        ([*sysex("41 10 42 12 40 00 7F 00 41"), control(0, 0, 127, 3)], 3, True),
    ],
)
def test_drums_are_left_out_on_any_channel(setup, channel, heard):
    song = song_of(setup + played([(38, 1)], channel), played([(60, 1)]))
    assert [span[2] for span in spans(song)] == [38] * heard + [60]


def test_tempo_bars_keys_and_words_are_kept():
    conductor = [
        meta(0, "time_signature", numerator=1, denominator=4),
        meta(0, "key_signature", key="Gm"),
        meta(1, "time_signature", numerator=3, denominator=4),
        meta(1, "marker", text="Strophe à deux"),
        meta(4, "set_tempo", tempo=1_000_000),
        meta(7, "time_signature", numerator=6, denominator=8),
        meta(7, "key_signature", key="A"),
        meta(7, "cue_marker", text="wet 0"),
    ]
    song = song_of(conductor, [meta(0, "lyrics", text="Glück \r"), *played([(60, 13)])])
    assert [song.position(b) for b in (0, 1, 6.5, 7, 11)] == [
        (0, 3),
        (1, 1),
        (2, 3.5),
        (3, 1),
        (4, 3),
    ]
    assert [song.beat_at(*place) for place in [(0, 3), (4, 3), (2, 4), (-1,)]] == [
        0,
        11,
        None,
        None,
    ]
    assert song.seconds(6) == 4
    assert [(key.beat, key.number) for key in song.keys] == [(0, 19), (7, 9)]
    assert song.sections == [(1, "Strophe à deux"), (7, "wet 0")]
    assert song.lyrics == [(0, "Glück")]
    assert pickle.loads(pickle.dumps(song)) == song


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("Lead", "Melody"),
        ("Voice", "Lead Guitar"),
        ("Lead Vocal", "Backing Vocals"),
        ("LeadVox", "Voice Oohs"),
        ("Mélodie", "Voice"),
        ("Tenor", "Tenor Sax"),
        ("Gesang", "Lead 1 (square)"),
    ],
)
def test_the_melody_is_found_by_its_name(name, other):
    song = song_of(named(other, FLUTE), BASS, named(name, played(TUNE)), PIANO)
    assert (song.melody, song.reason) == (2, "name")


@pytest.mark.parametrize("kind", ["lyrics", "text"])
def test_the_melody_is_the_part_that_sings_the_words(kind):
    words = [meta(0, "text", text="@KMIDI KARAOKE FILE"), meta(0, "text", text="@TA title")]
    words += [meta(beat, kind, text="/la") for beat in ONSETS]
    song = read_song(write_midi("song.kar", words, FLUTE + BASS + played(TUNE, 5) + PIANO))
    assert (song.tune[0].pitch, song.reason) == (64, "lyrics")
    assert song.lyrics == [(beat, "la") for beat in ONSETS]


def test_without_either_the_melody_is_the_single_line_that_moves_by_step():
    song = song_of(PIANO, BASS, played(TUNE), played([(84, 20)], 6))
    assert (song.melody, song.reason) == (2, "shape")


def test_a_track_is_chosen_by_number_or_by_name():
    write_midi("song.mid", named("Flute", FLUTE), named("Bass", BASS), named("Bass Drone", PIANO))
    assert [read_song("song.mid", each).melody for each in (2, "3", "bass", "dro")] == [1, 2, 1, 2]
    for wrong in (0, 4, "ass", "oboe"):
        with pytest.raises(DescantError, match="one of 1 Flute, 2 Bass, 3 Bass Drone, not"):
            read_song("song.mid", wrong)
    assert {key.pitch for key in read_keys(read_song("song.mid", "bass"))} == {36, 41, 43}


def test_the_top_line_keeps_a_legato_and_drops_what_lies_under_it():
    legato = [e for k, p in enumerate((72, 71, 69)) for e in played([(p, 1.3)], start=k)]
    song = song_of(legato + played([((48, 55), 2.25), (52, 2)]))
    assert [(n.start, n.end, n.pitch) for n in song.tune] == [(0, 1, 72), (1, 2, 71), (2, 3.3, 69)]


def texts(kind, words):
    return [meta(4 * bar, kind, text=word) for bar, word in enumerate(words.split())]


@pytest.mark.parametrize(
    "chords",
    [
        texts("text", "C/E Am7 Gsus4"),
        texts("marker", "C/E Am7 Gsus4"),
        named("Chords", played([((52, 55, 60), 4), ((45, 60, 64, 67), 4), ((55, 60, 62), 4)], 1)),
    ],
)
def test_chords_come_from_text_markers_or_a_track(chords):
    found = [(chord.time, label_of(chord)) for chord in song_of(chords, played(TUNE)).chords]
    assert found == [(0, "C:maj/E"), (4, "A:min7/A"), (8, "G:sus4/G")]


def test_rehearsal_marks_are_not_chords():
    song = song_of(texts("marker", "A B A2"), played(TUNE))
    assert (list(song.chords), len(song.sections)) == ([], 3)


def raw(*tracks):
    chunks = b"".join(b"MTrk" + len(track).to_bytes(4) + track for track in tracks)
    Path("raw.mid").write_bytes(b"MThd\0\0\0\6\0\1\0\1\0\x60" + chunks)
    return "raw.mid"


@pytest.mark.parametrize(
    ("tracks", "cause"),
    [
        ([b"\0\x90<@" + b"\1<@" * 200_000], "limit of 200000 notes"),
        ([b"\0\x90<@\1<\0"] * 257, "limit of 256 parts"),
        ([b"\0\x90<@\xff\xff\xff\x7f<\0"], "limit of 24 hours"),
        ([b"\0\x90<"], "ends too soon"),
        ([b"\0\x99<@\1<\0"], "no notes, other than drums"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_past_a_limit_is_refused(tracks, cause):
    with pytest.raises(DescantError, match=f"raw.mid cannot be read as MIDI: .*{cause}"):
        read_song(raw(*tracks))


def test_the_released_readers_still_work():
    from descant.io.smf import read_events
    from descant.io.songs import read_song

    path = Path(write_midi("song.mid", played(TUNE), BASS))
    melody, accompaniment, symbols, key = read_song(path)
    assert (melody[0][1:4], len(accompaniment), symbols, key) == ((4, 5, 64), 19, [], None)
    assert read_events(path)[0] == (0, 0, 1, 0x90, 1, bytes([36, 90]))
