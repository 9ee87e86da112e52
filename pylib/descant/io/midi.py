"""A MIDI file as one keyboard, and as notes."""

from pathlib import Path
from typing import NamedTuple

from ..core import DescantError, PathName, SungNote
from .smf import MidiEvent, read_events

MIDI_ENDINGS = (".mid", ".midi")
DRUM_CHANNEL = 9
NOTE_OFF, NOTE_ON, CONTROL = 0x80, 0x90, 0xB0
SUSTAIN_PEDAL, ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF = 64, 120, 121, 123


class KeyEvent(NamedTuple):
    """A key with its velocity, which is 0 for a release; or, with no pitch, the pedal."""

    time: float
    pitch: int | None
    value: int


class _HeldKey(NamedTuple):
    track: int
    channel: int
    pitch: int


class _MergedKeyboard:
    """Several parts on one keyboard. A key sounds until all that hold it have let go."""

    def __init__(self, pedals_hold: bool) -> None:
        self.events: list[KeyEvent] = []
        self._pedals_hold = pedals_hold
        self._down: set[_HeldKey] = set()
        self._held: set[_HeldKey] = set()
        self._pedals: set[int] = set()

    def _sounding(self) -> set[int]:
        return {key.pitch for key in self._down | self._held}

    def _release(self, keys: set[_HeldKey]) -> None:
        self._down -= keys
        self._held |= {k for k in keys if self._pedals_hold and k.channel in self._pedals}

    def _pedal(self, event: MidiEvent, value: int) -> None:
        if value >= 64:
            self._pedals.add(event.channel)
        else:
            self._pedals.discard(event.channel)
            self._held = {key for key in self._held if key.channel != event.channel}
        if not self._pedals_hold:
            self.events.append(KeyEvent(event.seconds, None, value))

    def _control(self, event: MidiEvent, number: int, value: int) -> None:
        pedalled = event.channel in self._pedals
        if number == ALL_SOUND_OFF or number >= ALL_NOTES_OFF:
            self._release({key for key in self._down if key.channel == event.channel})
        if number == SUSTAIN_PEDAL:
            self._pedal(event, value)
        elif pedalled and number in (ALL_SOUND_OFF, RESET_CONTROLLERS):
            self._pedal(event, 0)

    def play(self, event: MidiEvent) -> None:
        before, (number, value) = self._sounding(), event.data
        key = _HeldKey(event.track, event.channel, number)
        if event.kind == CONTROL:
            self._control(event, number, value)
        elif event.kind == NOTE_ON and value:
            self._down.add(key)
            self.events.append(KeyEvent(event.seconds, number, value))
        else:
            self._release({key} & self._down or {k for k in self._down if k[1:] == key[1:]})
        self.events += [
            KeyEvent(event.seconds, pitch, 0) for pitch in sorted(before - self._sounding())
        ]

    def finish(self, seconds: float) -> list[KeyEvent]:
        return self.events + [KeyEvent(seconds, pitch, 0) for pitch in sorted(self._sounding())]


def _played(path: PathName, with_pedals: bool) -> list[KeyEvent]:
    events = read_events(Path(path))
    channels = {e.channel for e in events if e.kind == NOTE_ON and e.data[1]} - {DRUM_CHANNEL}
    if not channels:
        raise DescantError(f"{path} has no notes, other than drums")
    # One keyboard has one pedal, so where there are several, each holds its own notes here.
    keyboard = _MergedKeyboard(pedals_hold=with_pedals and len(channels) > 1)
    for event in events:
        if event.kind in (NOTE_OFF, NOTE_ON, CONTROL) and event.channel in channels:
            keyboard.play(event)
    return keyboard.finish(events[-1].seconds)


def read_keys(path: PathName) -> list[KeyEvent]:
    """All tracks as one keyboard, in seconds, with tempo changes honoured and drums left out."""
    return _played(path, with_pedals=True)


def read_notes(path: PathName) -> list[SungNote]:
    """The notes as they were fingered, in order. A key that is struck again begins a new one."""
    pressed: dict[int, KeyEvent] = {}
    notes = []
    for event in _played(path, with_pedals=False):
        if event.pitch is not None:
            begun = pressed.pop(event.pitch, None)
            if begun and event.time > begun.time:
                notes.append((begun.time, event.time, event.pitch, begun.value))
            if event.value:
                pressed[event.pitch] = event
    return [SungNote(number, *note) for number, note in enumerate(sorted(notes))]
