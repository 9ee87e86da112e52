"""Small MIDI and MusicXML files, written without descant."""

import re
from pathlib import Path

import mido

TICKS = 480


def meta(beat, kind, **values):
    return beat, mido.MetaMessage(kind, **values)


def message(beat, kind, **values):
    return beat, mido.Message(kind, **values)


def control(beat, number, value, channel=0):
    return message(beat, "control_change", control=number, value=value, channel=channel)


def played(notes, channel=0, start=0):
    """Each of `notes` is a pitch, a chord or None, and its beats."""
    events = []
    for pitches, beats in notes:
        for pitch in [pitches] if isinstance(pitches, int) else pitches or ():
            events.append(message(start, "note_on", note=pitch, velocity=90, channel=channel))
            events.append(message(start + beats, "note_off", note=pitch, channel=channel))
        start += beats
    return events


def named(name, *events):
    return [meta(0, "track_name", name=name), *(each for some in events for each in some)]


def write_midi(name, *tracks, **options):
    """A track is a list of (beat, message). Those at one beat keep their order."""
    file = mido.MidiFile(ticks_per_beat=TICKS, **options)
    for events in tracks:
        track, now = file.add_track(), 0
        for beat, event in sorted(events, key=lambda event: event[0]):
            track.append(event.copy(time=round(beat * TICKS) - now))
            now = round(beat * TICKS)
    file.save(name)
    return name


def note(name, beats=1, more="", voice=1, before=""):
    """Such as F#4, or - for a rest. A quarter note has 6 divisions."""
    head = "<rest/>"
    if name != "-":
        step, signs, octave = re.fullmatch(r"([A-G])([#b]*)(\d)", name).groups()
        alter = f"<alter>{signs.count('#') - signs.count('b')}</alter>"
        head = f"<pitch><step>{step}</step>{alter}<octave>{octave}</octave></pitch>"
    length = f"<duration>{round(6 * beats)}</duration>"
    return f"<note>{before}{head}{length}<voice>{voice}</voice>{more}</note>"


def notes(names, beats=1, voice=1):
    return "".join(note(name, beats, voice=voice) for name in names.split())


def harmony(root, kind, more=""):
    return f"<harmony><root><root-step>{root}</root-step></root><kind>{kind}</kind>{more}</harmony>"


def attributes(fifths=0, mode="major", metre="4/4", more=""):
    key = f"<key><fifths>{fifths}</fifths><mode>{mode}</mode></key>"
    time = "<time><beats>{}</beats><beat-type>{}</beat-type></time>".format(*metre.split("/"))
    return f"<attributes><divisions>6</divisions>{key}{time}{more}</attributes>"


def score(parts, first=1, timewise=False):
    """`parts` maps names to lists of measures. One without attributes is in C and in 4/4."""
    listing = "".join(
        f'<score-part id="P{n}"><part-name>{name}</part-name></score-part>'
        for n, name in enumerate(parts)
    )
    rows = [
        [("" if "<divisions>" in bars[0] else attributes()) + bars[0], *bars[1:]]
        for bars in parts.values()
    ]
    outer, inner = (lambda n: f'part id="P{n}"'), (lambda n: f'measure number="{n + first}"')
    if timewise:
        outer, inner, rows = inner, outer, zip(*rows, strict=True)

    def element(opening, body):
        return f"<{opening}>{body}</{opening.split()[0]}>"

    body = "".join(
        element(outer(n), "".join(element(inner(k), cell) for k, cell in enumerate(row)))
        for n, row in enumerate(rows)
    )
    root = "score-timewise" if timewise else "score-partwise"
    return element(f'{root} version="4.0"', element("part-list", listing) + body)


def write_score(name, parts, **options):
    Path(name).write_text(score(parts, **options), encoding="utf-8")
    return name
