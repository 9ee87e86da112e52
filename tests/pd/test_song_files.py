"""Pd and Python read one song from a MIDI file."""

import descant
from pieces import TUNE, perform
from songfiles import message, meta, played, write_midi


def test_pd_has_the_melody_bars_and_sections_that_python_has(play, tmp_path):
    conductor = [
        meta(0, "time_signature", numerator=1, denominator=4),
        meta(1, "time_signature", numerator=3, denominator=4),
        meta(4, "marker", text="Chorus"),
        meta(7, "time_signature", numerator=2, denominator=4),
        *(meta(beat, "lyrics", text="la") for beat in range(10)),
    ]
    # The tune is legato, bent up a tone, and under a piano.
    tune = [e for beat, pitch in enumerate(TUNE[:10]) for e in played([(pitch - 2, 1.1)], 3, beat)]
    tune.append(message(0, "pitchwheel", pitch=8191, channel=3))
    band = played([((76, 79, 84), 2.5)] * 4, 1) + played([(42, 0.5)] * 20, 9)
    song = descant.read_song(write_midi(tmp_path / "song.kar", conductor, band, tune))
    pitches = [round(note.pitch) for note in song.in_seconds(song.tune)]
    assert pitches == TUNE[:10]

    messages = [(0, ["read", song.path])]
    result = play("scorefollow~", perform(pitches, 0.5).sound, outlets="mmm", messages=messages)
    assert [m.atoms[0] for m in result.messages if m.outlet == 0] == list(range(10))
    assert result.sent("bar")[-9:] == [song.position(note.start) for note in song.tune[1:]]
    assert abs(result.sent("transposition")[-1][0]) < 0.3
    assert (result.sent("label")[-1], result.errors) == ((song.sections[0].text,), [])
