"""MIDI files, tunings and tables as other programs write them."""

from pathlib import Path

import pytest

import descant
import sounds as s
from descant.io.midi import read_keys, read_notes

pytestmark = pytest.mark.usefixtures("command")


def midi(*events):
    """Each event is in hex, after a delay in halves of a second."""
    track = bytes.fromhex(" ".join([*events, "00 FF 2F 00"]))
    head = b"MThd" + bytes.fromhex("00000006 0000 0001 0001")
    Path("odd.mid").write_bytes(head + b"MTrk" + len(track).to_bytes(4) + track)
    return "odd.mid"


def spans(*events):
    return [(note.start, note.end, note.pitch) for note in read_notes(midi(*events))]


def test_an_impossible_key_signature_is_passed_over():
    assert spans("00 FF 59 02 09 07", "00 90 3C 40", "01 3C 00") == [(0, 0.5, 60)]


def test_a_program_name_keeps_its_time():
    assert spans("02 FF 08 01 41", "00 90 3C 40", "01 80 3C 00") == [(1, 1.5, 60)]


def test_a_note_off_ends_only_its_own_channel_s_note():
    assert spans("00 90 3C 40", "01 81 3C 00", "01 80 3C 00") == [(0, 1, 60)]


def test_a_key_struck_twice_ends_when_it_is_released_once():
    notes = spans("00 90 3C 40", "01 90 3C 40", "01 80 3C 00", "08 FF 01 00")
    assert notes == [(0, 0.5, 60), (0.5, 1, 60)]


def test_a_pedal_holds_only_its_own_channel_s_notes():
    keys = read_keys(
        midi(
            "00 B1 40 7F", "00 90 3C 40", "00 91 40 40", "01 80 3C 00", "00 81 40 00", "01 B1 40 00"
        )
    )
    assert [key[:2] for key in keys if not key.value] == [(0.5, 60), (1, 64)]


def test_all_notes_off_ends_the_notes():
    assert spans("00 90 3C 40", "01 B0 7B 00", "08 FF 01 00") == [(0, 0.5, 60)]


@pytest.mark.parametrize(
    ("degrees", "pitches"),
    [("0 2 4 5", [60, 62, 64, 65, 67, 69, 71, 72, 74]), ("0 -1 4 5", [60, 59, 64])],
)
def test_a_mapping_repeats_at_its_formal_octave(degrees, pitches):
    Path("even.scl").write_text("Even\n12\n" + "".join(f"{k}00.0cents\n" for k in range(1, 13)))
    Path("map.kbm").write_text("\n".join(f"4 0 127 60 60 {s.hz_of(60)} 7 {degrees}".split()))
    corrector = descant.PitchCorrect()
    corrector.read("even.scl")
    corrector.read("map.kbm")
    assert [corrector.frequency(60 + k) for k in range(len(pitches))] == pytest.approx(
        s.hz_of(pitches)
    )


def test_a_note_table_may_have_lyrics():
    Path("tune.csv").write_text('note,beats,lyrics\nC4,1,Hap\nD4,2,"py day"\n-,1,\n')
    melody = descant.Melody()
    melody.read("tune.csv")
    assert melody.notes == [(60, 0, 1), (62, 1, 3)]


def test_a_chord_table_may_have_comments():
    rows = "".join(f"{k}, {f'{k} ' * 20}; # row {k}; all, alike\n" for k in range(12))
    Path("table.txt").write_text(f"# Unison\n{rows}")
    table = descant.ChordTable()
    table.read("table.txt")
    assert table.chord(7) == (0, 0, 0, 0)
