"""Editing a recording without destroying it."""

from __future__ import annotations

import copy
import hashlib
import math
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from ..core import Contour, DescantError, Frames, Notes, PathName, Setting, SungNote, Value
from ..core.notes import retimed
from ..io.blocks import Progress
from ..io.encoding import check_target, write_together
from ..io.outputs import all_or_none, check_output, write_whole
from ..studio.render import Rendered
from ..views.notebook import picture_and_player
from ..views.plot import PICTURE_ENDINGS, draw, save_figure
from .editlist import Edit, Selection, Spans, as_text, read_edit_list
from .harmony import Harmony
from .history import Clip, History, State, squeezed
from .loading import Loaded, check_size, conformed, load
from .notelist import divided, excerpt, halves, number_at, redrawn, spans_of
from .picturing import traces_of
from .piece_table import PieceTable, splice
from .planning import Plan, plan_of
from .replaying import replay
from .reshape import Bend, RenderContext, pitch_named, tuning_bend, vibrato_bend
from .selecting import Found, Where, find
from .singing import harmonized

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_ENGINE = "psola"


class Take:
    """A recording of one voice, and the edits made to it. The file itself is never changed.

    `source` is a file, or an array with its `sample_rate`. The other keywords are those of `track`.
    Every edit takes `where`: a note or its number, a range of numbers, a start and an end in
    seconds, or None for everything. An edit that is refused changes nothing.
    """

    def __init__(
        self, source: PathName | ArrayLike, sample_rate: int | None = None, **parameters: Setting
    ) -> None:
        self._source = loaded = load(source, sample_rate)
        self._context = RenderContext(loaded.rate, loaded.weights, parameters)
        self._inserted: dict[str, Frames] = {}
        self._inputs = [loaded.path and loaded.path.resolve()]
        audio = PieceTable((loaded.sound,))
        self._history = History(
            State(audio, self._context.notes_in(audio), markers=loaded.tags.markers)
        )

    def __repr__(self) -> str:
        counts = f"{len(self.notes)} notes, {len(self.edits)} edits"
        return f"<Take {self._source.name}: {self.seconds:.2f} s, {counts}>"

    @property
    def _now(self) -> State:
        return self._history.now

    def _fork(self, state: State) -> Self:
        """A take to try edits on, which starts from a state and leaves this one as it is."""
        fork = copy.copy(self)
        fork._history = History(state)
        return fork

    @property
    def sample_rate(self) -> int:
        return self._context.rate

    @property
    def seconds(self) -> float:
        return self._now.audio.frames / self.sample_rate

    @property
    def samples(self) -> Frames:
        """A copy of the edited sound, without harmony: (frames,) or (frames, channels)."""
        return squeezed(self._now.audio.read(0, self._now.audio.frames))

    @property
    def notes(self) -> list[SungNote]:
        """They keep their numbers, except where an edit adds, removes or divides one."""
        return list(self._now.notes)

    @property
    def contour(self) -> Contour:
        return self._context.contour_of(self._now.audio)

    @property
    def edits(self) -> list[str]:
        """The lines that `save_edits` writes."""
        return [str(edit) for edit in self._now.edits]

    def _find(self, where: Where) -> Found:
        return find(where, self._now.notes, self._now.audio.frames, self.sample_rate)

    def select(self, where: Where = None, end: float | None = None) -> Selection:
        """The times of `where`. `select(1.5, 2)` is short for `select((1.5, 2))`."""
        if end is not None and isinstance(where, int | float):
            where = (where, end)
        _, first, last = self._find(where)
        return Selection(first / self.sample_rate, last / self.sample_rate)

    def _commit(
        self,
        edit: Edit,
        audio: PieceTable,
        notes: Notes,
        when: Callable[[float], float | None] = float,
    ) -> Self:
        harmony, markers = self._now.harmony.retimed(when), self._now.markers.retimed(when)
        self._history.commit(edit, audio, notes, harmony=harmony, markers=markers)
        return self

    def _divided(self, start: int, end: int) -> tuple[Notes, Notes, Notes]:
        return divided(self._now.notes, start / self.sample_rate, end / self.sample_rate)

    def _bend(
        self,
        verb: str,
        where: Where,
        bend: Bend,
        engine: Value,
        options: Mapping[str, Value | Spans],
    ) -> Self:
        written, start, end = self._find(where)
        before, within, after = self._divided(start, end)
        audio, moved = self._context.bent(self._now.audio, start, end, within, bend, engine)
        notes = (*before, *moved, *after)
        edit = Edit(verb, written, {**options, **({} if engine == _ENGINE else {"engine": engine})})
        return self._commit(edit, audio, self._now.notes if verb == "vibrato" else notes)

    def move(self, where: Where, semitones: float, *, engine: Value = _ENGINE) -> Self:
        """Change the pitch by up to 24 semitones. `engine` is as for `Voices`."""
        if not math.isfinite(semitones):
            raise DescantError(f"semitones must be -24 to 24, not {semitones}")
        options = {"semitones": semitones}
        return self._bend("move", where, lambda t, _: np.full_like(t, semitones), engine, options)

    def tune(
        self,
        where: Where = None,
        to: Value | None = None,
        *,
        key: Value = "C",
        scale: Value = "chromatic",
        flatten: float = 0,
        engine: Value = _ENGINE,
    ) -> Self:
        """Centre each note on the nearest one of a scale, or on `to`: a MIDI note, or "F#4".

        A note keeps its vibrato and its drift, less the share `flatten`, from 0 to 1.
        """
        written, start, end = self._find(where)
        _, notes, _ = self._divided(start, end)
        if not notes:
            raise DescantError("there is no note to tune in that selection")
        bend = tuning_bend(notes, to, key, scale, flatten)
        given = {"to": to, "key": key, "scale": scale, "flatten": flatten}
        usual = {"key": "C", "scale": "chromatic", "flatten": 0}
        options = {n: v for n, v in given.items() if v is not None and v != usual.get(n)}
        tuned = {} if isinstance(written, Spans) else {"notes": spans_of(notes)}
        return self._bend("tune", where, bend, engine, {**options, **tuned})

    def vibrato(
        self, where: Where = None, depth: float = 40, rate: float = 5.5, *, engine: Value = _ENGINE
    ) -> Self:
        """Add vibrato of `depth` cents to each side and `rate` Hz, which swells in."""
        bend = vibrato_bend(*self.select(where), depth, rate)
        return self._bend("vibrato", where, bend, engine, {"depth": depth, "rate": rate})

    def stretch(self, where: Where = None, tempo: float | None = None) -> Self:
        """Play at 0.1 to 4 times the speed, at the same pitch. What follows moves to suit."""
        if tempo is None:
            raise DescantError("stretch needs a tempo, as in stretch(tempo=0.8)")
        written, start, end = self._find(where)
        old = self._now.audio
        check_size(
            (old.frames + (end - start) * (1 / max(0.1, tempo) - 1)) * len(self._context.weights)
        )
        audio = self._context.stretched(old, start, end, tempo)
        before = np.divide([0, start, end, old.frames], self.sample_rate)
        after = before + np.array([0, 0, 1, 1]) * (audio.frames - old.frames) / self.sample_rate

        def when(time: float) -> float:
            return float(np.interp(time, before, after))

        edit = Edit("stretch", written, {"tempo": tempo})
        return self._commit(edit, audio, retimed(self._now.notes, when), when)

    def _clip(self, where: Where) -> Clip:
        _, start, end = self._find(where)
        notes = excerpt(self._now.notes, start / self.sample_rate, end / self.sample_rate, 0)
        return Clip(self._now.audio, start, end, notes, self.sample_rate)

    def copy(self, where: Where = None) -> Clip:
        """Put a stretch on the clipboard, for `insert`. There is nothing in this to undo."""
        edits = (*self._now.edits, Edit("copy", self._find(where)[0], {}))
        clip = self._clip(where)
        self._history.amend(edits=edits, clipboard=clip)
        return clip

    def _remove(self, verb: str, where: Where) -> Self:
        written, start, end = self._find(where)
        old = self._now.audio
        if end - start == old.frames:
            raise DescantError(f"to {verb} everything would leave no sound")
        before, _, after = self._divided(start, end)
        notes = before + retimed(after, lambda time: time - (end - start) / self.sample_rate)
        audio = splice(old, start, old, end, self._context.half_join)
        since, until = start / self.sample_rate, end / self.sample_rate

        def when(time: float) -> float | None:
            return time if time < since else time - (until - since) if time >= until else None

        return self._commit(Edit(verb, written, {}), audio, notes, when)

    def delete(self, where: Where) -> Self:
        """Take a stretch out, and close the gap."""
        return self._remove("delete", where)

    def cut(self, where: Where) -> Clip:
        """Copy and delete."""
        clip = self._clip(where)
        self._remove("cut", where)
        self._history.amend(clipboard=clip)
        return clip

    def _outside_clip(self, source: Clip | Take | PathName | ArrayLike) -> tuple[Clip, str]:
        """Sound that an edit list cannot point to is kept, to be saved beside it."""
        if isinstance(source, Clip | Take):
            loaded: Loaded = load(source.samples, source.sample_rate)
        else:
            loaded = load(
                source, None if isinstance(source, str | os.PathLike) else self.sample_rate
            )
        sound = conformed(loaded, self._source)
        name = f"clip-{hashlib.sha256(sound.tobytes()).hexdigest()[:12]}.wav"
        self._inserted[name] = sound
        self._inputs += (
            source._inputs if isinstance(source, Take) else [loaded.path and loaded.path.resolve()]
        )
        audio = PieceTable((sound,))
        notes = self._context.notes_in(audio, self._now.version_1)
        return Clip(audio, 0, len(sound), notes, self.sample_rate), name

    def insert(
        self,
        at: float,
        clip: Clip | Take | PathName | ArrayLike | None = None,
        *,
        silence: float | None = None,
    ) -> Self:
        """Put in, `at` a time, the clipboard, other sound, or some seconds of `silence`."""
        old, half, rate = self._now.audio, self._context.half_join, self.sample_rate
        if not 0 <= at <= self.seconds + 0.001:
            raise DescantError(f"cannot insert at {at:g} s in a take of {self.seconds:.3f} s")
        options: dict[str, Value] = {"at": at}
        if silence is not None:
            if clip is not None or not silence * rate >= 1:
                raise DescantError("insert takes either a sound or some seconds of silence")
            check_size(silence * rate * len(self._context.weights))
            frames, options["silence"] = round(silence * rate), silence
            clip = Clip(PieceTable((old.read(-frames, 0),)), 0, frames, (), rate)
        elif clip is not None and clip is not self._now.clipboard:
            clip, options["file"] = self._outside_clip(clip)
        elif (clip := self._now.clipboard) is None:
            raise DescantError("there is nothing to insert: cut or copy something first")

        place, length = min(round(at * rate), old.frames), clip.end - clip.start
        check_size((old.frames + length) * len(self._context.weights))
        half = min(half, length // 2)
        audio = splice(old, place, clip.audio, clip.start, half)
        audio = splice(audio, place + length, old, place, half)
        before, _, after = self._divided(place, place)
        added = retimed(clip.notes, lambda time: time + place / rate)
        notes = before + added + retimed(after, lambda time: time + length / rate)
        edit = Edit("insert", None, options)
        return self._commit(edit, audio, notes, lambda time: time + (time >= at) * length / rate)

    def _redraw(self, edit: Edit, spans: Spans) -> Self:
        def measure(start: float, end: float) -> float | None:
            return self._context.pitch_between(self._now.audio, start, end)

        stretch = Selection(spans[0].start, spans[-1].end)
        return self._commit(
            edit, self._now.audio, redrawn(self._now.notes, stretch, spans, measure)
        )

    def split(self, at: float) -> Self:
        """Make two notes of the one that sounds `at` a time. The sound stays as it is."""
        return self._redraw(Edit("split", None, {"at": at}), halves(self._now.notes, at))

    def join(self, where: Where) -> Self:
        """Make one note of several. The sound stays as it is."""
        written, start, end = self._find(where)
        _, notes, _ = self._divided(start, end)
        if len(notes) < 2:
            raise DescantError("join needs two notes or more")
        return self._redraw(
            Edit("join", written, {}), Spans([Selection(notes[0].start, notes[-1].end)])
        )

    def _ask_for(self, edit: Edit, harmony: Harmony) -> Self:
        self._history.commit(edit, self._now.audio, self._now.notes, harmony=harmony)
        return self

    def harmonize(
        self, *, key: Value | None = None, style: Value | None = None, voices: float = 4
    ) -> Self:
        """Give the take 1 to 4 voices, or none with 0. `save` writes them too, in stereo."""
        harmony = self._now.harmony.changed(self._now.notes, key, style, voices)
        name, style = harmony.tonality.name, harmony.style
        edit = Edit("harmonize", None, {"key": name, "style": style, "voices": voices})
        return self._ask_for(edit, harmony)

    def chord(self, at: float, name: str) -> Self:
        """Have a chord such as "Am7" from the note `at` a time, until the chord next changes."""
        number_at(self._now.notes, at)
        harmony = self._now.harmony.with_chord(at, str(name))
        return self._ask_for(Edit("chord", None, {"at": at, "name": name}), harmony)

    def voice(self, at: float, number: float, to: Value) -> Self:
        """Have voice `number`, from 1, sing `to` under the note `at` a time. 0 is silence."""
        number_at(self._now.notes, at)
        harmony = self._now.harmony.with_pin(at, number, pitch_named(to))
        return self._ask_for(Edit("voice", None, {"at": at, "number": number, "to": to}), harmony)

    @property
    def plan(self) -> Plan:
        """The harmony's chords and notes."""
        return plan_of(self._now.notes, self._now.harmony)

    def undo(self) -> Self:
        """Take back the last edit. There is no limit."""
        self._history.undo()
        return self

    def redo(self) -> Self:
        self._history.redo()
        return self

    def apply(self, edits: PathName, *, progress: Progress | None = None) -> Self:
        """Make the edits that a file lists: all of them or, if one is refused, none."""
        replay(self, Path(edits), progress)
        return self

    @all_or_none()
    def save_edits(self, target: PathName) -> None:
        """Write the edits as text, and beside it any sound that was inserted from elsewhere."""
        path = check_output(target, self._inputs)
        for name in {
            str(edit.options["file"]) for edit in self._now.edits if "file" in edit.options
        }:
            sound = self._inserted[name]
            depth = "DOUBLE" if sound.dtype == np.float64 else "FLOAT"
            paths = [path.with_name(name)]
            write_together(paths, [sound], self.sample_rate, sound.shape[1], depth, headroom=False)
        write_whole(path, as_text(self._now.edits).encode())

    def save(self, target: PathName) -> Rendered:
        """Write the sound with the source's rate, channels and depth, but never over an input."""
        paths, now = [check_target(target, self._inputs)], self._now
        blocks, channels = now.audio.blocks(), len(self._context.weights)
        if now.harmony.voices:
            blocks, channels = harmonized(self._context, now, self.contour, self.plan), 2
        subtype, tags = self._source.subtype, self._source.tags._replace(markers=now.markers)
        gain = write_together(
            paths, blocks, self.sample_rate, channels, subtype, headroom=False, tags=tags
        )
        return Rendered(self.seconds, 20 * math.log10(gain))

    def plot(self, target: PathName | None = None, where: Where = None) -> Figure:
        """The pitch with the notes' numbers, over the original's if they are still in step."""
        figure = draw(
            traces_of(self._context, self._history), self._source.name, self.select(where)
        )
        if target is not None:
            save_figure(figure, check_output(target, self._inputs, PICTURE_ENDINGS))
        return figure

    def _repr_html_(self) -> str:
        sound = np.concatenate(list(self._context.mix(self._now.audio)))
        return picture_and_player(repr(self), self.plot(), sound, self.sample_rate)


def edit_file(
    source: PathName,
    edits: PathName,
    target: PathName,
    *,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """Apply an edit list to a recording. The keywords are those of `track`."""
    listed = read_edit_list(Path(edits)).edits
    inserted = [str(edit.options.get("file", "")) for _, edit in listed]
    check_target(target, [source, edits, *inserted])
    return Take(source, None, **parameters).apply(edits, progress=progress).save(target)
