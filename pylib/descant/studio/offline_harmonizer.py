"""Setting the harmonizer up for one recording: its mode, its key and what it follows."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..core import Contour, DescantError, PathName, PathNames, Setting, Signal, warn
from ..core.arrangement import Arrangement, ChordText, PlainMelody
from ..core.paths import paths_in
from ..core.rhythm import Beats, check_metre
from ..core.services import scale_of_mode, tail_seconds
from ..core.tracker import NamedNotes
from ..io.blocks import Progress
from ..io.midi import KeyEvent, read_keys
from ..io.songchords import read_chords
from ..io.source import Source
from ..processors.advice import warn_of_idle
from ..processors.harmonizer import Harmonizer
from ..processors.harmony import Key, VoiceLead
from ..views.notation import Notation
from .accompaniment import following, playing
from .chords import ChordSpan, held_through_gaps, key_of_spans, spans_in
from .keys import KeyFinder, KeySurvey
from .parts import LoggingHarmonizer
from .render import Job
from .tracking import Analysis, guided, is_guided
from .written import WrittenPiece

_LONGEST_TAIL_SECONDS = 60
STEM_NAMES = ("lead", "voice1", "voice2", "voice3", "voice4", "reverb")
"""With `separate=2`, a harmonizer gives a stereo pair for each of these after its mix."""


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


def _has_long_delays(settings: Mapping[str, Setting]) -> bool:
    """What is no number is left for the harmonizer to refuse."""
    times = [str(settings.get(f"delay{voice}", 0)) for voice in range(1, 5)]
    with contextlib.suppress(ValueError):
        if max(map(float, times)) > Harmonizer.parameters["delay1"].maximum:
            return True
    return "delay_beats" in settings


def _key_given(harmonizer: Harmonizer) -> Key | None:
    """A mode with no scale of seven notes, such as blues, is written in the key's own."""
    scale = scale_of_mode(harmonizer._number("mode"), harmonizer._number("scale"))
    seven = VoiceLead.parameters["scale"].choices
    own = str(harmonizer.settings["scale"])
    plain = own if own in seven else "minor" if own in ("minor-pentatonic", "blues") else "major"
    return Key.given_to(harmonizer, scale if scale in seven else plain)


class HarmonyInputs(NamedTuple):
    """What the harmony follows, if not the melody, and the tables that it uses."""

    instrument: Source | None
    keys: list[KeyEvent] | None
    typed: ChordText | None
    tables: list[PathName]
    tempo: float | None
    beats: Beats
    written: WrittenPiece | None = None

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
        typed = None if chords is None else read_chords(chords)
        keys = None if midi is None else read_keys(midi)
        return cls(
            instrument,
            keys,
            typed,
            paths_in(tables),
            *(typed.metre(tempo, beats) if typed else (tempo, beats)),
        )

    def with_score(self, written: WrittenPiece | None) -> HarmonyInputs:
        if written and any(self[:3]):
            raise DescantError("a score has its own parts: leave out --follow, --midi and --chords")
        return self._replace(written=written)


class OfflineHarmonizer:
    """With `stems`, its job gives a stereo pair for each of `self.stems` after the mix."""

    def __init__(
        self,
        source: Source,
        inputs: HarmonyInputs,
        preset: Mapping[str, Setting],
        given: Mapping[str, Setting],
        stems: bool = False,
    ) -> None:
        self._source, self._inputs, self._tables = source, inputs, list(inputs.tables)
        self.found_key: Key | None = None
        self.arrangement = Arrangement()
        self._contour: Iterator[Contour] | None = None
        self.notation: Notation | None = None
        given = self._without_files(given)
        follows = any(inputs[:3]) or inputs.written
        self._given = {**{n: v for n, v in preset.items() if n != "mode" or not follows}, **given}
        mode = _mode_for(
            self._given, inputs.instrument is not None, inputs.keys is not None, bool(inputs.tables)
        )
        settings = {"key": "auto", **self._given, "align": given.get("align", 1), **mode}
        timed = [name for name in ("division", "delay_beats") if settings.get(name, "off") != "off"]
        if inputs.tempo and timed:
            settings["tempo"] = inputs.tempo
        elif timed and timed[0] in given:
            warn(f"--{timed[0].replace('_', '-')} has no effect here: add --tempo")
        if _has_long_delays(settings):
            settings.setdefault("longest_delay", Harmonizer.parameters["longest_delay"].maximum)
        if stems:
            settings["separate"] = 2
        self.harmonizer = LoggingHarmonizer(source.sample_rate, **settings)
        sounding = STEM_NAMES if self.harmonizer.settings["reverb"] else STEM_NAMES[:-1]
        self.stems = sounding if stems else ()
        warn_of_idle(self.harmonizer, given)

    def _without_files(self, given: Mapping[str, Setting]) -> dict[str, Setting]:
        """A style may be a file. It implies the mode auto, in which typed chords are sung too."""
        plain = dict(given)
        if self._inputs.written:
            if (
                plain.setdefault("mode", "score") != "score"
                or plain.get("method", "track") != "track"
            ):
                raise DescantError("a score takes no other mode, and no other method")
            return plain
        if plain.get("mode") == "score":
            raise DescantError("the mode score needs a score: add --score")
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
            self.harmonizer.set(key=key.name, **scale)

    def analyse(self, progress: Progress | None = None) -> None:
        """Track the recording, take its key if none was given, and name its notes in that key."""
        finder, whole = KeyFinder(self._source.sample_rate), self.harmonizer
        tap = finder.listen if self.seeks_key else None
        analysis = Analysis(self._source, whole, progress, tap, warns=is_guided(whole))
        if self.seeks_key:
            self._find_key(finder.survey(analysis.notes, whole.settings["tuning"]))
        self.melody = NamedNotes(analysis.notes, whole)
        self._analysis, self._contour = analysis, analysis.pieces(self.melody)

    def _processor(self) -> Callable[[Signal], Signal]:
        instrument, keys = self._inputs.instrument, self._inputs.keys
        if instrument:
            return following(self.harmonizer, instrument)
        return playing(self.harmonizer, keys) if keys else self.harmonizer.process

    def _spans_of(self, instrument: Source) -> list[ChordSpan]:
        given = self.harmonizer.settings
        names = {"method": "chord_method", "sevenths": "sevenths", "qualities": "qualities"}
        spans = spans_in(instrument, **{name: given[ours] for name, ours in names.items()})
        return [span for span in spans if span.label != "N"]

    def _arrange(self) -> None:
        notes, keys, inputs = self.melody.notes, self.melody.keys, self._inputs
        chords, key = inputs.typed, self.key
        if inputs.instrument:
            spans = self._spans_of(inputs.instrument)
            chords = held_through_gaps(spans, str(inputs.instrument.name))
            # A band shows the key more surely than a singer with blue notes does.
            if not key and (key := key_of_spans(spans)):
                keys = [key.number] * len(notes)
        self.notation = Notation(PlainMelody.of(notes, keys).notes, key, inputs.tempo, inputs.beats)
        self.arrangement.compose(self.harmonizer, notes, keys, self.notation, chords)
        self.arrangement.attach_to(self.harmonizer)

    def job(self, progress: Progress | None = None) -> Job:
        """`progress` is that of the analysis."""
        harmonizer, source = self.harmonizer, self._source
        needs_notes = is_guided(harmonizer) or self.seeks_key or harmonizer.logs_chords
        if needs_notes and self._contour is None:
            self.analyse(progress)
        for table in self._tables:
            harmonizer.read(table)
        settings = harmonizer.settings
        if settings["mode"] in ("auto", "chord") and is_guided(harmonizer) and self.melody.notes:
            self._arrange()
        ringing = tail_seconds(harmonizer)
        if written := self._inputs.written:
            end = written.attach_to(harmonizer, self._analysis.pieces(self.melody), source.name)
            ringing += max(0, end - source.frames / source.sample_rate)
        tail = round(min(ringing, _LONGEST_TAIL_SECONDS) * source.sample_rate)
        process = guided(source, [harmonizer], self._processor(), self._contour)
        return Job(process, 2 if self.stems else harmonizer._outputs, harmonizer.latency, tail)

    def warn_if_it_heard_no_chord(self) -> None:
        if self._inputs.instrument and not self.harmonizer.has_sung:
            name = self._inputs.instrument.name
            warn(f"{name} has no chord under the singing: --follow a recording of chords")
