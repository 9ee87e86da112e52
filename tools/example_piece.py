"""Write patches/examples/piece.mid, and the way in which demo/performer~ sings it."""

import re
from pathlib import Path

import mido

from descant.core.services import named_pitch

PATCHES = Path(__file__).resolve().parents[1] / "patches"
BPM, TICKS = 66, 480

# A note lasts a beat unless a length follows it. A dash is a rest, and a number a velocity.
PARTS = {
    "Lead": """90 D4 F4 A4:1.5 G4:.5 | F4 E4 D4:2 | F4 A4 C5:1.5 B4:.5 | A4:3 - |
        D5 C5 A4 F4 | G4:1.5 A4:.5 E4:2 | F4 G4 A4 D4 | E4:3 - |
        A4 C5 D5:2 | C5 Bb4 A4:2 | G4 A4:.5 Bb4:.5 A4 F4 | E4:2 -:2 |
        D4 F4 A4:1.5 G4:.5 | F4 G4 E4:2 | D4:4""",
    "Alto": """80 -:8 | D4:2 E4:2 | F4 E4 F4 G4 |
        88 F4:2 D4:2 | D4:2 C#4:2 | D4 E4 F4 Bb3 | D4 C#4:2 - |
        100 F4 G4 F4:2 | G4:2 F4:2 | D4:2 D4:2 | D4 C#4 E4 C#4 |
        80 A3:2 F4 E4 | D4:3 C#4 | A3 B3 A3:4""",
    "Tenor": """84 -:16 | A3:4 | Bb3:2 A3:2 | A3 C4:2 G3 | A3:3 - |
        100 C4 E4 D4:2 | E4:2 C4:2 | Bb3:2 A3:2 | A3:2 G3:2 |
        80 F3:2 C4:2 | Bb3:2 A3 G3 | F3 G3 F#3:4""",
    "Bass": """76 -:4 | D3:12 | 88 D3:4 | G3:2 A2:2 | D3 C3 F3 G3 | A2:3 - |
        100 F3 C4 Bb3:2 | C4:2 F3:2 | G3:2 D3:2 | A2:4 |
        80 D3:2 F3:2 | G3:2 A2:2 | D3:6""",
}
MARKERS = {1: "Opening", 5: "Descent", 9: "Chorale", 13: "Return"}

# The performer's tempo in each bar, and by the beat their fermatas in ms and a wrong note.
TEMPOS = (62, 64, 68, 62, 72, 74, 76, 64, 60, 60, 62, 58, 62, 54, 50)
FERMATAS, SLIPS = {28: 900, 54: 700}, {25: 2}
KEY = -1


def notes_of(part: str) -> list[tuple[float, float, int, int]]:
    """Each note's start and length in beats, its pitch and its velocity."""
    notes, beat, velocity = [], 0.0, 0
    for word in part.replace("|", "").split():
        name, _, length = word.partition(":")
        if name.isdecimal():
            velocity = int(name)
            continue
        if name != "-":
            notes.append((beat, float(length or 1), round(named_pitch(name) or 0), velocity))
        beat += float(length or 1)
    return notes


def write_score(path: Path) -> None:
    song = mido.MidiFile(ticks_per_beat=TICKS)
    conductor, last_bar = song.add_track("Evening piece"), 1
    conductor.append(mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(BPM)))
    conductor.append(mido.MetaMessage("time_signature", numerator=4, denominator=4))
    conductor.append(mido.MetaMessage("key_signature", key="Dm"))
    for bar, text in MARKERS.items():
        conductor.append(mido.MetaMessage("marker", text=text, time=4 * TICKS * (bar - last_bar)))
        last_bar = bar
    for channel, (name, part) in enumerate(PARTS.items()):
        track, end = song.add_track(name), 0.0
        for start, length, pitch, velocity in notes_of(part):
            on = mido.Message("note_on", channel=channel, note=pitch, velocity=velocity)
            track.append(on.copy(time=round(TICKS * (start - end))))
            track.append(on.copy(velocity=0, time=round(TICKS * length)))
            end = start + length
    song.save(path)


def performance() -> str:
    """Rows of a pitch, how many ms it lasts, and its bar."""
    notes, rows = notes_of(PARTS["Lead"]), []
    for (start, length, pitch, _), following in zip(notes, [*notes[1:], None], strict=True):
        bar = int(start // 4)
        beat_ms = 60000 / TEMPOS[bar]
        rest = following[0] - start - length if following else 1
        sung = pitch + KEY + SLIPS.get(int(start), 0)
        rows.append((sung, round(length * beat_ms) + FERMATAS.get(int(start), 0), bar + 1))
        rows += [(0, round(rest * beat_ms), 0)] if rest else []
    return "".join(f"{pitch} {ms} {bar} \\; " for pitch, ms, bar in rows).rstrip()


def main() -> None:
    write_score(PATCHES / "examples/piece.mid")
    patch = PATCHES / "demo/performer~.pd"
    text = patch.read_text("utf-8")
    patch.write_text(re.sub(r"#A set .*", lambda _: f"#A set {performance()};", text), "utf-8")


if __name__ == "__main__":
    main()
