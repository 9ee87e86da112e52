"""Harmonizing a recording: choosing what the voices follow, and feeding it to them."""

from __future__ import annotations

import bisect
import collections
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Signal
from ..core.binding import Setting
from ..core.errors import DescantError
from ..core.notes import SungNote
from ..core.paths import PathName
from ..io.blocks import Progress, Tape
from ..io.encoding import check_target
from ..io.midi import KeyEvent, read_keys
from ..io.outputs import make_folder
from ..io.recording import Recording
from ..processors.detectors import ChordDetect
from ..processors.harmonizer import Chord, Harmonizer
from ..processors.harmony import Key
from .keys import survey_keys
from .render import Rendered, render
from .scribe import Scribe
from .tracking import guided, heard_by

_LONGEST_TAIL_SECONDS = 60
_INAUDIBLE = 0.001
_LEVELS = {"lead": "dry", **{f"voice{n}": f"level{n}" for n in range(1, 5)}}
# A chord that lasts no longer is only on its way to the next, and is not written.
_PASSING_SECONDS = 0.13


class _Remembering(Harmonizer):
    """Keeps every change of chord."""

    def __init__(self, sample_rate: float, **parameters: Setting) -> None:
        super().__init__(sample_rate, **parameters)
        self.history = [Chord(-math.inf, 0, (0, 0, 0, 0))]

    def process(self, samples: ArrayLike, accompaniment: ArrayLike = 0.0) -> Signal:
        stereo = super().process(samples, accompaniment)
        self.history += self.chords
        return stereo


def _echo_seconds(harmonizer: Harmonizer) -> float:
    """How long the slowest delay takes to die away."""
    number, fixed = harmonizer._number, harmonizer.settings["delay_mode"] == "fixed"
    tails = [0.0]
    for voice in range(1, 5):
        ms = voice * number("delay1") if fixed else number(f"delay{voice}")
        feedback = number(f"feedback{voice}")
        repeats = math.floor(math.log(_INAUDIBLE, feedback)) if feedback else 0
        tails.append(ms / 1000 * (1 + repeats))
    return min(max(tails), _LONGEST_TAIL_SECONDS)


def _following(harmonizer: Harmonizer, instrument: Recording) -> Callable[[Signal], Signal]:
    """A file can be heard ahead, so that the voices change chord when the instrument does."""
    tape = Tape(instrument.blocks_at(harmonizer.sample_rate))
    tape.take(max(0, ChordDetect(harmonizer.sample_rate).latency - harmonizer.latency))
    return lambda block: harmonizer.process(block, tape.take(len(block)))


def _playing(harmonizer: Harmonizer, keys: Iterable[KeyEvent]) -> Callable[[Signal], Signal]:
    rate = harmonizer.sample_rate
    waiting = collections.deque((round(key.time * rate) + harmonizer.latency, key) for key in keys)
    start = 0

    def process(block: Signal) -> Signal:
        nonlocal start
        pieces, done = [], 0
        while waiting and waiting[0][0] < start + len(block):
            frame, key = waiting.popleft()
            pieces.append(harmonizer.process(block[done : frame - start]))
            done = frame - start
            if key.pitch is None:
                harmonizer.set(sustain=127 * (key.value >= 64))
            else:
                harmonizer.note(key.pitch, key.value)
        start += len(block)
        return np.concatenate([*pieces, harmonizer.process(block[done:])])

    return process


def _mode_for(
    parameters: Mapping[str, Setting], follow: bool, midi: bool, tables: bool
) -> dict[str, Setting]:
    """The mode as a keyword, or nothing where the harmonizer picks it to suit the scale."""
    if follow and midi:
        raise DescantError("follow an instrument or a MIDI file, not both")
    needed = "chord" if follow else "midi" if midi else None
    mode = needed
    if "mode" in parameters:
        choices = Harmonizer.parameters["mode"].choices
        mode = choices[int(Harmonizer._number_for("mode", parameters["mode"]))]
    if needed and mode != needed:
        raise DescantError(f"the mode must be {needed} to follow that file, not {mode}")
    if mode in ("chord", "midi") and not needed:
        file = "an instrument to follow" if mode == "chord" else "a MIDI file"
        raise DescantError(f"the mode {mode} needs {file}")
    keyless = str(parameters.get("key", "auto")).lower() == "auto"
    mode = mode or ("auto" if keyless and not tables else None)
    return {"mode": mode} if mode else {}


def _take_key(harmonizer: Harmonizer, key: Key) -> None:
    minor = key.quality == "min"
    harmonizer.set(key=key.root, scale="minor" if minor else "major")
    for pair in (("major", "minor"), ("intelli-maj", "intelli-min")):
        if harmonizer.settings["mode"] in pair:
            harmonizer.set(mode=pair[minor])


def _key_given(harmonizer: Harmonizer) -> Key | None:
    settings = harmonizer.settings
    if settings["key"] == "auto":
        return None
    mode, scale = settings["mode"], str(settings["scale"])
    minor = mode in ("minor", "intelli-min") or (
        mode not in ("major", "intelli-maj", "colours") and ("minor" in scale or scale == "aeolian")
    )
    root = int(harmonizer._number("key"))
    return Key(root, "min" if minor else "maj", 1, scale)


def _half(progress: Progress | None, which: int) -> Progress | None:
    if progress is None:
        return None
    return lambda done, total: progress(which * total + done, 2 * total)


def _parts(lead: list[SungNote], harmonizer: _Remembering) -> dict[str, list[SungNote]]:
    """What each voice sang on each of the singer's notes, from the highest voice down."""
    chords = harmonizer.history
    times = [chord.time - harmonizer.latency / harmonizer.sample_rate for chord in chords]
    voices: list[list[SungNote]] = [[], [], [], []]
    for note in lead:
        first = bisect.bisect(
            times, note.start + min(_PASSING_SECONDS, (note.end - note.start) / 2)
        )
        changes = [(note.start, chords[first - 1])]
        for index in range(first, bisect.bisect(times, note.end - _PASSING_SECONDS)):
            passing = times[index] - changes[-1][0] < _PASSING_SECONDS
            changes.append((changes.pop()[0] if passing else times[index], chords[index]))
        ends = [time for time, _ in changes[1:]] + [note.end]
        for (start, chord), end in zip(changes, ends, strict=True):
            for sung, pitch in zip(voices, chord.notes, strict=True):
                if start > note.start and sung and (sung[-1].end, sung[-1].pitch) == (start, pitch):
                    sung[-1] = sung[-1]._replace(end=end)
                elif pitch:
                    sung.append(SungNote(len(sung), start, end, pitch, note.velocity))
    heard = [(f"Voice {number}", notes) for number, notes in enumerate(voices, 1) if notes]
    heard.sort(key=lambda part: -sum(note.pitch for note in part[1]) / len(part[1]))
    return {"Lead": lead, **dict(heard)}


def _solo(stem: str, settings: Mapping[str, Setting]) -> dict[str, Setting]:
    return {**settings, **{level: 0 for name, level in _LEVELS.items() if name != stem}}


def harmonize_file(
    source: PathName,
    target: PathName,
    *,
    follow: PathName | None = None,
    midi: PathName | None = None,
    tables: Sequence[PathName] = (),
    parts: PathName | None = None,
    sheet: PathName | None = None,
    stems: PathName | None = None,
    tempo: float | None = None,
    beats: int = 4,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """Harmonize a recording into a stereo file, in constant memory.

    The harmony follows the recording of an instrument `follow`, or the notes of the file `midi`,
    or else the melody. Without a `key`, the key of the whole recording is found first, and unless
    there are `tables` the mode defaults to `auto` and follows a modulation.
    The other keywords are those of `Harmonizer`, and `tables` are chord or style tables to read.

    `parts` is a MIDI file and `sheet` a score to write too, with `tempo` and `beats` as for
    `transcribe_file`. `stems` is a folder for the singer and each voice alone, named after
    `target`. They add up to it.

    The result lines up with the source, and is longer only by the echoes of the delays. `target`
    is replaced when the new file is whole, and never if it is an input.
    """
    recording = Recording(source)
    rate = recording.sample_rate
    instrument = None if follow is None else Recording(follow)
    inputs = [source, follow, midi, *tables]
    path = check_target(target, inputs)
    scribe = Scribe(inputs, parts, sheet, tempo, beats) if parts or sheet else None
    mode = _mode_for(parameters, follow is not None, midi is not None, bool(tables))
    settings = {"align": 1, "key": "auto", **parameters, **mode}
    harmonizer = (_Remembering if scribe else Harmonizer)(rate, **settings)
    keys = None if midi is None else read_keys(midi)

    # The harmonizer gives only its mix, and always the same, so each stem has one to itself.
    names = list(_LEVELS) if stems else []
    choir = [harmonizer, *(Harmonizer(rate, **_solo(name, settings)) for name in names)]
    key, modulates = None, False
    if not instrument and not keys and harmonizer.settings["key"] == "auto":
        key, modulates = survey_keys(recording, harmonizer.settings["tuning"], _half(progress, 0))
        progress = _half(progress, 1)
    singers = []
    for member in choir:
        if key and (not modulates or tables or "scale" in parameters):
            _take_key(member, key)
            member.set(**{name: parameters[name] for name in ["scale"] if name in parameters})
        for table in tables:
            member.read(table)
        if instrument:
            singers.append(_following(member, instrument))
        else:
            singers.append(_playing(member, keys) if keys else member.process)

    folder = make_folder(stems) if stems else Path()
    rendered = render(
        recording,
        path,
        guided(recording, choir, lambda block: np.hstack([sing(block) for sing in singers])),
        channels=2,
        latency=harmonizer.latency,
        tail=round(_echo_seconds(harmonizer) * rate),
        progress=progress,
        stems=[check_target(folder / f"{path.stem}-{name}{path.suffix}", inputs) for name in names],
    )
    if scribe and isinstance(harmonizer, _Remembering):
        sung = _parts([heard.note for heard in heard_by(harmonizer, recording)], harmonizer)
        scribe.write(sung, key or _key_given(harmonizer))
    return rendered._replace(key=key)
