"""Setting harmonizers up for one recording: their mode, their key and what they follow."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.arrangement import Arrangement, ChordText
from ..core.arrays import Signal
from ..core.binding import Setting
from ..core.contour import Contour
from ..core.errors import DescantError, warn
from ..core.paths import PathName, PathNames, paths_in
from ..core.rhythm import Beats, check_metre
from ..core.services import consonant_level, delay_ms
from ..core.tracker import NamedNotes
from ..io.blocks import Progress
from ..io.midi import KeyEvent, read_keys
from ..io.source import Source
from ..processors.advice import warn_of_idle
from ..processors.harmonizer import Harmonizer
from ..processors.harmony import Key
from ..views.notation import Notation
from .accompaniment import following, playing
from .keys import KeyFinder, KeySurvey
from .parts import LoggingHarmonizer
from .render import Job
from .tracking import Analysis, guided, is_guided

_LONGEST_TAIL_SECONDS = 60
_INAUDIBLE = 0.001
STEMS = {"lead": "dry", **{f"voice{n}": f"level{n}" for n in range(1, 5)}}


def _echo_seconds(harmonizer: Harmonizer) -> float:
    """How long the slowest delay takes to die away."""
    number, fixed = harmonizer._number, harmonizer.settings["delay_mode"] == "fixed"
    tails = [0.0]
    for voice in range(1, 5):
        ms = voice * delay_ms(harmonizer, 0) if fixed else delay_ms(harmonizer, voice - 1)
        feedback = number(f"feedback{voice}")
        repeats = math.floor(math.log(_INAUDIBLE, feedback)) if feedback else 0
        tails.append(ms / 1000 * (1 + repeats))
    return min(max(tails), _LONGEST_TAIL_SECONDS)


def _mode_for(
    parameters: Mapping[str, Setting], follow: bool, midi: bool, tables: bool
) -> dict[str, Setting]:
    """The mode as a keyword, or nothing where the harmonizer picks it to suit the scale."""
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
    if mode in ("major", "intelli-maj", "colours", "minor", "intelli-min"):
        scale = "minor" if "min" in str(mode) else "major"
    return Key.of(int(harmonizer._number("key")), scale)


def _solo(stem: str, settings: Mapping[str, Setting], whole: Harmonizer) -> dict[str, Setting]:
    """It keeps the consonants that it has in the whole, and only the lead keeps its doubles."""
    level = consonant_level(whole)
    muted = [fader for name, fader in STEMS.items() if name != stem] + ["double"] * (stem != "lead")
    return {**settings, "consonants": level if level >= 0 else "off", **dict.fromkeys(muted, 0)}


class HarmonyInputs(NamedTuple):
    """What the harmony follows, if not the melody, and the tables that it uses."""

    instrument: Source | None
    keys: list[KeyEvent] | None
    typed: ChordText | None
    tables: list[PathName]
    tempo: float | None
    beats: Beats

    @classmethod
    def read(
        cls,
        instrument: Source | None,
        midi: PathName | None,
        chords: PathName | None,
        tables: PathNames,
        tempo: float | None,
        beats: Beats,
    ) -> HarmonyInputs:
        if sum(each is not None for each in (instrument, midi, chords)) > 1:
            raise DescantError(
                "follow an instrument, a MIDI file or typed chords: one, and not both"
            )
        check_metre(tempo, beats)
        typed = None if chords is None else ChordText.read(chords)
        keys = None if midi is None else read_keys(midi)
        return cls(
            instrument,
            keys,
            typed,
            paths_in(tables),
            *(typed.metre(tempo, beats) if typed else (tempo, beats)),
        )


class OfflineHarmonizer:
    """A harmonizer gives only its mix, and always the same, so each stem has one to itself."""

    def __init__(
        self,
        source: Source,
        inputs: HarmonyInputs,
        preset: Mapping[str, Setting],
        given: Mapping[str, Setting],
        stems: Iterable[str] = (),
    ) -> None:
        self._source, self._inputs, self._tables = source, inputs, list(inputs.tables)
        self.found_key: Key | None = None
        self.arrangement = Arrangement()
        self._contour: Iterator[Contour] | None = None
        self.notation: Notation | None = None
        given = self._without_files(given)
        follows = any(inputs[:3])
        self._given = {**{n: v for n, v in preset.items() if n != "mode" or not follows}, **given}
        mode = _mode_for(
            self._given, inputs.instrument is not None, inputs.keys is not None, bool(inputs.tables)
        )
        settings = {"key": "auto", **self._given, "align": given.get("align", 1), **mode}
        if inputs.tempo and settings.get("division", "off") != "off":
            settings["tempo"] = inputs.tempo
        elif given.get("division", "off") != "off":
            warn("--division has no effect here: add --tempo")
        self.harmonizer = LoggingHarmonizer(source.sample_rate, **settings)
        solos = (
            Harmonizer(source.sample_rate, **_solo(name, settings, self.harmonizer))
            for name in stems
        )
        self._members = [self.harmonizer, *solos]
        # Given again, a key's quality overrules the preset's scale and its table.
        for member in self._members:
            member.set(**{name: given[name] for name in ("key", "scale", "mode") if name in given})
        warn_of_idle(self.harmonizer, given)

    def _without_files(self, given: Mapping[str, Setting]) -> dict[str, Setting]:
        """A style may be a file. It implies the mode auto, in which typed chords are sung too."""
        plain = dict(given)
        if self._inputs.typed:
            if (
                plain.pop("mode", "auto") not in ("auto", "chord")
                or plain.get("method", "track") != "track"
            ):
                raise DescantError("typed chords take no other mode, and no other method")
            plain["mode"] = "auto"
        if "style" in plain and not any(self._inputs[:2]):
            plain.setdefault("mode", "auto")
        if Path(str(plain.get("style"))).suffix:
            self._tables.append(str(plain.pop("style")))
        return plain

    @property
    def seeks_key(self) -> bool:
        return not any(self._inputs[:2]) and self.harmonizer.settings["key"] == "auto"

    @property
    def key(self) -> Key | None:
        return self.found_key or _key_given(self.harmonizer)

    def _find_key(self, survey: KeySurvey) -> None:
        self.found_key = key = survey.key
        scale = {name: self._given[name] for name in ["scale"] if name in self._given}
        if key and (not survey.modulates or self._inputs.tables or scale):
            for member in self._members:
                _take_key(member, key)
                member.set(**scale)

    def analyse(self, progress: Progress | None = None) -> None:
        """Track the recording, take its key if none was given, and name its notes in that key."""
        finder, whole = KeyFinder(self._source.sample_rate), self.harmonizer
        tap = finder.listen if self.seeks_key else None
        analysis = Analysis(self._source, whole, progress, tap, warns=is_guided(whole))
        if self.seeks_key:
            self._find_key(finder.survey(analysis.notes, whole.settings["tuning"]))
        self.melody = NamedNotes(analysis.notes, whole)
        self._contour = analysis.pieces(self.melody)

    def _processor(self, member: Harmonizer) -> Callable[[Signal], Signal]:
        instrument, keys = self._inputs.instrument, self._inputs.keys
        if instrument:
            return following(member, instrument)
        return playing(member, keys) if keys else member.process

    def _arrange(self) -> None:
        notes, keys, inputs = self.melody.notes, self.melody.keys, self._inputs
        self.notation = Notation(notes, self.key, inputs.tempo, inputs.beats)
        self.arrangement.compose(self.harmonizer, notes, keys, self.notation, inputs.typed)
        for member in self._members:
            self.arrangement.attach_to(member)

    def job(self, progress: Progress | None = None) -> Job:
        """`progress` is that of the analysis."""
        needs_notes = is_guided(self.harmonizer) or self.seeks_key or self.harmonizer.logs_chords
        if needs_notes and self._contour is None:
            self.analyse(progress)
        for member, table in itertools.product(self._members, self._tables):
            member.read(table)
        settings = self.harmonizer.settings
        if (settings["mode"], settings["method"]) == ("auto", "track") and self.melody.notes:
            self._arrange()
        processors = [self._processor(member) for member in self._members]

        def sing(block: Signal) -> Signal:
            return np.hstack([run(block) for run in processors])

        tail = round(_echo_seconds(self.harmonizer) * self._source.sample_rate)
        process = guided(self._source, self._members, sing, self._contour)
        return Job(process, self.harmonizer._outputs, self.harmonizer.latency, tail)

    def warn_if_it_heard_no_chord(self) -> None:
        if self._inputs.instrument and not self.harmonizer.has_sung:
            name = self._inputs.instrument.name
            warn(f"{name} has no chord under the singing: --follow a recording of chords")
