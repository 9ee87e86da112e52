"""One take in the editor: what its page is shown, what it hears, and the files that it writes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..core import DescantError, PathName, Setting, Signal, printable
from ..core.contour import STEP_SECONDS
from ..io.outputs import check_output
from ..processors.harmonizer import Harmonizer
from ..studio.keys import key_of_melody
from ..studio.score_writer import ScoreWriter
from .gestures import GESTURES, Request
from .harmony import symbol_of
from .history import State
from .outline import Outline
from .planning import plan_of
from .singing import harmonized
from .take import Take

EXPORTS = (".wav", ".mid", ".musicxml", ".pdf")
_LONGEST_SECONDS = 10


class _Stream:
    """Sound that is asked for piece by piece, so that the voices carry on across the seams."""

    def __init__(self, state: State, frame: int, blocks: Iterator[Signal]) -> None:
        self.state, self.frame, self._blocks = state, frame, blocks
        self._spare: Signal = np.zeros((0, 2), np.float32)

    def read(self, frames: int) -> Signal:
        while len(self._spare) < frames and (block := next(self._blocks, None)) is not None:
            self._spare = np.concatenate([self._spare, block])
        sound, self._spare = self._spare[:frames], self._spare[frames:]
        self.frame += len(sound)
        return sound


class EditorSession:
    """The edit list is read if it exists, and written after every change."""

    def __init__(
        self, source: PathName, edits: PathName | None = None, **parameters: Setting
    ) -> None:
        self._source = source
        path = Path(source)
        self.edits = check_output(edits or path.with_name(f"{path.stem}.edits.txt"), [source])
        self.take = Take(source, None, **parameters)
        self._outline = Outline.of(self.take._context, self.take._now.audio)
        if self.edits.exists():
            self.take.apply(self.edits)
        # How many of the take's edits each gesture was.
        self._done, self._undone = [1] * self.take._history.depths[0], list[int]()
        self._stream: _Stream | None = None
        self._unsaved = ""
        found = key_of_melody(self.take._history.original.notes)
        self._key = found or self.take._now.harmony.tonality

    def state(self) -> dict[str, Any]:
        take, harmony = self.take, self.take._now.harmony
        plan = take.plan if harmony.voices else None
        return {
            "name": printable(Path(self._source).name),
            "rate": take.sample_rate,
            "seconds": take.seconds,
            "step": STEP_SECONDS,
            "notes": [{"start": n.start, "end": n.end, "pitch": n.pitch} for n in take.notes],
            "key": (harmony.tonality if harmony.voices else self._key).name,
            "voices": harmony.voices,
            "style": harmony.style,
            "styles": Harmonizer.parameters["style"].choices,
            "chords": [{"start": c.time, "name": symbol_of(c)} for c in plan.chords]
            if plan
            else [],
            "steps": [step._asdict() for step in plan.steps] if plan else [],
            "can": {
                "undo": bool(self._done),
                "redo": bool(self._undone),
                "paste": bool(take._now.clipboard),
            },
            "unsaved": self._unsaved,
        }

    def _travel(self, source: list[int], target: list[int], move: Any, what: str) -> None:
        if not source:
            raise DescantError(f"there is nothing to {what}")
        target.append(source.pop())
        for _ in range(target[-1]):
            move()

    def edit(self, request: Request) -> dict[str, Any]:
        history = self.take._history
        if request["verb"] == "undo":
            self._travel(self._done, self._undone, history.undo, "undo")
        elif request["verb"] == "redo":
            self._travel(self._undone, self._done, history.redo, "redo")
        else:
            before = history.depths[0]
            with history.all_or_none():
                GESTURES[request["verb"]](self.take, request)
                self.state()
            if made := history.depths[0] - before:
                self._done, self._undone = [*self._done, made], []
        try:
            self.take.save_edits(self.edits)
            self._unsaved = ""
        except DescantError as error:
            self._unsaved = printable(error)
        return self.state()

    def curves(self) -> Signal:
        """For each step of time, the MIDI pitch or NaN, and the peak."""
        self._outline = self._outline.following(self.take._context, self.take._now.audio)
        return np.column_stack([self._outline.contour.midi, self._outline.peaks]).astype(np.float32)

    def _streaming(self, take: Take, start: int) -> _Stream:
        now, context = take._now, take._context
        if not now.harmony.voices:
            return _Stream(
                now, start, (np.c_[block, block] for block in context.mix(now.audio, start))
            )
        outline = self._outline.following(context, now.audio)
        self._outline = outline if take is self.take else self._outline
        return _Stream(now, start, harmonized(context, now, outline.contour, take.plan, start))

    def _frames(self, start: int, end: int) -> int:
        if start < 0 or not 0 < end - start <= _LONGEST_SECONDS * self.take.sample_rate:
            raise DescantError(f"sound comes in pieces of up to {_LONGEST_SECONDS} s")
        return end - start

    def sound(self, start: int, end: int) -> Signal:
        """Stereo, between two frames."""
        frames, stream = self._frames(start, end), self._stream
        if not stream or stream.state is not self.take._now or stream.frame != start:
            stream = self._stream = self._streaming(self.take, start)
        return stream.read(frames)

    def preview(self, request: Request) -> Signal:
        """The same, as it would be after a gesture."""
        trial = self.take._fork(self.take._now)
        GESTURES[request["verb"]](trial, request)
        start, end = int(request["start"]), int(request["end"])
        return self._streaming(trial, start).read(self._frames(start, end))

    def export(self, ending: str) -> Path:
        if ending not in EXPORTS:
            raise DescantError(f"the editor writes {', '.join(EXPORTS)}")
        source, take = Path(self._source), self.take
        target = source.with_name(f"{source.stem}-edited{ending}")
        check_output(target, [self.edits], EXPORTS, sound=ending == ".wav")
        if ending == ".wav":
            take.save(target)
            return target
        if not take.notes:
            raise DescantError("the take has no notes to write")
        harmony = take._now.harmony
        if not harmony.voices:
            harmony = harmony.changed(take._now.notes, self._key.name, None, 0)
        plan = plan_of(take._now.notes, harmony)
        midi, sheet = (target, None) if ending == ".mid" else (None, target)
        writer = ScoreWriter([source], midi, sheet, None, None)
        writer.write(plan.parts, harmony.tonality, None, plan.chords)
        return target
