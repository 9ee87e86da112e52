"""Paterna's intelligent harmonizer as a Max patch, with its controls."""

from dataclasses import replace
from pathlib import Path

from py2max import Box

from descant.core.notes import NOTE_NAMES
from descant.core.parameters import Parameter
from descant.core.services import scale_of_mode

from . import objects
from .drawing import Drawing

_LEFT, _COLUMN, _ROW = 620, 100, 95
_VOICES = range(4)


def _rows(box: Box) -> dict[str, Parameter]:
    return objects.MaxObject(str(box.text).split()[0]).parameters


def _match_scale(drawing: Drawing, menu: Box, modes: int, detector: Box) -> None:
    """The detector prefers the notes of the mode's scale, which is mostly major."""
    others = {n: scale for n in range(modes) if (scale := scale_of_mode(n)) != "major"}
    places, left = " ".join(map(str, others)), _LEFT + 2 * _COLUMN
    chooser = drawing.box(f"select {places}", left, 20, 330, numoutlets=len(others) + 1)
    drawing.hidden_cord(menu, chooser)
    for outlet, scale in enumerate([*others.values(), "major"]):
        message = drawing.message(f"scale {scale}", left + 70 * outlet, 55 + 28 * (outlet % 2))
        drawing.hidden_cord(drawing.cord(chooser, message, outlet), detector)


def _choose_chord(drawing: Drawing, singer: Box) -> Box:
    """From the sung note to the `intervals` of its chord."""
    detector = drawing.cord(singer, drawing.box("pitchdetect~ @key C", 200, 110, 160))
    notes = drawing.cord(detector, drawing.box("route note", 340, 145, numoutlets=2), outlet=3)
    starts = drawing.cord(notes, drawing.box("stripnote", 340, 180))
    degree = drawing.cord(starts, drawing.box("inoctave", 340, 215))
    table = drawing.cord(degree, drawing.box("chordtable", 340, 285))
    opening = drawing.box("loadbang", 440, 145)
    for place, name in enumerate(("chords", "intelli-maj", "intelli-min")):
        reading = drawing.message(f"read {name}.txt", 440, 180 + 30 * place)
        drawing.hidden_cord(opening, reading)
        drawing.hidden_cord(reading, table)

    key = replace(_rows(detector)["key"], choices=NOTE_NAMES, default="C")
    drawing.control(key, "key", _LEFT, 20, detector, degree)
    mode = _rows(table)["mode"]
    menu = drawing.control(mode, "mode", _LEFT + _COLUMN, 20, table)
    _match_scale(drawing, menu, len(mode.choices), detector)
    return drawing.cord(table, drawing.box("prepend intervals", 340, 320))


def _add_controls(drawing: Drawing, boxes: dict[str, Box]) -> None:
    """A line for each parameter that every voice has, below one for the others."""
    lines: dict[str, list[tuple[Parameter, str, Box]]] = {"": []}
    for title, box in boxes.items():
        for name, row in _rows(box).items():
            line = name[:-1] if name[-1].isdigit() else ""
            lines.setdefault(line, []).append((row, name if line else title + name, box))
    for down, controls in enumerate(lines.values(), 1):
        for across, (row, title, box) in enumerate(controls):
            drawing.control(row, title, _LEFT + _COLUMN * across, 30 + _ROW * down, box)


def patch(folder: Path) -> Drawing:
    drawing = Drawing(folder / "descant-harmonizer.maxpat", 1220, 640)
    greeting = (
        "Paterna's intelligent harmonizer. Put on headphones, click the loudspeaker, and sing."
    )
    drawing.comment(greeting, 20, 20, 580)
    singer = drawing.box("adc~ 1", 20, 60, numoutlets=1)
    voices = drawing.cord(singer, drawing.box("voices~ 4", 120, 380, 400))
    drawing.cord(_choose_chord(drawing, singer), voices)
    vibrato = drawing.box("vibrato~", 150, 285)
    delays = drawing.box("quaddelay~", 120, 440, 400)
    mixer = drawing.cord(singer, drawing.box("voicemixer~", 20, 500, 500))
    for voice in _VOICES:
        drawing.cord(vibrato, voices, 1, 1 + voice)
        drawing.cord(voices, delays, voice, voice)
        drawing.cord(delays, mixer, voice, 1 + voice)
    output = drawing.box("ezdac~", 20, 570, 45, height=45)
    for side in (0, 1):
        drawing.cord(mixer, output, side, side)
    # After a panic, the mixer tells the delays to empty themselves.
    drawing.hidden_cord(mixer, delays, outlet=2)
    drawing.cord(drawing.message("panic", 50, 440), mixer)
    _add_controls(drawing, {"": mixer, "vibrato ": vibrato, "delay ": delays})
    return drawing
